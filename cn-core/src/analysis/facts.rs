//! What the index of a file needs from an item. It depends on the item's text alone.

use cn_syntax::{Claim, Item, ItemKind, Name, Node, NodeKind, Shape, Spanned, TokenKind};

use super::coverage::Pattern;
use super::lets::let_name;
use crate::syntax::copy_letters;

#[derive(Default)]
pub(crate) struct Facts {
    pub(super) role: Role,

    pub defines: Option<Spanned<Name>>,
    /// The functions that a right side or a query names.
    pub calls: Vec<Name>,
    pub patterns: Vec<Pattern>,
    pub(super) result: Option<ResultType>,
    pub(super) copies: bool,
    /// The first and last number of each of a right side's own atoms and ground numbers.
    pub atoms: Vec<Spanned<(u32, u32)>>,
    /// Whether this is a rule with a call beside an atom or under a copy exponent.
    pub(super) reads_graph: bool,
    pub(super) has_tuple: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// An `import`, also a broken one, or a `limit`.
    Header,
    /// Also a broken one that has a name.
    Let,
    Query,
    #[default]
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ResultType {
    Width(u32),
    Of(Name),
}

impl ResultType {
    pub(super) fn callee(self) -> Option<Name> {
        if let Self::Of(callee) = self { Some(callee) } else { None }
    }
}

impl Facts {
    pub(super) fn of(item: &Item) -> Self {
        let mut facts =
            Self { role: role(item), defines: defined_function(item), ..Self::default() };
        match item.kind() {
            ItemKind::Declaration { width, .. } => facts.has_tuple = width.value > 1,
            ItemKind::Broken(_) => facts.guess(item),
            ItemKind::Claim { claim, .. } => match **claim {
                Claim::Algorithms { left, right, .. } => {
                    facts.calls = vec![left.value, right.value]
                }
                Claim::Property { function, .. } => facts.calls = vec![function.value],
                _ => {}
            },
            ItemKind::Rule { right, .. } => facts.add_rule(item, item.node(*right)),
            _ => {}
        }
        let is_rule = matches!(item.kind(), ItemKind::Rule { .. });
        let mut last_call = None;
        for node in item.sides().skip(usize::from(is_rule)).flat_map(Node::subtree) {
            match node.kind() {
                NodeKind::Call(function) => {
                    facts.calls.push(function);
                    last_call = Some(node);
                }
                NodeKind::Copy(_) => {
                    facts.reads_graph |= is_rule && last_call.is_some_and(|it| node.contains(it))
                }
                NodeKind::Tuple | NodeKind::Selection(_) => facts.has_tuple = true,
                _ => {}
            }
        }
        facts.reads_graph |= !facts.atoms.is_empty() && last_call.is_some();
        facts.calls.sort_unstable();
        facts.calls.dedup();
        facts
    }

    fn add_rule(&mut self, item: &Item, right: Node) {
        let Some((function, head)) = item.head() else { return };
        self.patterns = head.children().into_iter().map(Pattern::of).collect();
        self.result = Some(result_type(right));
        self.copies = head.subtree().any(|node| node.kind() == NodeKind::Bracket);
        for node in right.subtree() {
            self.copies |= node.kind() == NodeKind::Expansion
                || node.parent().is_some_and(|parent| copy_letters(parent, node).next().is_some());
            self.atoms.extend(
                own_atoms(node, function).map(|value| Spanned { value, span: node.span() }),
            );
        }
    }

    /// Reads a broken rule's calls off its tokens, so that warnings elsewhere do not come and go.
    fn guess(&mut self, item: &Item) {
        let right: Vec<_> = item.code().skip_while(|it| it.kind != TokenKind::Arrow).collect();
        for (index, token) in right.iter().enumerate().filter(|_| self.defines.is_some()) {
            let is_applied =
                right.get(index + 1).is_some_and(|it| it.kind == TokenKind::OpenParenthesis);
            let written = item.slice(token.span);
            match token.kind {
                TokenKind::Operator => self.calls.push(Name::new(written)),
                TokenKind::Name if is_applied => self.calls.push(Name::new(written)),
                TokenKind::Exponent => self.copies |= written.contains(['0', '1', '⁰', '¹']),
                TokenKind::Expansion => self.copies = true,
                _ => {}
            }
        }
    }
}

fn role(item: &Item) -> Role {
    let starts_with = |word| item.code().next().is_some_and(|it| item.slice(it.span) == word);
    match item.kind() {
        ItemKind::Limit(_) => Role::Header,
        _ if item.is_query() => Role::Query,
        _ if starts_with("import") => Role::Header,
        _ if let_name(item).is_some() => Role::Let,
        _ => Role::Other,
    }
}

pub(super) fn own_atoms(node: Node, function: Name) -> Option<(u32, u32)> {
    match node.kind() {
        NodeKind::Atom(atom) if atom.name == function && atom.sign.is_none() => {
            Some((atom.index, atom.index))
        }
        NodeKind::Ground(name, Shape::Sucs(count)) if name == function => Some((0, count)),
        NodeKind::Ground(name, Shape::Letters(letters))
            if name == function && !letters.as_str().contains('a') =>
        {
            Some((0, letters.as_str().len() as u32))
        }
        _ => None,
    }
}

/// The part of a term that gives it its type.
pub(super) fn result_node(mut node: Node) -> Node {
    while matches!(node.kind(), NodeKind::Parenthesized | NodeKind::Copy(_) | NodeKind::Expansion) {
        node = node.operand();
    }
    node
}

pub(super) fn result_type(term: Node) -> ResultType {
    let node = result_node(term);
    match node.kind() {
        NodeKind::Call(function) => ResultType::Of(function),
        NodeKind::Tuple => ResultType::Width(node.children().len() as u32),
        _ => ResultType::Width(1),
    }
}

/// The function of a rule or `fun`; of a broken one, the best guess.
pub(crate) fn defined_function(item: &Item) -> Option<Spanned<Name>> {
    match (item.kind(), item.head()) {
        (ItemKind::Declaration { function, .. }, _) => Some(*function),
        (_, Some((function, head))) => Some(Spanned { value: function, span: head.token() }),
        (ItemKind::Rule { .. } | ItemKind::Broken(_), _) => guess_function(item),
        _ => None,
    }
}

fn guess_function(item: &Item) -> Option<Spanned<Name>> {
    let tokens: Vec<_> = item.code().take_while(|token| token.kind != TokenKind::Arrow).collect();
    let function = match &tokens[..] {
        [first, second, ..] if item.slice(first.span) == "fun" => second,
        [first, ..] if matches!(first.kind, TokenKind::QueryWord | TokenKind::Keyword) => {
            return None;
        }
        // No rule starts so, but the comments of other languages do.
        [first, ..] if first.kind == TokenKind::Operator => return None,
        [first, second, ..]
            if (first.kind, second.kind) == (TokenKind::Name, TokenKind::OpenParenthesis) =>
        {
            first
        }
        _ => tokens
            .iter()
            .find(|it| it.kind == TokenKind::Operator)
            .or(tokens.first().filter(|it| it.kind == TokenKind::Name))?,
    };
    Some(Spanned { value: Name::new(item.slice(function.span)), span: function.span })
}
