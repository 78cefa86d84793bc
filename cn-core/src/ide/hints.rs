//! What the text leaves unsaid: answers, inferred types and full copy exponents.

use cn_syntax::{ItemKind, NodeKind, Span};

use super::Edit;
use super::site::Site;
use super::status::status;
use crate::analysis::type_name;
use crate::syntax::copy_letters;
use crate::text::shortened;
use crate::{Answer, Workspace};

const LONGEST_LABEL: usize = 80;
const LONGEST_EXPONENT: usize = 24;
const MOST_HINTS: usize = 5000;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    pub offset: u32,
    pub kind: HintKind,
    pub label: String,
    pub tooltip: String,
    /// What writes the hint into the text.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HintKind {
    Answer,
    Type,
    Exponent,
}

impl Workspace {
    /// The hints of the wanted kinds that stand in `span`.
    pub fn hints(&self, key: &str, span: Span, wanted: &[HintKind]) -> Vec<Hint> {
        let entries = self.document(key).into_iter().flat_map(|document| document.touching(span));
        let hints = entries.filter_map(|entry| self.site(key, entry.start)).flat_map(|site| {
            let hints = wanted.iter().flat_map(|kind| match kind {
                HintKind::Exponent => site.exponent_hints(),
                HintKind::Type => Vec::from_iter(site.type_hint()),
                HintKind::Answer => Vec::from_iter(site.answer_hint()),
            });
            let mut hints: Vec<Hint> =
                hints.filter(|it| span.touches(Span::empty(it.offset))).collect();
            hints.sort_by_key(|hint| hint.offset);
            hints
        });
        hints.take(MOST_HINTS).collect()
    }
}

impl Site<'_> {
    fn hint(&self, kind: HintKind, after: Span, label: &str, tooltip: String) -> Hint {
        let label = shortened(label, LONGEST_LABEL);
        Hint { offset: self.entry.start + after.end, kind, label, tooltip, edits: Vec::new() }
    }

    fn answer_hint(&self) -> Option<Hint> {
        if !self.item.is_query() {
            return None;
        }
        let (_, label) = status(self.entry, &self.scope);
        let tooltip = match self.scope.document.answer(self.entry.id) {
            Some(Answer { summary, value: Some(value), .. }) => {
                format!("{summary}\nplain value {value}")
            }
            Some(answer) => answer.summary.clone(),
            None => label.clone(),
        };
        Some(self.hint(HintKind::Answer, self.item.span(), &label, tooltip))
    }

    /// After the first rule of a function without `fun`, and after the name of a `let` of a tuple.
    fn type_hint(&self) -> Option<Hint> {
        let tooltip = "The inferred type".to_owned();
        if let ItemKind::Let { name, .. } = self.item.kind() {
            let width = self.scope.width_of_variable(name.value).filter(|&width| width > 1)?;
            return Some(self.hint(
                HintKind::Type,
                name.span,
                &format!(": {}", type_name(width, self.spelling)),
                tooltip,
            ));
        }
        let (function, _) = self.item.head()?;
        self.scope
            .document
            .definitions(function)
            .next()
            .filter(|first| first.id == self.entry.id)?;
        let label = format!("// {}", self.declaration_line(function)?);
        let hint = self.hint(HintKind::Type, self.item.span(), &label, tooltip);
        Some(Hint { edits: self.declaration()?.edits, ..hint })
    }

    fn exponent_hints(&self) -> Vec<Hint> {
        // For each node: the exponent from outside its own, and where its own written exponents end.
        let mut outer =
            vec![(String::new(), String::new(), Span::default()); self.item.nodes().len()];
        let mut hints = Vec::new();
        for node in self.item.nodes().rev() {
            let mut own = (String::new(), String::new(), node.span());
            if let Some(parent) = node.parent() {
                let (written, further, end) = &outer[parent.id().index()];
                let letters = copy_letters(parent, node);
                let cut = |letters: &mut dyn Iterator<Item = char>| {
                    letters.take(LONGEST_EXPONENT + 1).collect()
                };
                own = match parent.kind() {
                    NodeKind::Copy(_) | NodeKind::Raised(_) => {
                        (cut(&mut letters.chain(written.chars())), further.clone(), *end)
                    }
                    _ => (
                        String::new(),
                        cut(&mut letters.chain(written.chars()).chain(further.chars())),
                        node.span(),
                    ),
                };
            }
            let is_symbol = matches!(
                node.kind(),
                NodeKind::Variable(_)
                    | NodeKind::ConditionVariable(_)
                    | NodeKind::Atom(_)
                    | NodeKind::Ground(..)
            );
            if is_symbol && !own.1.is_empty() {
                let full = shortened(
                    &self.spelling.exponent(&format!("{}{}", own.0, own.1)),
                    LONGEST_EXPONENT,
                );
                let tooltip = format!(
                    "The copy exponent of {}, with those around it",
                    shortened(node.text(), LONGEST_LABEL)
                );
                hints.push(self.hint(HintKind::Exponent, own.2, &format!("={full}"), tooltip));
            }
            outer[node.id().index()] = own;
        }
        hints
    }
}
