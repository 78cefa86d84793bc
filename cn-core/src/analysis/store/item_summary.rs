//! What the index of a file needs from an item. It depends on the item's text alone.

use cn_syntax::{
    Claim, ClaimSubject, Item, ItemKind, Keyword, Name, Node, NodeKind, Shape, Spanned, TokenKind,
};

use crate::program::Pattern;
use crate::syntax::{body_of, copy_letters};

#[derive(Default)]
pub(crate) struct ItemSummary {
    pub role: ItemRole,
    /// The function of a rule or a `fun` line.
    pub defines: Option<Spanned<Name>>,
    /// The functions that a right side or a query names.
    pub calls: Vec<Name>,
    /// One for each argument of a rule.
    pub patterns: Vec<Pattern>,
    pub(crate) result: Option<ResultType>,
    /// Whether a rule has a copy exponent, `=>` or a bracket pattern.
    pub copies: bool,
    /// The atoms `f.i` on the right side of a rule of `f`, each as a range of `i`. A ground number
    /// `f[n]` holds several.
    pub atoms: Vec<Spanned<(u32, u32)>>,
    /// Whether this is a rule with a call beside an atom or under a copy exponent.
    pub(crate) reads_graph: bool,
    pub(crate) has_tuple: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum ItemRole {
    /// An `import`, also a broken one, or a `limit`.
    Header,
    /// Also a broken one that has a name.
    Let,
    Query,
    #[default]
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ResultType {
    Width(u32),
    /// Whatever this function gives.
    Of(Name),
}

impl ResultType {
    pub(crate) fn callee(self) -> Option<Name> {
        if let Self::Of(callee) = self { Some(callee) } else { None }
    }
}

impl ItemSummary {
    pub(crate) fn of(item: &Item) -> Self {
        let mut summary =
            Self { role: role(item), defines: defined_function(item), ..Self::default() };
        match item.kind() {
            ItemKind::Declaration { width, .. } => summary.has_tuple = width.value > 1,
            ItemKind::Broken(_) => summary.guess(item),
            ItemKind::Claim { claim, .. } => match **claim {
                Claim::Algorithms { left, right, .. } => {
                    summary.calls = vec![left.value, right.value]
                }
                Claim::Property { function, .. }
                | Claim::Termination { subject: ClaimSubject::Function(function), .. } => {
                    summary.calls = vec![function.value]
                }
                _ => {}
            },
            ItemKind::Rule { right, .. } => summary.add_rule(item, item.node(*right)),
            _ => {}
        }
        let is_rule = matches!(item.kind(), ItemKind::Rule { .. });
        let mut last_call = None;
        for node in item.sides().skip(usize::from(is_rule)).flat_map(Node::subtree) {
            match node.kind() {
                NodeKind::Call(function) => {
                    summary.calls.push(function);
                    last_call = Some(node);
                }
                NodeKind::Copy(_) => {
                    summary.reads_graph |= is_rule && last_call.is_some_and(|it| node.contains(it))
                }
                NodeKind::Tuple | NodeKind::Selection(_) => summary.has_tuple = true,
                NodeKind::Binding => summary.has_tuple |= node.children().len() > 2,
                _ => {}
            }
        }
        summary.reads_graph |= !summary.atoms.is_empty() && last_call.is_some();
        summary.calls.sort_unstable();
        summary.calls.dedup();
        summary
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
        if self.defines.is_none() {
            return;
        }
        let right: Vec<_> = item.code().skip_while(|it| it.kind != TokenKind::Arrow).collect();
        for (index, token) in right.iter().enumerate() {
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

/// The name of a `let`, also of a broken one.
pub(crate) fn let_name(item: &Item) -> Option<Name> {
    if item.first_keyword() != Some(Keyword::Let) {
        return None;
    }
    item.code().nth(1).map(|token| Name::new(item.slice(token.span)))
}

fn role(item: &Item) -> ItemRole {
    match item.kind() {
        ItemKind::Limit(_) => ItemRole::Header,
        _ if item.is_query() => ItemRole::Query,
        _ if item.first_keyword() == Some(Keyword::Import) => ItemRole::Header,
        _ if let_name(item).is_some() => ItemRole::Let,
        _ => ItemRole::Other,
    }
}

pub(crate) fn own_atoms(node: Node, function: Name) -> Option<(u32, u32)> {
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
pub(crate) fn result_node(mut node: Node) -> Node {
    loop {
        node = match node.kind() {
            NodeKind::Parenthesized | NodeKind::Copy(_) | NodeKind::Expansion => node.operand(),
            NodeKind::Where => body_of(node),
            _ => return node,
        };
    }
}

pub(crate) fn result_type(term: Node) -> ResultType {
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
        [first, second, ..] if item.keyword(*first) == Some(Keyword::Fun) => second,
        [first, ..] if matches!(first.kind, TokenKind::QueryWord | TokenKind::Keyword) => {
            return None;
        }
        // An operator at the start is most likely another language's comment.
        [first, ..] if first.kind == TokenKind::Operator => return None,
        // A `where` that has lost the item above it.
        [first, ..]
            if item.slice(first.span) == Keyword::Where.as_str()
                && tokens.len() == item.code().count() =>
        {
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
    Some(Spanned { value: Name::new(item.slice(function.span)), span: function.span })
}
