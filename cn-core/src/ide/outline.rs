//! The functions and `let`s of a file.

use cn_syntax::{ItemKind, Span};

use crate::Workspace;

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

impl Workspace {
    pub fn outline(&self, key: &str) -> Vec<Outline> {
        let Some((file, scope)) = self.file(key).zip(self.scope(key)) else { return Vec::new() };
        let mut outline: Vec<Outline> = Vec::new();
        let mut previous = None;
        for (index, item) in file.items().iter().enumerate() {
            let function = match item.kind() {
                ItemKind::Declaration { function, .. } => Some((function.value, function.span)),
                _ => item.head().map(|(name, call)| (name, call.token())),
            };
            let continues = std::mem::replace(&mut previous, function.map(|it| it.0)) == previous;
            let start = file.start_of(index);
            let span = item.span().shifted(start);
            match (function, item.kind(), outline.last_mut()) {
                (Some(_), _, Some(last)) if continues => last.span = last.span.to(span),
                (Some((name, name_span)), ..) => {
                    let signature =
                        scope.functions.get(&name).map(|it| it.signature).unwrap_or_default();

                    outline.push(Outline {
                        name: name.to_string(),
                        signature: Some(signature.to_string()),
                        name_span: name_span.shifted(start),
                        span,
                    });
                }
                (_, ItemKind::Let { name, .. }, _) => {
                    outline.push(Outline {
                        name: name.value.to_string(),
                        signature: None,
                        name_span: name.span.shifted(start),
                        span,
                    });
                }
                _ => {}
            }
        }
        outline
    }
}
