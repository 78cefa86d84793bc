//! What can be done with each query.

use cn_syntax::{ItemKind, Keyword, Span};

use crate::analysis::Document;
use crate::answer::Verdict;

const MOST_LENSES: usize = 2000;
/// For the terms in a comparison of plain values.
const TITLES_OF_TERMS: [&str; 4] =
    ["Trace the first term", "Trace the second", "Trace the third", "Trace the fourth"];

/// An action that an editor offers above a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lens {
    /// The query, or the side of it that the lens acts on.
    pub span: Span,
    /// What it does.
    pub kind: LensKind,
    /// Its text.
    pub title: &'static str,
}

/// What a lens does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LensKind {
    /// Steps through the term.
    Trace,
    /// Lists the term's results.
    AllResults,
    /// Runs the query again with a larger budget.
    LargerBudget,
    /// Shows the claim's proof.
    Proof,
}

/// A claim has lenses only where there is something to look into.
pub(crate) fn lenses(document: &Document) -> Vec<Lens> {
    let mut lenses = Vec::new();
    for entry in document.queries().filter(|it| !document.has_error(it.id)) {
        let answer = document.answer(entry.id);
        let sides: Vec<Span> =
            entry.item.sides().map(|side| side.span().shifted(entry.start)).collect();
        let mut add = |span, kind, title| lenses.push(Lens { span, kind, title });
        let is_claim = matches!(entry.item.kind(), ItemKind::Claim { .. });
        let is_in_doubt =
            answer.is_some_and(|it| it.counterexample.is_some() || it.verdict == Verdict::Failed);
        match sides[..] {
            [term] if !is_claim => {
                add(term, LensKind::Trace, "Trace");
                add(term, LensKind::AllResults, "All results");
            }
            [term] if is_in_doubt => add(term, LensKind::Trace, "Trace"),
            [_, _, ..] if is_in_doubt && entry.item.claimed_values().is_some() => {
                sides
                    .iter()
                    .zip(TITLES_OF_TERMS)
                    .for_each(|(term, title)| add(*term, LensKind::Trace, title));
            }
            [left, right] if is_in_doubt => {
                add(left, LensKind::Trace, "Trace the left side");
                add(right, LensKind::Trace, "Trace the right side");
            }
            _ => {}
        }
        if entry.item.first_keyword() == Some(Keyword::Prove)
            && answer.is_some_and(|it| it.proved == Some(true))
        {
            add(Span::empty(entry.span().start), LensKind::Proof, "Show the proof");
        }
        if answer.is_some_and(|answer| answer.lacks_budget) {
            add(entry.span(), LensKind::LargerBudget, "Run again with a larger budget");
        }
        if lenses.len() >= MOST_LENSES {
            break;
        }
    }
    lenses
}
