//! What the text leaves unsaid: answers, inferred types and full copy exponents.

use cn_syntax::{ItemKind, NodeKind, Span};

use super::edit::Edit;
use super::item_context::{ItemContext, SpellingChoice};
use super::refactorings::{declaration, declaration_line};
use super::status::status;
use crate::analysis::{Scope, type_name};
use crate::answer::Answer;
use crate::syntax::copy_letters;
use crate::text::shortened;

const LONGEST_LABEL: usize = 80;
const LONGEST_EXPONENT: usize = 24;
const MOST_HINTS: usize = 5000;

/// Text that an editor shows inside a line, but that is not part of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// Where it stands.
    pub offset: u32,
    /// What it tells.
    pub kind: HintKind,
    /// The text. A long one is shortened.
    pub label: String,
    /// Plain text that says more.
    pub tooltip: String,
    /// What writes the hint into the text.
    pub edits: Vec<Edit>,
}

/// What a hint tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HintKind {
    /// A query's answer, or why it has none.
    Answer,
    /// An inferred type.
    Type,
    /// A symbol's copy exponent, with the letters from further out.
    Exponent,
}

pub(crate) fn hints(
    scope: &Scope,
    span: Span,
    wanted: &[HintKind],
    spelling: SpellingChoice,
) -> Vec<Hint> {
    let entries = scope.document.touching(span);
    let contexts = entries.filter_map(|it| ItemContext::at(scope.clone(), it.start, spelling));
    let hints = contexts.flat_map(|context| {
        let hints = wanted.iter().flat_map(|kind| match kind {
            HintKind::Exponent => exponent_hints(&context),
            HintKind::Type => Vec::from_iter(type_hint(&context)),
            HintKind::Answer => Vec::from_iter(answer_hint(&context)),
        });
        let mut hints: Vec<Hint> =
            hints.filter(|it| span.touches(Span::empty(it.offset))).collect();
        hints.sort_by_key(|hint| hint.offset);
        hints
    });
    hints.take(MOST_HINTS).collect()
}

fn hint(context: &ItemContext, kind: HintKind, after: Span, label: &str, tooltip: String) -> Hint {
    let label = shortened(label, LONGEST_LABEL);
    Hint { offset: context.entry.start + after.end, kind, label, tooltip, edits: Vec::new() }
}

fn answer_hint(context: &ItemContext) -> Option<Hint> {
    if !context.item.is_query() {
        return None;
    }
    let (_, label) = status(context.entry, &context.scope);
    let tooltip = match context.scope.document.answer(context.entry.id) {
        Some(Answer { summary, value: Some(value), .. }) => {
            format!("{summary}\nplain value {value}")
        }
        Some(answer) => answer.summary.clone(),
        None => label.clone(),
    };
    Some(hint(context, HintKind::Answer, context.item.span(), &label, tooltip))
}

/// After the first rule of a function without `fun`, and after the name of a `let` of a tuple.
fn type_hint(context: &ItemContext) -> Option<Hint> {
    let tooltip = "The inferred type".to_owned();
    if let ItemKind::Let { name, .. } = context.item.kind() {
        let width = context.scope.width_of_variable(name.value).filter(|&width| width > 1)?;
        return Some(hint(
            context,
            HintKind::Type,
            name.span,
            &format!(": {}", type_name(width, context.spelling)),
            tooltip,
        ));
    }
    let (function, _) = context.item.head()?;
    context
        .scope
        .document
        .definitions(function)
        .next()
        .filter(|first| first.id == context.entry.id)?;
    let label = format!("// {}", declaration_line(context, function)?);
    let hint = hint(context, HintKind::Type, context.item.span(), &label, tooltip);
    Some(Hint { edits: declaration(context)?.edits, ..hint })
}

/// The copy letters on the way from a node up to the root.
#[derive(Clone, Default)]
struct Letters {
    /// Those written directly on the node.
    own: String,
    /// Those that come from further out.
    outer: String,
    /// The node together with its own exponents.
    span: Span,
}

fn exponent_hints(context: &ItemContext) -> Vec<Hint> {
    let cut =
        |letters: &mut dyn Iterator<Item = char>| letters.take(LONGEST_EXPONENT + 1).collect();
    let mut of_nodes = vec![Letters::default(); context.item.nodes().len()];
    let mut hints = Vec::new();
    for node in context.item.nodes().rev() {
        let mut letters = Letters { span: node.span(), ..Letters::default() };
        if let Some(parent) = node.parent() {
            let above = &of_nodes[parent.id().index()];
            let mut added = copy_letters(parent, node).chain(above.own.chars());
            if matches!(parent.kind(), NodeKind::Copy(_) | NodeKind::Raised(_)) {
                letters = Letters { own: cut(&mut added), ..above.clone() };
            } else {
                letters.outer = cut(&mut added.chain(above.outer.chars()));
            }
        }
        let is_symbol = matches!(
            node.kind(),
            NodeKind::Variable(_)
                | NodeKind::Bound { .. }
                | NodeKind::ConditionVariable(_)
                | NodeKind::Atom(_)
                | NodeKind::Ground(..)
        );
        if is_symbol && !letters.outer.is_empty() {
            let full = context.spelling.exponent(&format!("{}{}", letters.own, letters.outer));
            let label = format!("={}", shortened(&full, LONGEST_EXPONENT));
            let symbol = shortened(node.text(), LONGEST_LABEL);
            let tooltip = format!("The copy exponent of {symbol}, with those around it");
            hints.push(hint(context, HintKind::Exponent, letters.span, &label, tooltip));
        }
        of_nodes[node.id().index()] = letters;
    }
    hints
}
