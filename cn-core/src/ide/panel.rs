//! What a side panel shows for the cursor. The editors only draw it.

use cn_syntax::{ItemKind, Span, Spelling};
use serde::Serialize;

use super::selection::subject;
use crate::render::{code_on_one_line, source_on_one_line};
use crate::text::{count, shortened};
use crate::{
    AllResults, Answer, Budget, Detail, Options, Query, Subject, Verdict, Warning, Workspace,
};

const LONGEST_TITLE: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Panel {
    /// The source text that it is about.
    pub title: String,
    pub sections: Vec<Section>,
    /// The result's history, as SVG.
    pub picture: Option<String>,
    /// Whether there is a term or condition to step through.
    pub traceable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Section {
    pub heading: String,
    /// `plain`, `passed`, `failed` or `warning`.
    pub tone: &'static str,
    /// A sentence, with code between backticks. It may be empty.
    pub note: String,
    pub rows: Vec<Detail>,
}

/// What the cursor is on. It needs no workspace, so it can be worked out on any thread.
pub struct Inspection {
    pub span: Span,
    pub spelling: Spelling,
    title: String,
    topic: Topic,
}

enum Topic {
    Condition(Subject),
    Term(Subject),
    Claim(Query),
    Answered(Box<Answer>),
    Fault(String),
}

impl Workspace {
    /// `None` where there is no term, condition or query.
    pub fn inspect(&self, key: &str, selection: Span) -> Option<Inspection> {
        let site = self.site(key, selection.start)?;
        let inspection = |span: Span, title: String, topic| {
            Some(Inspection {
                span,
                spelling: site.spelling,
                title: shortened(&title, LONGEST_TITLE),
                topic,
            })
        };
        let is_on_code = site.entry.span().start <= selection.start;
        let whole_item = |topic| {
            inspection(site.entry.span(), code_on_one_line(site.item, site.item.span()), topic)
                .filter(|_| is_on_code)
        };
        // A symbol under one exponent is its own normal form, so the term around it is of more interest.
        let condition =
            site.item.node_covering(site.local(selection)).and_then(|it| it.whole_condition());
        let condition = condition.filter(|it| selection.is_empty() && it.subtree().len() > 2);
        let (entry, node) = match (condition, site.item.kind(), self.selected_node(key, selection))
        {
            (Some(condition), ..) => (site.entry, condition),
            (_, ItemKind::Broken(error), _) => {
                return whole_item(Topic::Fault(error.message.clone()));
            }
            (_, ItemKind::Claim { .. }, selected) if selection.is_empty() || selected.is_err() => {
                return whole_item(match site.scope.document.answer(site.entry.id) {
                    Some(answer) => Topic::Answered(Box::new(answer.clone())),
                    None => site.scope.query(site.entry).map_or_else(Topic::Fault, Topic::Claim),
                });
            }
            (.., selected) => selected.ok()?,
        };
        let topic = match subject(entry.item, node, &site.scope) {
            Ok(subject) if node.kind().is_condition() => Topic::Condition(subject),
            Ok(subject) => Topic::Term(subject),
            Err(mut faults) => Topic::Fault(faults.swap_remove(0).message),
        };
        inspection(node.span().shifted(entry.start), source_on_one_line(node), topic)
    }
}

fn section(heading: &str, tone: &'static str, note: String, rows: Vec<Detail>) -> Section {
    Section { heading: heading.to_owned(), tone, note, rows }
}

fn row(label: impl Into<String>, term: String) -> Detail {
    Detail { label: label.into(), term, marks: Vec::new() }
}

fn warning_section(warning: Warning) -> Section {
    section(warning.code.as_str(), "warning", warning.message, warning.details)
}

impl Inspection {
    /// The search for all results gets the whole budget only if it is `thorough`.
    pub fn panel(&self, options: &Options, with_picture: bool, thorough: bool) -> Panel {
        let mut picture = None;
        let sections = match &self.topic {
            Topic::Condition(subject) => condition_sections(subject, options),
            Topic::Term(subject) => {
                let mut sections = result_sections(subject, options);
                if with_picture && sections[0].tone == "plain" {
                    picture = subject.picture(options).ok().map(|it| it.result);
                }
                let budget = if thorough { options.budget } else { Budget::GLANCE.enlarged() };
                sections.extend(search_sections(
                    subject.all_results(&Options { budget, ..options.clone() }),
                    thorough,
                ));
                sections
            }
            Topic::Claim(query) => claim_sections(query.answer(options)),
            Topic::Answered(answer) => claim_sections((**answer).clone()),
            Topic::Fault(cause) => vec![section("No answer", "warning", cause.clone(), Vec::new())],
        };
        let traceable = matches!(self.topic, Topic::Condition(_) | Topic::Term(_));
        Panel { title: self.title.clone(), sections, picture, traceable }
    }
}

fn condition_sections(subject: &Subject, options: &Options) -> Vec<Section> {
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
        .map(|result| section("Normal form", "plain", String::new(), vec![row("", result)]));
    let way = section("The way there", "plain", note, steps.collect());
    result.into_iter().chain([way]).chain(trace.warnings.into_iter().map(warning_section)).collect()
}

fn result_sections(subject: &Subject, options: &Options) -> Vec<Section> {
    let reduction = match subject.reduce(options) {
        Ok(reduction) => reduction,
        Err(reason) => {
            return vec![section("No result", "warning", reason.to_string(), Vec::new())];
        }
    };
    let steps = count(reduction.steps, "rule application");
    let note = reduction
        .value
        .map_or(format!("After {steps}."), |value| format!("Plain value {value}, after {steps}."));
    let result = section("Result", "plain", note, vec![row("", reduction.result)]);
    [result].into_iter().chain(reduction.warnings.into_iter().map(warning_section)).collect()
}

fn search_sections(all: AllResults, thorough: bool) -> Vec<Section> {
    let mut note = all.summary;
    if all.results.len() < all.count {
        note += &format!("; the first {} found are listed", all.results.len());
    }
    if !all.complete && !thorough {
        note += "; the panel searches only briefly, and \"All results\" goes further";
    }
    let rows = all.results.into_iter().map(|result| row("", result)).collect();
    let found =
        section("All results", if all.complete { "plain" } else { "warning" }, note + ".", rows);
    [found]
        .into_iter()
        .chain(all.warnings.into_iter().filter(|_| thorough).map(warning_section))
        .collect()
}

fn claim_sections(answer: Answer) -> Vec<Section> {
    let (heading, tone) = match answer.verdict {
        Verdict::Failed => ("Failed", "failed"),
        Verdict::Undecided => ("Undecided", "warning"),
        _ => ("Passed", "passed"),
    };
    let warnings =
        answer.warnings.into_iter().filter(|it| it.message != answer.summary).map(warning_section);
    let warnings: Vec<Section> = warnings.collect();
    let mut sections = vec![section(heading, tone, answer.summary, Vec::new())];
    if !answer.details.is_empty() {
        let heading = if answer.verdict == Verdict::Undecided { "Why" } else { "Counterexample" };
        sections.push(section(heading, "plain", String::new(), answer.details));
    }
    sections.extend(warnings);
    sections
}
