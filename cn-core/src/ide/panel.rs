//! What a side panel shows for the cursor. The editors only draw it.

use cn_syntax::{ItemKind, Name, Span, Spelling};
use serde::Serialize;

use super::selection::subject;
use super::site::Site;
use crate::render::source_on_one_line;
use crate::text::{count, shortened};
use crate::{
    AllResults, Answer, Budget, Code, Detail, Diagnostic, Options, Query, Severity, Subject,
    Verdict, Warning, Workspace,
};

const LONGEST_TITLE: usize = 200;
const MOST_DIAGNOSTICS: usize = 10;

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
    /// Whether it shows a claim's counterexample.
    pub refuted: bool,
}

impl Panel {
    pub(super) fn new(title: String, sections: Vec<Section>) -> Self {
        Self { title, sections, picture: None, traceable: false, refuted: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Section {
    pub heading: String,
    /// `plain`, `passed`, `failed` or `warning`.
    pub tone: &'static str,
    /// Sentences, one a line, with code between backticks. It may be empty.
    pub note: String,
    pub rows: Vec<Detail>,
    /// The code, if this is a diagnostic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<Code>,
}

/// What the cursor is on. It needs no workspace, so it can be worked out on any thread.
pub struct Inspection {
    pub span: Span,
    pub spelling: Spelling,
    title: String,
    /// The static ones of the item.
    diagnostics: Vec<Diagnostic>,
    topic: Topic,
}

enum Topic {
    Condition(Subject),
    Term(Subject),
    Claim(Query),
    Answered(Box<Answer>),
    /// What needs no reduction.
    Described(Vec<Section>),
}

impl Workspace {
    /// `None` where there is no term, condition, query or diagnostic.
    pub fn inspect(&self, key: &str, selection: Span) -> Option<Inspection> {
        let site = self.site(key, selection.start)?;
        let mut diagnostics = site.scope.diagnostics_of(site.entry);
        diagnostics.truncate(MOST_DIAGNOSTICS);
        // The comments and blank lines above an item are not the item.
        if selection.end < site.entry.span().start {
            diagnostics.retain(|it| it.span.touches(selection));
        }
        let has_error = diagnostics.iter().any(Diagnostic::is_error);
        // A part that is selected on purpose may be sound, whatever the rest is.
        let is_spoilt = has_error && (selection.is_empty() || !self.can_select(key, selection));
        let only_diagnostics =
            || (!diagnostics.is_empty()).then(|| site.whole(Topic::Described(Vec::new())));
        let (span, title, topic) = (!is_spoilt)
            .then(|| self.topic(&site, selection))
            .flatten()
            .or_else(only_diagnostics)?;
        let title = shortened(&title, LONGEST_TITLE);
        Some(Inspection { span, spelling: site.spelling, title, diagnostics, topic })
    }

    /// With its span and its title.
    fn topic(&self, site: &Site, selection: Span) -> Option<(Span, String, Topic)> {
        let is_on_code = site.entry.span().start <= selection.start;
        // A symbol under one exponent is its own normal form, so the term around it is of more interest.
        let condition =
            site.item.node_covering(site.local(selection)).and_then(|it| it.whole_condition());
        let condition = condition.filter(|it| selection.is_empty() && it.subtree().len() > 2);
        let selected = self.selected_node(&site.scope.document.key, selection);
        let (entry, node) = match (condition, site.item.kind(), selected) {
            (Some(condition), ..) => (site.entry, condition),
            (_, ItemKind::Claim { .. }, selected) if selection.is_empty() || selected.is_err() => {
                return is_on_code.then(|| {
                    site.whole(match site.scope.document.answer(site.entry.id) {
                        Some(answer) => Topic::Answered(Box::new(answer.clone())),
                        None => site.scope.query(site.entry).map_or_else(no_answer, Topic::Claim),
                    })
                });
            }
            (.., Err(_)) if is_on_code && site.entry.span().end >= selection.end => {
                let (function, _) = site.item.head()?;
                return Some(site.whole(Topic::Described(vec![site.describe_rule(function)])));
            }
            (.., selected) => selected.ok()?,
        };
        if let Some((function, left)) = site.item.head()
            && entry.id == site.entry.id
            && left.contains(node)
        {
            return Some(site.whole(Topic::Described(vec![site.describe_rule(function)])));
        }
        let topic = match subject(entry.item, node, &site.scope) {
            Ok(subject) if node.kind().is_condition() => Topic::Condition(subject),
            Ok(subject) => Topic::Term(subject),
            Err(mut faults) => no_answer(faults.swap_remove(0).message),
        };
        Some((node.span().shifted(entry.start), source_on_one_line(node), topic))
    }
}

impl Site<'_> {
    fn whole(&self, topic: Topic) -> (Span, String, Topic) {
        (self.entry.span(), self.item.code_on_one_line(self.item.span()), topic)
    }

    /// A left side is a pattern, and has no result.
    fn describe_rule(&self, function: Name) -> Section {
        let rules = self.scope.document.definitions(function).filter(|it| it.item.head().is_some());
        let rules: Vec<_> = rules.map(|it| it.id).collect();
        let number = rules.partition_point(|id| *id <= self.entry.id);
        let heading = format!("Rule {number} of {}", rules.len());
        let note = "The left side is a pattern. The right side, or a query, shows a result.";
        let declaration = self.declaration_line(function).map(|line| row("", line));
        section(&heading, "plain", note.to_owned(), Vec::from_iter(declaration))
    }
}

fn no_answer(cause: String) -> Topic {
    Topic::Described(vec![section("No answer", "warning", cause, Vec::new())])
}

pub(super) fn section(
    heading: &str,
    tone: &'static str,
    note: String,
    rows: Vec<Detail>,
) -> Section {
    Section { heading: heading.to_owned(), tone, note, rows, code: None }
}

pub(super) fn row(label: impl Into<String>, term: String) -> Detail {
    Detail { label: label.into(), term, marks: Vec::new() }
}

pub(super) fn diagnostic_section(diagnostic: Diagnostic) -> Section {
    let Diagnostic { code, mut message, help, details, .. } = diagnostic;
    let tone = match code.severity() {
        Severity::Error => "failed",
        Severity::Warning => "warning",
        Severity::Hint => "plain",
    };
    message.extend(help.map(|help| format!("\nhelp: {help}")));
    Section { code: Some(code), ..section(code.as_str(), tone, message, details) }
}

fn warning_section(Warning { code, message, details }: Warning) -> Section {
    Section { code: Some(code), ..section(code.as_str(), "warning", message, details) }
}

impl Inspection {
    /// Diagnostics come first. If it is `thorough`, the search for all results gets the whole budget,
    /// and comes next.
    pub fn panel(&self, options: &Options, with_picture: bool, thorough: bool) -> Panel {
        let diagnostics = self.diagnostics.iter().cloned().map(diagnostic_section);
        let mut panel = Panel::new(self.title.clone(), diagnostics.collect());
        panel.traceable = matches!(self.topic, Topic::Condition(_) | Topic::Term(_));
        let mut of_claim = |answer: Answer| {
            panel.refuted = answer.counterexample.is_some();
            claim_sections(answer)
        };
        let sections = match &self.topic {
            Topic::Claim(query) => of_claim(query.answer(options)),
            Topic::Answered(answer) => of_claim((**answer).clone()),
            Topic::Described(sections) => sections.clone(),
            Topic::Condition(subject) => condition_sections(subject, options),
            Topic::Term(subject) => {
                let one = result_sections(subject, options);
                if with_picture && one[0].tone == "plain" {
                    panel.picture = subject.picture(options).ok().map(|it| it.result);
                }
                let budget = if thorough { options.budget } else { Budget::GLANCE.enlarged() };
                let all = subject.all_results(&Options { budget, ..options.clone() });
                let all = search_sections(all, thorough);
                let mut both = if thorough { [all, one] } else { [one, all] }.concat();
                both.sort_by_key(|section| section.code.is_none());
                both.dedup();
                both
            }
        };
        panel.sections.extend(sections);
        panel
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
    // A call that no rule can match would have its warning.
    if all.complete && all.count == 0 && all.stuck > 0 && all.warnings.is_empty() {
        let note = "A call waits for the value of a variable. Results come with ground numbers, \
                    such as `x[2]`.";
        return vec![section("All results", "plain", note.to_owned(), Vec::new())];
    }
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
