//! `A_0` and `A0` are two names, although LaTeX prints both as the paper's A₀.

use cn_syntax::{Item, ItemKind, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::scope::Scope;
use crate::analysis::store::WrittenSymbol;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::any_variable;

/// `A0` for `A_0`.
pub(crate) fn without_underscore(name: Name) -> Name {
    let (stem, index) = name.as_str().rsplit_once('_').unwrap_or_default();
    let is_subscript =
        index.starts_with(|it: char| it.is_ascii_digit()) && stem.ends_with(char::is_alphabetic);
    if is_subscript { Name::new(&[stem, index].concat()) } else { name }
}

pub(super) fn two_names(one: Name, other: Name) -> String {
    format!("`{one}` and `{other}` are two names")
}

/// The variables of an item, with its `let`s written out.
fn variables<'a>(item: &'a Item, scope: &'a Scope) -> impl Iterator<Item = (Name, Span)> {
    let sees_lets = !matches!(item.kind(), ItemKind::Rule { .. });
    let mut written_out = FxHashSet::default();
    let named = item.nodes().filter_map(|node| Some((any_variable(node)?, node.span())));
    named.flat_map(move |(name, span)| {
        let binding = if sees_lets { scope.document.lets.get(&name) } else { None };
        let first_use = if binding.is_some() && written_out.insert(name) { binding } else { None };
        let held = first_use.into_iter().flat_map(|it| it.occurrences.iter().flatten());
        let held = held.filter_map(|it| match it.symbol {
            WrittenSymbol::Variable(name) => Some(name),
            WrittenSymbol::Atom(_) | WrittenSymbol::Bound(..) => None,
        });
        held.chain(binding.is_none().then_some(name)).map(move |name| (name, span))
    })
}

/// Each variable that differs only in this way from an earlier one, with that one.
pub(crate) fn similar_names(item: &Item, scope: &Scope) -> Vec<[(Name, Span); 2]> {
    if !variables(item, scope).any(|(name, _)| without_underscore(name) != name) {
        return Vec::new();
    }
    let mut firsts = FxHashMap::default();
    let pairs = variables(item, scope)
        .map(|it| [it, *firsts.entry(without_underscore(it.0)).or_insert(it)]);
    // Two names that come from one `let` have one span, and are reported at that `let`.
    let mut pairs: Vec<_> = pairs.filter(|[a, b]| a.0 != b.0 && a.1 != b.1).collect();
    pairs.dedup();
    pairs
}

pub(super) fn check_similar_names(item: &Item, scope: &Scope, found: &mut Vec<Diagnostic>) {
    for [(name, span), (other, other_span)] in similar_names(item, scope) {
        found.push(
            Diagnostic::new(Code::SimilarNames, span, two_names(name, other))
                .label(other_span, "the other name")
                .help(
                    "spell one variable in one way; only a subscript, as in `A₀`, is the same \
                     as `A0`",
                ),
        );
    }
}
