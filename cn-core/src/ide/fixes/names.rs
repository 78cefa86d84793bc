//! Other names for functions, variables and atoms.

use cn_syntax::{Name, Node, NodeKind, Span};
use rustc_hash::FxHashSet;

use crate::analysis::{RuleNames, similar_names, without_underscore};
use crate::diagnostic::Code;
use crate::ide::edit::Fix;
use crate::ide::item_context::{ItemContext, Replacements};
use crate::syntax::any_variable;
use crate::text::shortened;

/// The few candidates that `name` could be a slip for, the nearest first.
pub(super) fn nearest(name: Name, candidates: impl Iterator<Item = Name>) -> Vec<String> {
    const LONGEST_COMPARED: usize = 100;
    let (name, most) = (name.as_str(), 1 + name.as_str().chars().count() / 3);
    let comparable = candidates
        .map(Name::as_str)
        .filter(|it| name.len() <= LONGEST_COMPARED && it.len().abs_diff(name.len()) <= 4 * most);
    let scored = comparable.map(|it| (strsim::osa_distance(name, it), it));
    let mut near: Vec<_> = scored.filter(|(distance, _)| *distance <= most).collect();
    near.sort_unstable();
    near.iter().take(8).map(|(_, name)| (*name).to_owned()).collect()
}

pub(super) fn nearest_functions(context: &ItemContext, span: Span) -> Vec<String> {
    let name = Name::new(context.item.slice(span));
    // One operator is no slip for another.
    nearest(
        name,
        context.scope.function_names().filter(|it| !it.is_operator() && !name.is_operator()),
    )
}

/// The variable of the left side that an unbound name could be a slip for.
pub(super) fn bound_variable(context: &ItemContext, span: Span) -> Option<Fix> {
    context.item.head()?;
    let (name, names) = (Name::new(context.item.slice(span)), RuleNames::of(context.item));
    let bound =
        || names.left.iter().chain(&names.of_wheres).copied().filter(|name| !name.is_wildcard());
    // `X` is no respelling of `XZ`, nor `x` of `xy`.
    let cuts_a_variable = |candidate: &String| {
        let rest = name.as_str().split_once(candidate.as_str());
        rest.into_iter()
            .flat_map(|(before, after)| [before, after])
            .any(|rest| rest.contains(char::is_uppercase) || names.left.contains(&Name::new(rest)))
    };
    let mut candidates = nearest(name, bound());
    candidates.retain(|candidate| !cuts_a_variable(candidate));
    candidates.sort_by_key(|it| without_underscore(Name::new(it)) != without_underscore(name));
    let replacement = |candidate: &String| vec![(span, candidate.clone())];
    let is_sound = |it: &&String| context.is_sound(&replacement(it), Some(Code::UnboundVariable));
    let chosen = candidates.iter().find(is_sound)?;

    let is_last_unbound = names.right.difference(&names.left).count() == 1;
    let unused = bound().filter(|it| {
        !names.right.contains(it) && !names.of_wheres.contains(it) && it.as_str() != chosen
    });
    let dropped = unused.filter(|it| is_last_unbound && !it.as_str().starts_with('_')).min();
    let [name, shown] = [name.as_str(), chosen].map(|it| shortened(it, 40));
    let title = match dropped {
        None => format!("Replace `{name}` by `{shown}`"),
        // One letter is as near to the dropped variable as to the chosen one.
        Some(_) if name.chars().count() == 1 => return None,
        Some(dropped) => {
            format!("Replace `{name}` by `{shown}`, so that the rule drops `{dropped}`")
        }
    };
    Some(context.fix(title, replacement(chosen)))
}

/// The earlier spelling of a name that is written at `span`, and does not come from a `let`.
pub(super) fn similar_name(context: &ItemContext, span: Span) -> Option<String> {
    let written = any_variable(context.item.node_covering(span)?)?;
    let mut pairs = similar_names(context.item, &context.scope).into_iter();
    pairs.find(|[own, _]| *own == (written, span)).map(|[_, (other, _)]| other.to_string())
}

pub(super) fn fresh_variable(context: &ItemContext, span: Span) -> Option<String> {
    let taken: FxHashSet<Name> =
        context.item.code().map(|it| Name::new(context.item.slice(it.span))).collect();
    let mut names = (1..).map(|number| format!("{}{number}", context.item.slice(span)));
    names.find(|name| !taken.contains(&Name::new(name)))
}

pub(super) fn free_atom(context: &ItemContext, span: Span) -> Option<String> {
    context.item.node_covering(span).filter(|node| matches!(node.kind(), NodeKind::Atom(_)))?;
    context.free_atoms(context.item.head()?.0).next()
}

/// Gives the name that a `where` binds at `span` another spelling, in all its uses too.
pub(super) fn rename_bound(context: &ItemContext, span: Span, name: &str) -> Option<Replacements> {
    let own = context
        .item
        .node_covering(span)
        .filter(|it| matches!(it.kind(), NodeKind::Binder { .. }))?;
    let is_same = |node: &Node| match node.kind() {
        NodeKind::Bound { binder, .. } => binder == own.id(),
        _ => node.id() == own.id(),
    };
    Some(context.item.nodes().filter(is_same).map(|it| (it.span(), name.to_owned())).collect())
}
