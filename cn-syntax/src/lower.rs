//! From tree-sitter's nodes to typed items, without recursion.

use std::sync::LazyLock;

use tree_sitter::Tree;

use crate::bound_names::resolve_bound_names;
use crate::contextual::settle_kinds;
use crate::node::NodeData;
use crate::tree_sitter_driver::LANGUAGE;
use crate::values::{Factor, ValueComparison, Values};
use crate::{
    Atom, Claim, ClaimSubject, Item, ItemKind, Keyword, Name, NodeId, NodeKind, Property, Shape,
    Sign, Span, Spanned, SyntaxError, Token, TokenKind, Upto, layout, limits,
};

static TOKEN_KINDS: LazyLock<Vec<TokenKind>> = LazyLock::new(|| {
    let symbols = 0..LANGUAGE.node_kind_count() as u16;
    symbols.map(|id| TokenKind::of_symbol(LANGUAGE.node_kind_for_id(id).unwrap_or(""))).collect()
});

enum Event<'tree> {
    Enter,
    Leaf(Token),
    Leave(tree_sitter::Node<'tree>),
}

fn walk<'tree>(root: tree_sitter::Node<'tree>, mut visit: impl FnMut(Event<'tree>)) {
    let mut cursor = root.walk();
    loop {
        while cursor.goto_first_child() {
            visit(Event::Enter);
        }
        let leaf = cursor.node();
        let kind = TOKEN_KINDS.get(leaf.kind_id() as usize).copied().unwrap_or(TokenKind::Unknown);
        visit(Event::Leaf(Token { kind, span: Span::new(leaf.start_byte(), leaf.end_byte()) }));
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
            visit(Event::Leave(cursor.node()));
        }
    }
}

/// The tokens of a tree with errors.
pub(crate) fn leaves(tree: &Tree, text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    walk(tree.root_node(), |event| {
        if let Event::Leaf(token) = event {
            // Skipped text can take in line breaks, and a token is on one line.
            let written = text.get(token.span.range()).unwrap_or_default();
            let rest = written.trim_start_matches(layout::is_space);
            let start = token.span.end as usize - rest.len();
            let length = rest.find(['\r', '\n']).unwrap_or(rest.len());
            if length > 0 {
                tokens.push(Token { kind: token.kind, span: Span::new(start, start + length) });
            }
        }
    });
    settle_kinds(text, &mut tokens);
    tokens
}

/// Builds the items of an error-free block, one after the other.
pub(crate) struct Lowering<'a> {
    block: &'a str,
    /// Where the current item starts in the block.
    start: usize,
    /// Where it ends. This is known once its code is read.
    end: Option<usize>,
    kind: ItemKind,
    error: Option<SyntaxError>,
    tokens: Vec<Token>,
    nodes: Vec<NodeData>,
    values: Values,
    /// Tokens and nodes that no parent has claimed yet.
    loose_tokens: Vec<Token>,
    loose_nodes: Vec<NodeId>,
}

impl<'a> Lowering<'a> {
    pub(crate) fn new(block: &'a str) -> Self {
        Self {
            block,
            start: 0,
            end: None,
            kind: ItemKind::Comments,
            error: None,
            tokens: Vec::new(),
            nodes: Vec::new(),
            values: Values::default(),
            loose_tokens: Vec::new(),
            loose_nodes: Vec::new(),
        }
    }

    pub(crate) fn end(&self) -> usize {
        self.end.unwrap_or(self.block.len())
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.start == self.block.len()
    }

    pub(crate) fn finish(&mut self) -> Item {
        let end = self.end();
        let done = std::mem::replace(self, Self { start: end, ..Self::new(self.block) });
        let (kind, nodes, values) = match done.error {
            Some(error) => (ItemKind::Broken(Box::new(error)), Box::default(), None),
            None => (done.kind, done.nodes.as_slice().into(), done.values.boxed()),
        };
        let text = done.block[done.start..end].into();
        let mut item = Item { text, kind, tokens: done.tokens.as_slice().into(), nodes, values };
        resolve_bound_names(&mut item);
        item
    }

    /// Adds a comment or an item.
    pub(crate) fn add(&mut self, top: tree_sitter::Node) {
        let base = self.start as u32;
        let mut marks = Vec::new();
        let mut code_end = None;
        walk(top, |event| match event {
            Event::Enter => marks.push((self.loose_tokens.len(), self.loose_nodes.len())),
            Event::Leaf(Token { kind, span }) => {
                let span = Span { start: span.start - base, end: span.end - base };
                self.tokens.push(Token { kind, span });
                if !kind.is_comment() {
                    code_end = Some((base + span.end) as usize);
                    self.add_token(Token { kind, span });
                }
            }
            Event::Leave(node) => {
                let (tokens, children) = marks.pop().unwrap_or_default();
                self.reduce(node.kind(), tokens, children);
            }
        });
        if let Some(code_end) = code_end {
            self.end = Some(layout::line_end(self.block, code_end));
            self.set_kind(top.kind());
        }
    }

    /// An item that the grammar accepts and this module does not know is broken, never guessed at.
    fn set_kind(&mut self, symbol: &str) {
        if let Some(kind) = self.item_kind(symbol) {
            self.kind = kind;
            return;
        }
        let code = self.tokens.iter().filter(|token| !token.kind.is_comment());
        let span = code.map(|token| token.span).reduce(Span::to).unwrap_or_default();
        self.fail(span, format!("this form of `{symbol}` is in the grammar, but is not supported"));
    }

    fn keyword(&self, token: Token) -> Option<Keyword> {
        Keyword::named(self.text(token.span))
    }

    fn text(&self, span: Span) -> &'a str {
        &self.block[self.start..][span.range()]
    }

    fn name(&self, token: Token) -> Spanned<Name> {
        Spanned { value: Name::new(self.text(token.span)), span: token.span }
    }

    fn fail(&mut self, span: Span, message: String) {
        self.error.get_or_insert_with(|| SyntaxError::new(span, message));
    }

    fn integer(&mut self, digits: &str, span: Span, most: u64, what: &str) -> u64 {
        digits.parse().ok().filter(|&value| value <= most).unwrap_or_else(|| {
            self.fail(span, format!("{what} is too large: the limit is {most}"));
            0
        })
    }

    fn exponent(&self, tokens: &[Token]) -> Option<Name> {
        let exponents = tokens.iter().filter(|token| token.kind == TokenKind::Exponent);
        let letters = exponents.flat_map(|token| self.text(token.span).chars());
        let word: String = letters.filter(|&letter| !"^{}".contains(letter)).collect();
        (!word.is_empty()).then(|| Name::new(&word))
    }

    fn add_token(&mut self, token: Token) {
        let kind = match token.kind {
            TokenKind::ConditionVariable => NodeKind::ConditionVariable(self.name(token).value),
            TokenKind::Neutral => NodeKind::Neutral,
            TokenKind::Atom => NodeKind::Atom(self.atom(token.span)),
            _ => return self.loose_tokens.push(token),
        };
        self.push_node(kind, token.span, token.span, self.loose_nodes.len());
    }

    fn atom(&mut self, span: Span) -> Atom {
        let (name, rest) = self.text(span).split_once('.').unwrap_or_default();
        let digits = rest.trim_end_matches(['+', '-', '−']);
        let sign = match &rest[digits.len()..] {
            "" => None,
            "+" => Some(Sign::Plus),
            _ => Some(Sign::Minus),
        };
        let index = self.integer(digits, span, u32::MAX.into(), "this atom's number") as u32;
        Atom { name: Name::new(name), index, sign }
    }

    fn shape(&mut self, token: Token) -> Shape {
        let (text, most) = (self.text(token.span), limits::GROUND_CONSTRUCTORS);
        if token.kind == TokenKind::Integer {
            return Shape::Sucs(self.integer(text, token.span, most.into(), "this number") as u32);
        }
        if !text.bytes().all(|letter| matches!(letter, b's' | b'a')) {
            let message = "expected a count, or a shape made of `s` (suc) and `a` (ann)";
            self.fail(token.span, message.to_owned());
        }
        Shape::Letters(Name::new(text))
    }

    fn push_node(&mut self, kind: NodeKind, span: Span, token: Span, children_from: usize) {
        let id = NodeId(self.nodes.len() as u32);
        let mut first_descendant = id;
        for child in self.loose_nodes.drain(children_from..) {
            let child = &mut self.nodes[child.index()];
            child.parent = id;
            first_descendant = first_descendant.min(child.first_descendant);
        }
        self.nodes.push(NodeData { kind, span, token, parent: id, first_descendant });
        self.loose_nodes.push(id);
    }

    /// Makes one node of the loose tokens and nodes from the given indices on, if `symbol` is a
    /// term or a condition.
    fn reduce(&mut self, symbol: &str, tokens_from: usize, children_from: usize) {
        let loose = std::mem::take(&mut self.loose_tokens);
        let tokens = &loose[tokens_from..];
        let children = self.loose_nodes.len() - children_from;
        let made = self.node_kind(symbol, tokens, children);
        if let Some((kind, own)) = made {
            let children = self.loose_nodes[children_from..].iter();
            let spans = children.map(|child| self.nodes[child.index()].span);
            let span = spans
                .chain(tokens.iter().map(|token| token.span))
                .reduce(|a, b| Span { start: a.start.min(b.start), end: a.end.max(b.end) })
                .unwrap_or_default();
            self.push_node(kind, span, tokens.get(own).map_or(span, |own| own.span), children_from);
        }
        self.loose_tokens = loose;
        if made.is_some() {
            self.loose_tokens.truncate(tokens_from);
        }
    }

    /// The kind of node, and the index in `tokens` of its own token (see `Node::token`).
    fn node_kind(
        &mut self,
        symbol: &str,
        tokens: &[Token],
        children: usize,
    ) -> Option<(NodeKind, usize)> {
        let kind = match symbol {
            "product" => NodeKind::Product,
            "bracket" => NodeKind::Bracket,
            "group" => NodeKind::Group,
            "raised" => NodeKind::Raised(self.exponent(tokens)?),
            "number_variable" => NodeKind::Variable(self.name(tokens[0]).value),
            "ground" => NodeKind::Ground(self.name(tokens[0]).value, self.shape(tokens[2])),
            "zero" => NodeKind::Zero,
            "suc" => return Some((NodeKind::Suc { copy: self.exponent(tokens) }, 1)),
            "ann" => return Some((NodeKind::Ann { copy: self.exponent(tokens) }, 2)),
            "expansion" => NodeKind::Expansion,
            "selection" => {
                NodeKind::Selection(self.text(tokens[0].span).parse().unwrap_or(u32::MAX))
            }
            "copy" => NodeKind::Copy(self.exponent(tokens)?),
            "tuple" if children == 1 => NodeKind::Parenthesized,
            "tuple" => NodeKind::Tuple,
            "call" | "infix" => NodeKind::Call(self.name(tokens[0]).value),
            "sharing" => NodeKind::Where,
            "local_binding" => return Some((NodeKind::Binding, tokens.len() - 1)),
            "bound_name" => NodeKind::Binder { name: self.name(tokens[0]).value, hides: None },
            _ => return None,
        };
        Some((kind, 0))
    }

    fn item_kind(&mut self, symbol: &str) -> Option<ItemKind> {
        let tokens = std::mem::take(&mut self.loose_tokens);
        let sides = std::mem::take(&mut self.loose_nodes);
        let first = *tokens.first()?;
        if first.kind == TokenKind::QueryWord {
            self.check_query_word(first.span);
        }
        let kind = match symbol {
            "limit" => {
                let span = tokens[1].span;
                ItemKind::Limit(Spanned {
                    value: self.text(span).parse().unwrap_or(u64::MAX),
                    span,
                })
            }
            "import" if tokens[1].kind == TokenKind::Library => {
                ItemKind::Library(self.name(tokens[1]))
            }
            "import" => {
                let span = tokens[1].span;
                ItemKind::Import(Spanned { value: self.text(span).trim_matches('"').into(), span })
            }
            "declaration" => {
                let arrow = tokens.iter().position(|token| token.kind == TokenKind::Arrow);
                let arrow = arrow.unwrap_or_default();
                ItemKind::Declaration {
                    function: self.name(tokens[1]),
                    arity: self.width(&tokens[3..arrow]),
                    width: self.width(&tokens[arrow + 1..]),
                }
            }
            "binding" => ItemKind::Let { name: self.name(tokens[1]), term: sides[0] },
            "rule" => ItemKind::Rule { left: sides[0], right: sides[1] },
            "query" => match self.keyword(first)? {
                Keyword::Eval => ItemKind::Eval(sides[0]),
                Keyword::All => ItemKind::All(sides[0]),
                _ => return None,
            },
            "claim" => ItemKind::Claim {
                refute: match self.keyword(first)? {
                    Keyword::Assert | Keyword::Prove => false,
                    Keyword::Refute => true,
                    _ => return None,
                },
                claim: Box::new(self.claim(&tokens[1..], &sides)?),
                upto: self.upto(&tokens),
            },
            _ => return None,
        };
        Some(kind)
    }

    /// The lexer reads `#evalx` as `#eval x`.
    fn check_query_word(&mut self, word: Span) {
        let rest = &self.block[self.start + word.end as usize..];
        let glued = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        if glued > 0 {
            let span = Span { start: word.start, end: word.end + glued as u32 };
            let found = self.text(span);
            self.fail(
                span,
                format!(
                    "expected `#eval`, `#all`, `#assert`, `#refute` or `#prove`, found `{found}`"
                ),
            );
        }
    }

    fn width(&mut self, tokens: &[Token]) -> Spanned<u32> {
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let most = u64::from(limits::TYPE_WIDTH);
        let mut width = 0;
        for factor in tokens.split(|token| token.kind == TokenKind::Operator) {
            let last = factor[factor.len() - 1];
            width += if last.kind == TokenKind::Nat {
                1
            } else {
                let digits = Name::new(self.text(last.span).trim_matches(['^', '{', '}']));
                let power = self.integer(digits.as_str(), last.span, most, "this power");
                if power == 0 {
                    self.fail(last.span, "expected a power of at least 1".to_owned());
                }
                power
            };
        }
        Spanned { value: width.min(u32::MAX.into()) as u32, span }
    }

    fn claim(&mut self, tokens: &[Token], sides: &[NodeId]) -> Option<Claim> {
        let is_keyword = |token: &Token, keyword| {
            token.kind == TokenKind::Keyword && self.keyword(*token) == Some(keyword)
        };
        let tokens = tokens.split(|token| is_keyword(token, Keyword::Upto)).next()?;
        let (tokens, preconditions) = match tokens.iter().position(|it| is_keyword(it, Keyword::If))
        {
            Some(at) => (&tokens[..at], &tokens[at + 1..]),
            None => (tokens, &[][..]),
        };
        let in_preconditions =
            preconditions.iter().filter(|it| it.kind == TokenKind::Bar).count() / 2;
        let (sides, variables) = sides.split_at(sides.len() - in_preconditions);
        if let ([keyword, function], [first, .., last]) = (tokens, preconditions)
            && keyword.kind == TokenKind::Keyword
        {
            self.refuse_precondition(*function, first.span.to(last.span));
        }
        self.add_preconditions(preconditions, variables)?;

        let first = *tokens.first()?;
        let property = |property| Claim::Property { property, function: self.name(tokens[1]) };
        let claim = match first.kind {
            TokenKind::Bar | TokenKind::Integer => {
                let comparison = self.value_comparison(tokens, &mut sides.iter())?;
                let claim = comparison.as_claim();
                self.values.claimed = Some(comparison);
                claim
            }
            TokenKind::Reaches => Claim::Reaches { from: sides[0], to: sides[1] },
            TokenKind::Equal | TokenKind::Unequal => Claim::Comparison {
                left: sides[0],
                right: sides[1],
                equal: first.kind == TokenKind::Equal,
            },
            TokenKind::Keyword => match self.keyword(first)? {
                Keyword::Algo => Claim::Algorithms {
                    left: self.name(tokens[1]),
                    right: self.name(tokens[4]),
                    equal: tokens[2].kind == TokenKind::Equal,
                },
                Keyword::Direct => property(Property::Direct),
                Keyword::Confluent => property(Property::Confluent),
                keyword if keyword.claims_termination() => Claim::Termination {
                    total: keyword == Keyword::Total,
                    subject: match tokens.get(1) {
                        Some(&function) => ClaimSubject::Function(self.name(function)),
                        None => ClaimSubject::Term(*sides.first()?),
                    },
                },
                _ => return None,
            },
            _ => return None,
        };
        Some(claim)
    }

    /// The grammar lets a precondition follow `total f`, so that this can say what to write.
    fn refuse_precondition(&mut self, function: Token, precondition: Span) {
        let name = self.text(function.span);
        let call = match function.kind {
            TokenKind::Operator => format!("x {name} y"),
            _ => format!("{name}(x)"),
        };
        let message = "a claim on a function has no variables for a precondition";
        self.error.get_or_insert(SyntaxError {
            help: Some(format!("write the call with its arguments, as in `{call}`")),
            ..SyntaxError::new(precondition, message)
        });
    }

    fn add_preconditions(&mut self, tokens: &[Token], variables: &[NodeId]) -> Option<()> {
        for variable in variables {
            let NodeData { kind, span, .. } = self.nodes[variable.index()];
            if !matches!(kind, NodeKind::Variable(_)) {
                let message = "expected one variable: the bars of a precondition hold nothing else";
                self.fail(span, message.to_owned());
            }
        }
        let mut variables = variables.iter();
        for tokens in tokens.split(|it| it.kind == TokenKind::Comma).filter(|it| !it.is_empty()) {
            let comparison = self.value_comparison(tokens, &mut variables)?;
            self.values.preconditions.push(comparison);
        }
        Some(())
    }

    /// Each pair of bars among the tokens takes the next of `terms`.
    fn value_comparison(
        &mut self,
        tokens: &[Token],
        terms: &mut std::slice::Iter<NodeId>,
    ) -> Option<ValueComparison> {
        let relation = tokens.iter().position(|token| token.kind.is_relation())?;
        let mut sum = |tokens: &[Token]| {
            let mut products = vec![Vec::new()];
            let mut tokens = tokens.iter();
            while let Some(&Token { kind, span }) = tokens.next() {
                let factor = match kind {
                    TokenKind::Bar => Factor::PlainValue(*tokens.next().and(terms.next())?),
                    TokenKind::Integer => Factor::Integer(self.integer(
                        self.text(span),
                        span,
                        u64::MAX,
                        "this number",
                    )),
                    _ => {
                        products.extend((self.text(span) == "+").then(Vec::new));
                        continue;
                    }
                };
                products.last_mut()?.push(factor);
            }
            Some(products)
        };
        Some(ValueComparison {
            left: sum(&tokens[..relation])?,
            right: sum(&tokens[relation + 1..])?,
            equal: tokens[relation].kind == TokenKind::Equal,
        })
    }

    fn upto(&self, tokens: &[Token]) -> Option<Upto> {
        let at = tokens.iter().position(|&token| self.keyword(token) == Some(Keyword::Upto))?;
        let constructors = self.text(tokens[at + 1].span).parse().unwrap_or(u64::MAX);
        Some(Upto { constructors, sucs_only: tokens.len() > at + 2 })
    }
}

#[cfg(test)]
mod tests {
    use super::Lowering;
    use crate::{ItemKind, Span, Token, TokenKind};

    /// Lowers the words of `text` as if the grammar had accepted them as a `symbol`.
    fn lowered(symbol: &str, text: &str) -> ItemKind {
        let mut lowering = Lowering::new(text);
        let mut start = 0;
        for word in text.split(' ') {
            let span = Span::new(start, start + word.len());
            lowering.tokens.push(Token { kind: TokenKind::of_symbol(word), span });
            start += word.len() + 1;
        }
        lowering.loose_tokens = lowering.tokens.clone();
        lowering.set_kind(symbol);
        lowering.finish().kind
    }

    #[test]
    fn an_unknown_keyword_or_symbol_breaks_its_item() {
        assert!(matches!(lowered("claim", "#assert confluent f"), ItemKind::Claim { .. }));
        for (symbol, text) in [
            ("theorem", "#assert confluent f"),
            ("query", "#count x"),
            ("query", "#assert x"),
            ("claim", "#check confluent f"),
            ("claim", "#assert partial f"),
            ("claim", "#assert upto f"),
        ] {
            let ItemKind::Broken(error) = lowered(symbol, text) else { panic!("{text} is read") };
            assert!(error.message.ends_with("is not supported"), "{}", error.message);
            assert_eq!(error.span, Span::new(0, text.len()));
        }
    }
}
