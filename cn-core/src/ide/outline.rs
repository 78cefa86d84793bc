//! The functions and `let`s of a file.

use cn_syntax::{ItemKind, Name, Span};

use crate::Workspace;

const MOST_ENTRIES: usize = 10_000;

/// A `let`, or a run of items that define one function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    pub name: String,
    /// The type, for a function.
    pub signature: Option<String>,
    pub name_span: Span,
    pub span: Span,
}

/// Whether the characters of `query` occur in `name` in their order, whatever their case.
fn fits(name: Name, query: &str) -> bool {
    let mut characters = name.as_str().chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| characters.any(|it| it == wanted))
}

impl Workspace {
    /// The entries whose name fits `query`. The empty one fits all.
    pub fn outline(&self, key: &str, query: &str) -> Vec<Outline> {
        let Some(scope) = self.scope(key) else { return Vec::new() };
        let (mut outline, mut previous) = (Vec::<Outline>::new(), None);
        for entry in scope.document.all_entries() {
            let function = entry.facts.defines;
            let continues =
                std::mem::replace(&mut previous, function.map(|it| it.value)) == previous;
            let name = match entry.item.kind() {
                ItemKind::Let { name, .. } => Some(*name),
                _ => function,
            };
            if outline.len() > MOST_ENTRIES {
                outline.pop();
                break;
            }
            let Some(name) = name.filter(|it| fits(it.value, query)) else { continue };
            match outline.last_mut().filter(|_| continues && function.is_some()) {
                Some(last) => last.span = last.span.to(entry.span()),
                None => outline.push(Outline {
                    name: name.value.to_string(),
                    signature: function.map(|it| {
                        scope
                            .signature(it.value)
                            .unwrap_or_default()
                            .spelled(self.spelling_of(entry.item))
                    }),
                    name_span: name.span.shifted(entry.start),
                    span: entry.span(),
                }),
            }
        }
        outline
    }
}
