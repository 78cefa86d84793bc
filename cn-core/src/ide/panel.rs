//! The sections of a side panel. The editors only draw them.

use serde::Serialize;

use crate::answer::{
    AllResults, Answer, Options, Proof, ProofPart, ProofRow, Reduction, Verdict, Warning,
};
use crate::budget::Interrupted;
use crate::diagnostic::{Code, Detail, Diagnostic, Severity};
use crate::query::Subject;
use crate::text::count;

/// What a side panel shows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Panel {
    /// The source text that it is about.
    pub title: String,
    /// From the top.
    pub sections: Vec<Section>,
    /// The result's history, as SVG.
    pub picture: Option<String>,
    /// Whether there is a term or condition to step through.
    pub traceable: bool,
    /// Whether it shows a claim's counterexample.
    pub refuted: bool,
    /// Whether it shows a claim's proof.
    pub proved: bool,
}

impl Panel {
    pub(crate) fn new(title: String, sections: Vec<Section>) -> Self {
        Self { title, sections, picture: None, traceable: false, refuted: false, proved: false }
    }
}

/// A part of a panel.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Section {
    /// Its title.
    pub heading: String,
    /// `plain`, `passed`, `failed` or `warning`.
    pub tone: &'static str,
    /// Sentences, one a line, with code between backticks. It may be empty.
    pub note: String,
    /// The terms below the note.
    pub rows: Vec<Detail>,
    /// In a proof, the headings of the table below the note.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<String>,
    /// The rows of that table.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<ProofRow>,
    /// The code, if this is a diagnostic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<Code>,
}

/// How an editor colours a section.
#[derive(Clone, Copy)]
pub(crate) enum Tone {
    Plain,
    Passed,
    Failed,
    Warning,
}

pub(super) fn section(heading: &str, tone: Tone, note: String, rows: Vec<Detail>) -> Section {
    let tone = match tone {
        Tone::Plain => "plain",
        Tone::Passed => "passed",
        Tone::Failed => "failed",
        Tone::Warning => "warning",
    };
    Section {
        heading: heading.to_owned(),
        tone,
        note,
        rows,
        columns: Vec::new(),
        rules: Vec::new(),
        code: None,
    }
}

pub(super) fn row(label: impl Into<String>, term: String) -> Detail {
    Detail { label: label.into(), term, marks: Vec::new() }
}

pub(super) fn diagnostic_section(diagnostic: Diagnostic) -> Section {
    let Diagnostic { code, mut message, help, details, .. } = diagnostic;
    let tone = match code.severity() {
        Severity::Error => Tone::Failed,
        Severity::Warning => Tone::Warning,
        Severity::Hint => Tone::Plain,
    };
    message.extend(help.map(|help| format!("\nhelp: {help}")));
    Section { code: Some(code), ..section(code.as_str(), tone, message, details) }
}

fn warning_section(Warning { code, message, details, .. }: Warning) -> Section {
    Section { code: Some(code), ..section(code.as_str(), Tone::Warning, message, details) }
}

pub(super) fn condition_sections(subject: &Subject, options: &Options) -> Vec<Section> {
    let trace = subject.trace(options);
    let note = match (trace.steps.len(), trace.truncated) {
        (0, false) => "It is in normal form as written.".to_owned(),
        (steps, true) => format!("The first {}.", count(steps, "step")),
        _ => String::new(),
    };
    let steps = trace.steps.into_iter().map(|step| Detail {
        label: step.justification(),
        term: step.term,
        marks: step.reduct,
    });
    let result = trace
        .result
        .map(|result| section("Normal form", Tone::Plain, String::new(), vec![row("", result)]));
    let way = section("The way there", Tone::Plain, note, steps.collect());
    result.into_iter().chain([way]).chain(trace.warnings.into_iter().map(warning_section)).collect()
}

pub(super) fn result_sections(reduction: Result<Reduction, Interrupted>) -> Vec<Section> {
    let reduction = match reduction {
        Ok(reduction) => reduction,
        Err(reason) => {
            return vec![section("No result", Tone::Warning, reason.to_string(), Vec::new())];
        }
    };
    let steps = count(reduction.steps, "rule application");
    let note = reduction
        .value
        .map_or(format!("After {steps}."), |value| format!("Plain value {value}, after {steps}."));
    let result = section("Result", Tone::Plain, note, vec![row("", reduction.result)]);
    [result].into_iter().chain(reduction.warnings.into_iter().map(warning_section)).collect()
}

pub(super) fn search_sections(all: AllResults, thorough: bool) -> Vec<Section> {
    // A call that no rule can match would have a warning, so these only wait for a variable.
    if all.complete && all.count == 0 && all.stuck > 0 && all.warnings.is_empty() {
        let note = "A call waits for the value of a variable. Results come with ground numbers, \
                    such as `x[2]`.";
        return vec![section("All results", Tone::Plain, note.to_owned(), Vec::new())];
    }
    let mut note = all.summary;
    if all.results.len() < all.count {
        note += &format!("; the first {} found are listed", all.results.len());
    }
    if !all.complete && !thorough {
        note += "; the panel searches only briefly, and \"All results\" goes further";
    }
    let rows = all.results.into_iter().map(|result| row("", result)).collect();
    let found = section(
        "All results",
        if all.complete { Tone::Plain } else { Tone::Warning },
        note + ".",
        rows,
    );
    let warnings = if thorough { all.warnings } else { Vec::new() };
    [found].into_iter().chain(warnings.into_iter().map(warning_section)).collect()
}

pub(super) fn claim_sections(answer: Answer) -> Vec<Section> {
    let lacks_proof = answer.warnings.iter().any(|it| it.code == Code::NotProved);
    let (heading, tone) = match answer.verdict {
        Verdict::Failed => ("Failed", Tone::Failed),
        Verdict::Undecided if lacks_proof => ("Not proved", Tone::Warning),
        Verdict::Undecided => ("Undecided", Tone::Warning),
        _ if answer.proved == Some(true) => ("Proved", Tone::Passed),
        _ => ("Passed", Tone::Passed),
    };
    let warnings = answer.warnings.into_iter().filter(|it| !it.is_summary).map(warning_section);
    let warnings: Vec<Section> = warnings.collect();
    let mut sections = vec![section(heading, tone, answer.summary, Vec::new())];
    if !answer.details.is_empty() {
        let heading = if answer.verdict == Verdict::Undecided { "Why" } else { "Counterexample" };
        sections.push(section(heading, Tone::Plain, String::new(), answer.details));
    }
    sections.extend(warnings);
    sections.extend(answer.proof.into_iter().flat_map(proof_sections));
    sections
}

fn proof_sections(proof: Proof) -> impl Iterator<Item = Section> {
    proof.parts.into_iter().map(|ProofPart { heading, text, columns, rows }| Section {
        columns,
        rules: rows,
        ..section(&heading.replace('`', ""), Tone::Plain, text, Vec::new())
    })
}
