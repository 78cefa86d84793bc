//! Explains text that is not CN but has a clear meaning: text copied from the paper's PDF, LaTeX,
//! numerals, and the comments of other languages.
//!
//! The parser stops at an item's first error, so this module reads the item's words again, and
//! judges each by its place. In `(X0, X1 ann)x + Y0`, `X0` is a constructor's condition and is
//! right, while `Y0` stands where a number must, and so means `Y 0`.

mod comments;
mod lookalike;
mod numerals;
mod paper;
mod places;
mod print_marks;
mod words;

pub(crate) use numerals::NUMERALS_HELP;

use crate::{File, Item, ItemKind, Keyword, NodeKind, Span, SyntaxError};

/// A part of an item that is written in another notation, such as the paper's `X0` for `X 0`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misspelling {
    /// The misspelled text in its item.
    pub span: Span,
    /// What is wrong, and the right spelling if there is one.
    pub message: String,
    /// The general rule behind the message.
    pub help: Option<String>,
    /// What may be meant, the likeliest first.
    pub readings: Vec<Reading>,
    /// Whether the first reading is the only one that makes sense.
    pub is_certain: bool,
}

/// One way to spell a [`Misspelling`] in CN.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The name of the fix.
    pub title: String,
    /// The spans of the item and their new texts, in the order of the text. [`replaced`] applies
    /// them.
    pub replacements: Vec<(Span, String)>,
}

/// Under which condition the first reading of a misspelling is certain.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Certainty {
    Always,
    /// If the item parses once all first readings are applied. Otherwise the places of its words
    /// may have been misjudged.
    IfTheItemParses,
    /// Unless the text in this span is a term. The comment marker is also an operator, and that
    /// text could be its operand.
    UnlessOperand(Span),
    Never,
}

struct Candidate {
    span: Span,
    message: String,
    help: Option<&'static str>,
    readings: Vec<Reading>,
    certainty: Certainty,
}

impl Candidate {
    fn new(span: Span, message: String, certainty: Certainty) -> Self {
        Self { span, message, help: None, readings: Vec::new(), certainty }
    }

    fn help(self, help: &'static str) -> Self {
        Self { help: Some(help), ..self }
    }

    fn reading(mut self, title: &str, replacements: Vec<(Span, String)>) -> Self {
        self.readings.push(Reading { title: title.to_owned(), replacements });
        self
    }

    /// Adds a reading that replaces `span` by `text`. Its title shows `spelled`, the corrected
    /// form.
    fn spelled(self, spelled: &str, span: Span, text: &str) -> Self {
        let title = format!("Write `{}`", crate::expected::excerpt(spelled));
        self.reading(&title, vec![(span, text.to_owned())])
    }
}

/// The possible misspellings in an item's text, in the order of the text.
fn candidates(text: &str) -> Vec<Candidate> {
    let (mut words, mut found) = words::read(text);
    print_marks::strip(text, &mut words, &mut found);
    if let Some(places) = places::Places::of(text, words) {
        found.extend(paper::candidates(&places));
        found.extend(numerals::candidate(&places));
    }
    found.sort_by_key(|candidate| (candidate.span.start, candidate.span.end));
    found
}

/// The error of a broken item, if a misspelling explains why the parser stopped at `stop`.
pub(crate) fn error_before(text: &str, stop: usize) -> Option<SyntaxError> {
    let first = candidates(text).into_iter().next().filter(|it| it.span.start as usize <= stop)?;
    Some(SyntaxError {
        help: first.help.map(str::to_owned),
        replacement: lookalike::at(text, first.span.start as usize).and_then(|it| it.replacement),
        ..SyntaxError::new(first.span, first.message)
    })
}

/// The misspellings of an item that has an error, in the order of the text.
///
/// The item need not be broken: `(Xsuc)Y 0` parses, as the zero of a product of two variables.
pub fn misspellings(item: &Item) -> Vec<Misspelling> {
    if !is_broken(item) && !has_joined_suc(item) {
        return Vec::new();
    }
    let text = item.text();
    let found = candidates(text);
    let parses = !found.is_empty() && parses_when_respelled(text, &found);
    if !is_broken(item) && !parses {
        return Vec::new();
    }
    let decided = found.into_iter().map(|candidate| Misspelling {
        is_certain: !candidate.readings.is_empty()
            && match candidate.certainty {
                Certainty::Always => true,
                Certainty::IfTheItemParses => parses,
                Certainty::UnlessOperand(rest) => !is_term(item.slice(rest)),
                Certainty::Never => false,
            },
        span: candidate.span,
        message: candidate.message,
        help: candidate.help.map(str::to_owned),
        readings: candidate.readings,
    });
    decided.collect()
}

fn is_broken(item: &Item) -> bool {
    matches!(item.kind(), ItemKind::Broken(_))
}

fn has_joined_suc(item: &Item) -> bool {
    item.nodes().any(|node| node.kind() == NodeKind::Group && node.text().ends_with("suc)"))
}

fn is_term(text: &str) -> bool {
    let file = File::parse(&format!("{} {text}", Keyword::Eval));
    file.items().iter().flat_map(|item| item.sides()).any(|side| !side.kind().is_condition())
}

fn parses_when_respelled(text: &str, found: &[Candidate]) -> bool {
    let likeliest = found.iter().filter_map(|candidate| candidate.readings.first());
    let replacements = likeliest.flat_map(|reading| reading.replacements.clone()).collect();
    !File::parse(&replaced(text, replacements)).items().iter().any(|item| is_broken(item))
}

/// `text` after the replacements. Of two that overlap, only the first is made.
pub fn replaced(text: &str, mut replacements: Vec<(Span, String)>) -> String {
    replacements.sort_by_key(|(span, _)| *span);
    let (mut result, mut end) = (String::new(), 0);
    for (span, new) in &replacements {
        if end <= span.start as usize {
            result.extend([&text[end..span.start as usize], new]);
            end = span.end as usize;
        }
    }
    result + &text[end..]
}
