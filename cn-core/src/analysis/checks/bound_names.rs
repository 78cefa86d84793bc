//! The names that a `where` binds: `non-linear` and `lost-condition`. And the variables of a
//! precondition, which its claim must have.

use cn_syntax::{Item, Name, Node, NodeId, NodeKind, Span};
use rustc_hash::FxHashSet;

use crate::analysis::scope::Scope;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::variable;

/// `outside` says whether a name is in scope around the whole term, and perhaps where it is bound.
pub(super) fn check_repeated_names(
    term: Node,
    outside: impl Fn(Name) -> Option<Option<Span>>,
    found: &mut Vec<Diagnostic>,
) {
    for node in term.subtree() {
        let NodeKind::Binder { name, hides } = node.kind() else { continue };
        let hidden = hides.map(|it| Some(node.item().node(it).span())).or_else(|| outside(name));
        let Some(first) = hidden else { continue };
        let message = match first {
            Some(_) => format!("`{name}` is already bound"),
            None => format!("`{name}` is already the name of a `let`"),
        };
        let repeated = Diagnostic::new(Code::NonLinear, node.span(), message)
            .help("choose another name; a `where` cannot hide one");
        found.push(first.into_iter().fold(repeated, |it, span| it.label(span, "bound here")));
    }
}

pub(super) fn check_unused_names(item: &Item, found: &mut Vec<Diagnostic>) {
    let used = item.nodes().filter_map(|node| match node.kind() {
        NodeKind::Bound { binder, .. } => Some(binder),
        _ => None,
    });
    let used: FxHashSet<NodeId> = used.collect();
    for node in item.nodes().filter(|node| !used.contains(&node.id())) {
        if let NodeKind::Binder { name, .. } = node.kind()
            && !name.as_str().starts_with('_')
        {
            let message = format!("the `where` drops `{name}`, and its history with it");
            let help = format!("use it, or call it `_{name}` if that is meant");
            found.push(Diagnostic::new(Code::LostCondition, node.span(), message).help(help));
        }
    }
}

/// `free` are the claim's variables, with its `let`s written out.
pub(super) fn check_preconditions(
    item: &Item,
    free: &FxHashSet<Name>,
    scope: &Scope,
    found: &mut Vec<Diagnostic>,
) {
    for node in item.preconditions().iter().flat_map(|it| it.terms()).map(|id| item.node(id)) {
        let Some(name) = variable(node).filter(|name| !free.contains(name)) else { continue };
        let message = if scope.has_let(name) {
            format!("`{name}` is a `let`, and no free variable of the claim")
        } else {
            format!("`{name}` is no free variable of the claim")
        };
        let help = "a precondition speaks only of the variables that the claim is tested on";
        found.push(Diagnostic::new(Code::UnboundVariable, node.span(), message).help(help));
    }
}
