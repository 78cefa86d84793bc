//! What the tables of a file need from an item. It depends on the item's text alone.

use cn_syntax::{Claim, Item, ItemKind, Name, Node, NodeKind, Shape, Span, Spanned, TokenKind};

use super::coverage::Pattern;
use crate::syntax::copy_letters;

#[derive(Default)]
pub(crate) struct Facts {
    /// The function of a rule or `fun`; of a broken one, the best guess.
    pub(super) defines: Option<Spanned<Name>>,
    /// The functions that a right side or a query names.
    pub calls: Vec<Name>,
    pub(super) patterns: Vec<Pattern>,
    pub(super) result: Option<ResultType>,
    pub(super) copies: bool,
    /// The first and last number of each of a right side's own atoms and ground numbers.
    pub(super) atoms: Vec<Spanned<(u32, u32)>>,
}

#[derive(Clone, Copy)]
pub(super) enum ResultType {
    Width(u32),
    Of(Name),
}

impl Facts {
    pub(super) fn of(item: &Item) -> Self {
        let mut facts = Self::default();
        match item.kind() {
            ItemKind::Declaration { function, .. } => facts.defines = Some(*function),
            ItemKind::Broken(_) => facts.defines = guess_function(item),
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
        for node in item.sides().skip(usize::from(is_rule)).flat_map(Node::subtree) {
            if let NodeKind::Call(function) = node.kind() {
                facts.calls.push(function);
            }
        }
        facts.calls.sort_unstable();
        facts.calls.dedup();
        facts
    }

    fn add_rule(&mut self, item: &Item, right: Node) {
        let Some((function, head)) = item.head() else {
            return self.defines = guess_function(item);
        };
        self.defines = Some(Spanned { value: function, span: head.token() });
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

fn result_type(mut node: Node) -> ResultType {
    while matches!(node.kind(), NodeKind::Parenthesized | NodeKind::Copy(_) | NodeKind::Expansion) {
        node = node.operand();
    }
    match node.kind() {
        NodeKind::Call(function) => ResultType::Of(function),
        NodeKind::Tuple => ResultType::Width(node.children().len() as u32),
        _ => ResultType::Width(1),
    }
}

fn guess_function(item: &Item) -> Option<Spanned<Name>> {
    let tokens: Vec<_> = item.code().take_while(|token| token.kind != TokenKind::Arrow).collect();
    let function = match &tokens[..] {
        [first, second, ..] if item.slice(first.span) == "fun" => second,
        [first, ..] if matches!(first.kind, TokenKind::QueryWord | TokenKind::Keyword) => {
            return None;
        }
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
    let span: Span = function.span;
    Some(Spanned { value: Name::new(item.slice(span)), span })
}
