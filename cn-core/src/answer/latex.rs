//! Traces and counterexamples as LaTeX displays.

use cn_syntax::Name;

use super::data::Answer;
use super::trace::Trace;
use crate::render::{aligned_blocks, fit_one_row, latex_name, rows_after, text_rows, widest};

/// A trace that was made in [`Notation::Latex`](crate::Notation::Latex), as an `align*`. If the
/// reasons do not fit beside the terms, each goes below its term.
pub fn latex_of_trace(trace: &Trace) -> String {
    let reasons: Vec<Vec<String>> =
        trace.steps.iter().map(|step| text_rows(&format!("by {}", step.reasons()))).collect();
    let terms = trace.steps.iter().map(|step| &step.term).chain([&trace.start]);
    let side_by_side = reasons.iter().all(|rows| rows.len() == 1)
        && fit_one_row(&[widest(terms), widest(reasons.iter().flatten())]);
    let mut rows = rows_after("&", &trace.start);
    for (step, reason) in trace.steps.iter().zip(reasons) {
        let relation = if step.rule.is_some() { r"\to{} &" } else { r"\simeq{} &" };
        if side_by_side {
            rows.push(format!("{relation} {} && {}", step.term, reason.concat()));
        } else {
            rows.extend(rows_after(relation, &step.term));
            rows.extend(reason.iter().map(|piece| format!(r"& \qquad {piece}")));
        }
    }
    rows.extend(trace.truncated.then(|| r"& \vdots".to_owned()));
    aligned_blocks(&rows)
}

/// The counterexample of an answer that was made in LaTeX, as an `align*`.
pub(crate) fn latex_of_counterexample(answer: &Answer) -> String {
    let arguments = answer.counterexample.iter().flatten().map(|argument| {
        let variable = latex_name(Name::new(&argument.variable));
        let shape = argument.value.split(['[', ']']).nth(1).unwrap_or_default();
        format!(r"& {variable} = {variable}[\mathsf{{{shape}}}]")
    });
    let details = answer.details.iter().flat_map(|detail| {
        let label =
            text_rows(&format!("{}:", detail.label)).into_iter().map(|it| format!("& {it}"));
        label.chain(rows_after(r"& \quad", &detail.term))
    });
    aligned_blocks(&arguments.chain(details).collect::<Vec<_>>())
}
