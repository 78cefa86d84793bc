use crate::node::NodeData;
use crate::{Keyword, Name, Node, NodeId, NodeKind, Span, Spanned, Token, TokenKind};

/// One item, with the comments and blank lines above it and the rest of its last line.
///
/// What an item is depends on its text alone, so an edit elsewhere leaves it as it is.
#[derive(Debug, PartialEq, Eq)]
pub struct Item {
    pub(crate) text: Box<str>,
    pub(crate) kind: ItemKind,
    pub(crate) tokens: Box<[Token]>,
    pub(crate) nodes: Box<[NodeData]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemKind {
    /// The comments and blank lines after a file's last item.
    Comments,
    Limit(Spanned<u64>),
    /// The span includes the quotes, and the path does not.
    Import(Spanned<Box<str>>),
    /// `fun f : nat^arity -> nat^width`
    Declaration {
        function: Spanned<Name>,
        arity: Spanned<u32>,
        width: Spanned<u32>,
    },
    Let {
        name: Spanned<Name>,
        term: NodeId,
    },
    Rule {
        left: NodeId,
        right: NodeId,
    },
    Eval(NodeId),
    All(NodeId),
    Claim {
        refute: bool,
        claim: Box<Claim>,
        upto: Option<Upto>,
    },
    Broken(Box<SyntaxError>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// `a == b` or `a != b`
    Comparison {
        left: NodeId,
        right: NodeId,
        equal: bool,
    },
    /// `a ~> b`
    Reaches {
        from: NodeId,
        to: NodeId,
    },
    /// `|a| == n`
    PlainValue {
        term: NodeId,
        value: u64,
    },
    /// `algo f == algo g` or `algo f <= algo g`
    Algorithms {
        left: Spanned<Name>,
        right: Spanned<Name>,
        equal: bool,
    },
    Property {
        property: Property,
        function: Spanned<Name>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Direct,
    Confluent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Upto {
    pub constructors: u64,
    pub sucs_only: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// The bracket that is still open.
    pub unclosed: Option<Span>,
    /// The right spelling of the text at `span`, if that is a look-alike.
    pub replacement: Option<&'static str>,
    /// Whether the item only ends too early.
    pub is_unfinished: bool,
}

impl SyntaxError {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            help: None,
            unclosed: None,
            replacement: None,
            is_unfinished: false,
        }
    }
}

impl Item {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn kind(&self) -> &ItemKind {
        &self.kind
    }

    /// The tokens, with comments. A long broken item has only those near its error and before.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The tokens, without comments.
    pub fn code(&self) -> impl DoubleEndedIterator<Item = Token> {
        self.tokens.iter().copied().filter(|token| !token.kind.is_comment())
    }

    /// The keyword that one of this item's tokens spells. Only the token's text decides.
    pub fn keyword(&self, token: Token) -> Option<Keyword> {
        Keyword::named(self.slice(token.span))
    }

    /// The keyword that the item's code starts with. A broken item can have one too.
    pub fn first_keyword(&self) -> Option<Keyword> {
        self.keyword(self.code().next()?)
    }

    /// From the first token to the last, without comments.
    pub fn span(&self) -> Span {
        match (self.code().next(), self.code().next_back()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => Span::empty(self.text.len() as u32),
        }
    }

    /// The code in `span` without its comments and line breaks.
    pub fn code_on_one_line(&self, span: Span) -> String {
        let mut text = String::new();
        let mut end = None;
        for token in self.code().filter(|token| span.covers(token.span)) {
            if end.is_some_and(|end| end < token.span.start) {
                text.push(' ');
            }
            text += self.slice(token.span);
            end = Some(token.span.end);
        }
        text
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { item: self, id }
    }

    /// Every node, children before parents.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.nodes.len() as u32).map(|id| self.node(NodeId(id)))
    }

    /// The whole terms and conditions: the sides of a rule or claim, or the one of a query or `let`.
    pub fn sides(&self) -> impl Iterator<Item = Node<'_>> {
        let sides = match self.kind {
            ItemKind::Let { term, .. } | ItemKind::Eval(term) | ItemKind::All(term) => {
                [Some(term), None]
            }
            ItemKind::Rule { left, right } => [Some(left), Some(right)],
            ItemKind::Claim { ref claim, .. } => match **claim {
                Claim::Comparison { left, right, .. } => [Some(left), Some(right)],
                Claim::Reaches { from, to } => [Some(from), Some(to)],
                Claim::PlainValue { term, .. } => [Some(term), None],
                Claim::Algorithms { .. } | Claim::Property { .. } => [None, None],
            },
            _ => [None, None],
        };
        sides.into_iter().flatten().map(|id| self.node(id))
    }

    /// The smallest node that covers `span`.
    pub fn node_covering(&self, span: Span) -> Option<Node<'_>> {
        self.nodes().find(|node| node.span().covers(span))
    }

    pub fn is_query(&self) -> bool {
        matches!(self.kind, ItemKind::Eval(_) | ItemKind::All(_) | ItemKind::Claim { .. })
    }

    /// The call on a rule's left side.
    pub fn head(&self) -> Option<(Name, Node<'_>)> {
        let ItemKind::Rule { left, .. } = self.kind else { return None };
        let call = self.node(left).without_parentheses();
        match call.kind() {
            NodeKind::Call(function) => Some((function, call)),
            _ => None,
        }
    }

    pub fn comments_above(&self) -> impl Iterator<Item = Token> {
        self.tokens.iter().copied().take_while(|token| token.kind.is_comment())
    }

    /// The text of the `///` lines above the item.
    pub fn documentation(&self) -> Option<String> {
        let lines: Vec<&str> = self
            .comments_above()
            .filter(|token| token.kind == TokenKind::DocComment)
            .map(|token| self.slice(token.span)["///".len()..].trim())
            .collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}
