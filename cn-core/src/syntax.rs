//! Views of the syntax that checks, compilation and editor features share.

use cn_syntax::{Item, Name, Node, NodeKind, Span};

use crate::diagnostic::{Code, Severity};

/// A term as its sucs and anns, from the top, and what stands below them.
pub(crate) struct Spine<'a> {
    pub constructors: Vec<Node<'a>>,
    pub bottom: Node<'a>,
}

pub(crate) fn spine(term: Node) -> Spine {
    let mut spine = Spine { constructors: Vec::new(), bottom: term.without_parentheses() };
    while matches!(spine.bottom.kind(), NodeKind::Suc { .. } | NodeKind::Ann { .. }) {
        spine.constructors.push(spine.bottom);
        spine.bottom = spine.bottom.operand().without_parentheses();
    }
    spine
}

/// The name of a variable of either kind.
pub(crate) fn variable(node: Node) -> Option<Name> {
    match node.kind() {
        NodeKind::Variable(name) | NodeKind::ConditionVariable(name) => Some(name),
        _ => None,
    }
}

/// The name of a variable of either kind, also of one that a `where` binds or introduces.
pub(crate) fn any_variable(node: Node) -> Option<Name> {
    match node.kind() {
        NodeKind::Binder { name, .. } | NodeKind::Bound { name, .. } => Some(name),
        _ => variable(node),
    }
}

pub(crate) fn has_where(item: &Item) -> bool {
    item.nodes().any(|node| node.kind() == NodeKind::Where)
}

/// The body of a `where`.
pub(crate) fn body_of(sharing: Node) -> Node {
    sharing.children()[0]
}

/// The node itself if it is a term or a condition, and for a binding or a binder the bound term.
pub(crate) fn as_term(node: Node) -> Node {
    match (node.kind(), node.parent()) {
        (NodeKind::Binding, _) => node.operand(),
        (NodeKind::Binder { .. }, Some(binding)) => binding.operand(),
        _ => node,
    }
}

/// The names in the `// cn: allow(…)` lines above the item.
pub(crate) fn allowed_codes(item: &Item) -> impl Iterator<Item = Span> {
    let lists = item.comments_above().filter_map(|comment| {
        let text = item.slice(comment.span).trim_start_matches('/').trim_start();
        let rest = text.strip_prefix("cn:")?.trim_start().strip_prefix("allow(")?;
        Some((comment.span.end as usize - rest.len(), rest.split_once(')')?.0))
    });
    let names = lists.flat_map(|(mut next, list)| {
        list.split(',').map(move |name| {
            let start = next + name.len() - name.trim_start().len();
            next += name.len() + ",".len();
            Span::new(start, start + name.trim().len())
        })
    });
    names.filter(|span| !span.is_empty())
}

/// Whether a `// cn: allow(…)` above the item silences `code`.
pub(crate) fn allows(item: &Item, code: Code) -> bool {
    code.severity() != Severity::Error
        && allowed_codes(item).any(|span| item.slice(span) == code.as_str())
}

/// The conditions of a constructor or of `=>`.
pub(crate) fn conditions_of(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().into_iter().filter(|child| child.kind().is_condition())
}

/// The paper's size of each part of a condition as it is written, in the order of `subtree`.
pub(crate) fn written_sizes(condition: Node) -> Vec<usize> {
    let first = condition.id().index() + 1 - condition.subtree().len();
    let mut sizes: Vec<usize> = Vec::new();
    for node in condition.subtree() {
        sizes.push(match node.kind() {
            NodeKind::Bracket | NodeKind::Atom(_) | NodeKind::ConditionVariable(_) => 1,
            _ => node.children().iter().map(|child| sizes[child.id().index() - first]).sum(),
        });
    }
    sizes
}

/// The letters that `parent` adds to the copy exponent of `child`.
pub(crate) fn copy_letters(
    parent: Node,
    child: Node,
) -> impl DoubleEndedIterator<Item = char> + use<> {
    let word = match parent.kind() {
        NodeKind::Raised(word) | NodeKind::Copy(word) => Some(word),
        NodeKind::Suc { copy } | NodeKind::Ann { copy } if child.kind().is_condition() => copy,
        _ => None,
    };
    word.map_or("", |word| word.as_str()).chars().filter(|&letter| letter != '-')
}

/// A name for the argument at `index`, from 0.
pub(crate) fn parameter_name(index: usize) -> String {
    ["x", "y", "z"].get(index).map_or_else(|| format!("x{}", index + 1), |name| (*name).to_owned())
}

/// A call as source text. The arguments of an infix function must not be infix themselves.
pub(crate) fn written_call(function: &str, arguments: &[String]) -> String {
    if Name::new(function).is_operator() {
        arguments.join(&format!(" {function} "))
    } else {
        format!("{function}({})", arguments.join(", "))
    }
}

/// The paper's copy exponent of a position: the letters on the way up to the root.
pub(crate) fn copy_exponent(node: Node) -> String {
    let way = node.ancestors().zip(node.ancestors().skip(1));
    way.flat_map(|(child, parent)| copy_letters(parent, child)).collect()
}
