use crate::node::NodeData;
use crate::values::{ValueComparison, Values};
use crate::{Keyword, Name, Node, NodeId, NodeKind, Span, Spanned, Token, TokenKind};

/// One rule, query or declaration, with the comments and blank lines above it and the rest of its
/// last line. Its spans count from the start of its own text.
///
/// What an item is depends on its text alone, so an edit elsewhere leaves it as it is.
///
/// ```
/// use cn_syntax::{File, ItemKind, Keyword};
///
/// let file = File::parse("/// A ground number.\nlet two = x[2]\n");
/// let item = &file.items()[0];
/// assert_eq!(item.first_keyword(), Some(Keyword::Let));
/// assert_eq!(item.documentation().as_deref(), Some("A ground number."));
/// assert_eq!(item.slice(item.span()), "let two = x[2]");
///
/// let ItemKind::Let { name, term } = item.kind() else { panic!("a `let`") };
/// assert_eq!((name.value.as_str(), item.node(*term).text()), ("two", "x[2]"));
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Item {
    pub(crate) text: Box<str>,
    pub(crate) kind: ItemKind,
    pub(crate) tokens: Box<[Token]>,
    pub(crate) nodes: Box<[NodeData]>,
    pub(crate) values: Option<Box<Values>>,
}

/// What an item is, with its parts. [`Item::node`] looks up their [`NodeId`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemKind {
    /// The comments and blank lines after a file's last item.
    Comments,
    /// `limit n`, which bounds the size of products. A number that is too large is `u64::MAX`.
    Limit(Spanned<u64>),
    /// `import "path"`. The span includes the quotes, and the path does not.
    Import(Spanned<Box<str>>),
    /// `fun f : nat^arity -> nat^width`
    Declaration {
        /// The function's name or operator.
        function: Spanned<Name>,
        /// How many arguments it takes. The span is that of the type before the arrow.
        arity: Spanned<u32>,
        /// How many numbers it returns. The span is that of the type after the arrow.
        width: Spanned<u32>,
    },
    /// `let name = term`
    Let {
        /// The name that is defined.
        name: Spanned<Name>,
        /// The term that it stands for.
        term: NodeId,
    },
    /// `left -> right`
    Rule {
        /// The call that the rule matches. The parser accepts any term here.
        left: NodeId,
        /// The term that replaces the call.
        right: NodeId,
    },
    /// `#eval`, with its term or condition.
    Eval(NodeId),
    /// `#all`, with its term or condition.
    All(NodeId),
    /// `#assert`, `#refute` or `#prove`. [`Item::first_keyword`] tells the first from the last.
    Claim {
        /// Whether the keyword is `#refute`.
        refute: bool,
        /// What is asserted or refuted.
        claim: Box<Claim>,
        /// The `upto` clause, if there is one.
        upto: Option<Upto>,
    },
    /// An item with a syntax error. It has tokens, but no nodes.
    Broken(Box<SyntaxError>),
    /// `import name`, which brings in a file of the library.
    Library(Spanned<Name>),
}

/// What follows the keyword of a claim, up to any [preconditions](Item::preconditions).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// `a == b` or `a != b`
    Comparison {
        /// The term or condition before the relation.
        left: NodeId,
        /// The term or condition after it.
        right: NodeId,
        /// Whether the relation is `==`, and not `!=`.
        equal: bool,
    },
    /// `a ~> b`
    Reaches {
        /// The term that is reduced.
        from: NodeId,
        /// The term whose one result is claimed to be among the results of `from`.
        to: NodeId,
    },
    /// `|a| == n`
    PlainValue {
        /// The term between the bars.
        term: NodeId,
        /// How many sucs its result is claimed to have.
        value: u64,
    },
    /// `algo f == algo g` or `algo f <= algo g`
    Algorithms {
        /// The function before the relation.
        left: Spanned<Name>,
        /// The function after it.
        right: Spanned<Name>,
        /// Whether the relation is `==`, and not `<=`.
        equal: bool,
    },
    /// `direct f` or `confluent f`
    Property {
        /// What is claimed of the function.
        property: Property,
        /// The function's name or operator.
        function: Spanned<Name>,
    },
    /// Any comparison of plain values but `|a| == n`. [`Item::claimed_values`] gives it.
    Values,
    /// `terminates x` or `total x`
    Termination {
        /// Whether the keyword is `total`.
        total: bool,
        /// What follows it.
        subject: ClaimSubject,
    },
}

/// What a [`Claim::Termination`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimSubject {
    /// An operator or a lone name. It stands for a call on fresh variables.
    Function(Spanned<Name>),
    /// Any other term.
    Term(NodeId),
}

/// What a [`Claim::Property`] says of a function.
///
/// This enum is exhaustive, so it cannot gain variants without breaking the code that matches on
/// it. A new property needs a new variant of [`Claim`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// Every result is a direct result.
    Direct,
    /// A call has at most one result.
    Confluent,
}

/// `upto n` or `upto n suc`: the ground numbers that a claim is tried on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Upto {
    /// The most constructors that each may have. A number that is too large is `u64::MAX`.
    pub constructors: u64,
    /// Whether numbers with an `ann` are left out.
    pub sucs_only: bool,
}

/// The first error in a broken item.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The text at fault. If the item ends too early, it is the last token.
    pub span: Span,
    /// What is wrong.
    pub message: String,
    /// How to put it right, if that is known.
    pub help: Option<String>,
    /// The innermost bracket or parenthesis that is still open at the error.
    pub unclosed: Option<Span>,
    /// The right spelling of the text at `span`, if that is a look-alike.
    pub replacement: Option<&'static str>,
    /// Whether the item only ends too early, so that more text could complete it.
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
    /// The item's whole text, with its comments and its last line break.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of one of this item's spans.
    ///
    /// # Panics
    /// If the span is outside the text, or cuts a character.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// What the item is, with its parts.
    pub fn kind(&self) -> &ItemKind {
        &self.kind
    }

    /// The tokens, with comments. In a long broken item they stop soon after the error.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The tokens, without comments.
    pub fn code(&self) -> impl DoubleEndedIterator<Item = Token> {
        self.tokens.iter().copied().filter(|token| !token.kind.is_comment())
    }

    /// The keyword that one of this item's tokens spells. `where`, `if`, `terminates` and `total`
    /// may be names instead.
    pub fn keyword(&self, token: Token) -> Option<Keyword> {
        Keyword::named(self.slice(token.span))
            .filter(|keyword| !keyword.is_contextual() || token.kind == TokenKind::Keyword)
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

    /// The node with this id, which must come from this item.
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { item: self, id }
    }

    /// Every node, children before parents.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.nodes.len() as u32).map(|id| self.node(NodeId(id)))
    }

    /// The two sides of a rule or claim, or the term of a query, a `let`, `terminates` or `total`.
    /// In a comparison of plain values they are the terms between its bars.
    pub fn sides(&self) -> impl Iterator<Item = Node<'_>> {
        let sides = match self.kind {
            ItemKind::Let { term, .. } | ItemKind::Eval(term) | ItemKind::All(term) => {
                [Some(term), None]
            }
            ItemKind::Rule { left, right } => [Some(left), Some(right)],
            ItemKind::Claim { ref claim, .. } => match **claim {
                Claim::Comparison { left, right, .. } => [Some(left), Some(right)],
                Claim::Reaches { from, to } => [Some(from), Some(to)],
                Claim::Termination { subject: ClaimSubject::Term(term), .. } => [Some(term), None],
                _ => [None, None],
            },
            _ => [None, None],
        };
        let in_bars = self.claimed_values().into_iter().flat_map(ValueComparison::terms);
        sides.into_iter().flatten().chain(in_bars).map(|id| self.node(id))
    }

    /// The comparison of a [`Claim::Values`] or a [`Claim::PlainValue`].
    pub fn claimed_values(&self) -> Option<&ValueComparison> {
        self.values.as_ref()?.claimed.as_ref()
    }

    /// What follows the `if` of a claim. Each of their bars holds one [`NodeKind::Variable`].
    pub fn preconditions(&self) -> &[ValueComparison] {
        self.values.as_ref().map_or(&[], |values| &values.preconditions)
    }

    /// The smallest node that covers `span`.
    pub fn node_covering(&self, span: Span) -> Option<Node<'_>> {
        self.nodes().find(|node| node.span().covers(span))
    }

    /// Whether this is an `#eval`, an `#all` or a claim without a syntax error.
    pub fn is_query(&self) -> bool {
        matches!(self.kind, ItemKind::Eval(_) | ItemKind::All(_) | ItemKind::Claim { .. })
    }

    /// The function that a rule defines, and its call on the left side.
    pub fn head(&self) -> Option<(Name, Node<'_>)> {
        let ItemKind::Rule { left, .. } = self.kind else { return None };
        let call = self.node(left).without_parentheses();
        match call.kind() {
            NodeKind::Call(function) => Some((function, call)),
            _ => None,
        }
    }

    /// The comments before the item's code, doc comments among them.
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
