//! The functions and `let`s of a file.

use cn_syntax::{ItemKind, Name, Span};

use super::item_context::SpellingChoice;
use crate::analysis::Scope;

const MOST_ENTRIES: usize = 10_000;

/// A `let`, or a run of items that define one function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    /// The name of the function or `let`.
    pub name: String,
    /// The type, for a function.
    pub signature: Option<String>,
    /// Where the name first stands.
    pub name_span: Span,
    /// All its items.
    pub span: Span,
}

/// Whether the characters of `query` occur in `name` in their order, whatever their case.
fn fits(name: Name, query: &str) -> bool {
    let mut characters = name.as_str().chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| characters.any(|it| it == wanted))
}

/// The entries whose name fits `query`. The empty one fits all.
pub(crate) fn outline(scope: &Scope, query: &str, spelling: SpellingChoice) -> Vec<Outline> {
    let (mut outline, mut previous) = (Vec::<Outline>::new(), None);
    for entry in scope.document.all_entries() {
        let function = entry.summary.defines;
        let continues = std::mem::replace(&mut previous, function.map(|it| it.value)) == previous;
        let name = match entry.item.kind() {
            ItemKind::Let { name, .. } => Some(*name),
            _ => function,
        };
        if outline.len() > MOST_ENTRIES {
            outline.pop();
            break;
        }
        let Some(name) = name.filter(|it| fits(it.value, query)) else { continue };
        match outline.last_mut() {
            Some(last) if continues && function.is_some() => last.span = last.span.to(entry.span()),
            _ => outline.push(Outline {
                name: name.value.to_string(),
                signature: function.map(|it| {
                    scope
                        .signature(it.value)
                        .unwrap_or_default()
                        .spelled(spelling.for_item(entry.item))
                }),
                name_span: name.span.shifted(entry.start),
                span: entry.span(),
            }),
        }
    }
    outline
}
