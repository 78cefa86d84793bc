//! Finds what the cursor is on, and fills the panel for it.

use cn_syntax::{ItemKind, Name, Span, Spelling};

use super::item_context::ItemContext;
use super::panel::{
    Panel, Section, Tone, claim_sections, condition_sections, diagnostic_section, result_sections,
    row, search_sections, section,
};
use super::refactorings::declaration_line;
use super::selection::{can_select, selected_node, subject};
use crate::analysis::{diagnostics_of_item, prepare_query};
use crate::answer::{Answer, Options};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::query::{Query, Subject};
use crate::render::source_on_one_line;
use crate::text::shortened;

const LONGEST_TITLE: usize = 200;

const MOST_DIAGNOSTICS: usize = 10;

/// What the cursor is on. It needs no workspace, so it can be worked out on any thread.
pub struct Inspection {
    /// What it is about.
    pub span: Span,
    /// The spelling that suits its place.
    pub spelling: Spelling,
    title: String,
    /// The item's static diagnostics.
    diagnostics: Vec<Diagnostic>,
    topic: Topic,
}

enum Topic {
    Condition(Subject),
    Term(Subject),
    /// With its answer and the budget of that, if they are known.
    Claim(Query, Option<Box<(Answer, Budget)>>),
    /// What needs no reduction.
    Described(Vec<Section>),
}

/// `None` where there is no term, condition, query or diagnostic.
pub(crate) fn inspect(context: &ItemContext, selection: Span) -> Option<Inspection> {
    let diagnostics = diagnostics_of_item(&context.scope, context.entry);
    let mut diagnostics: Vec<Diagnostic> = diagnostics.take(MOST_DIAGNOSTICS).collect();
    // The comments and blank lines above an item are not the item.
    if selection.end < context.entry.span().start {
        diagnostics.retain(|it| it.span.touches(selection));
    }
    let has_error = diagnostics.iter().any(Diagnostic::is_error);
    // A part that is selected on purpose may be free of errors, even if the item is not.
    let is_spoilt = has_error && (selection.is_empty() || !can_select(&context.scope, selection));
    let only_diagnostics =
        || (!diagnostics.is_empty()).then(|| whole_item(context, Topic::Described(Vec::new())));
    let (span, title, topic) =
        (!is_spoilt).then(|| topic(context, selection)).flatten().or_else(only_diagnostics)?;
    let title = shortened(&title, LONGEST_TITLE);
    Some(Inspection { span, spelling: context.spelling, title, diagnostics, topic })
}

/// What the selection is about, with the span and the title of that.
fn topic(context: &ItemContext, selection: Span) -> Option<(Span, String, Topic)> {
    let is_on_code = context.entry.span().start <= selection.start;
    // A lone symbol is its own normal form, so the term around it is of more interest.
    let condition =
        context.item.node_covering(context.local(selection)).and_then(|it| it.whole_condition());
    let condition = condition.filter(|it| selection.is_empty() && it.subtree().len() > 2);
    let selected = selected_node(context.scope.document, selection);
    let (entry, node) = match (condition, context.item.kind(), selected) {
        (Some(condition), ..) => (context.entry, condition),
        (_, ItemKind::Claim { .. }, selected) if selection.is_empty() || selected.is_err() => {
            return is_on_code.then(|| {
                whole_item(
                    context,
                    match prepare_query(&context.scope, context.entry) {
                        Ok(query) => {
                            let known = context.scope.document.answers.current(query.id);
                            Topic::Claim(
                                query,
                                known.map(|it| Box::new((it.answer.clone(), it.budget))),
                            )
                        }
                        Err(obstacle) => no_answer(obstacle.to_string()),
                    },
                )
            });
        }
        (.., Err(_)) if is_on_code && context.entry.span().end >= selection.end => {
            let (function, _) = context.item.head()?;
            return Some(whole_item(
                context,
                Topic::Described(vec![describe_rule(context, function)]),
            ));
        }
        (.., selected) => selected.ok()?,
    };
    if let Some((function, left)) = context.item.head()
        && entry.id == context.entry.id
        && left.contains(node)
    {
        return Some(whole_item(context, Topic::Described(vec![describe_rule(context, function)])));
    }
    let topic = match subject(entry.item, node, &context.scope) {
        Ok(subject) if node.kind().is_condition() => Topic::Condition(subject),
        Ok(subject) => Topic::Term(subject),
        Err(mut faults) => no_answer(faults.swap_remove(0).message),
    };
    Some((node.span().shifted(entry.start), source_on_one_line(node), topic))
}

fn whole_item(context: &ItemContext, topic: Topic) -> (Span, String, Topic) {
    (context.entry.span(), context.item.code_on_one_line(context.item.span()), topic)
}

/// A left side is a pattern, and has no result.
fn describe_rule(context: &ItemContext, function: Name) -> Section {
    let rules = context.scope.document.definitions(function).filter(|it| it.item.head().is_some());
    let rules: Vec<_> = rules.map(|it| it.id).collect();
    let number = rules.partition_point(|id| *id <= context.entry.id);
    let heading = format!("Rule {number} of {}", rules.len());
    let note = "The left side is a pattern. The right side, or a query, shows a result.";
    let declaration = declaration_line(context, function).map(|line| row("", line));
    section(&heading, Tone::Plain, note.to_owned(), Vec::from_iter(declaration))
}

fn no_answer(cause: String) -> Topic {
    Topic::Described(vec![section("No answer", Tone::Warning, cause, Vec::new())])
}

impl Inspection {
    /// Does the reductions, and gives the panel. Diagnostics come first. If it is `thorough`, the
    /// search for all results gets the whole budget, and stands before the one result.
    pub fn panel(&self, options: &Options, with_picture: bool, thorough: bool) -> Panel {
        let diagnostics = self.diagnostics.iter().cloned().map(diagnostic_section);
        let mut panel = Panel::new(self.title.clone(), diagnostics.collect());
        panel.traceable = matches!(self.topic, Topic::Condition(_) | Topic::Term(_));
        let mut of_claim = |answer: Answer| {
            panel.refuted = answer.counterexample.is_some();
            panel.proved = answer.proof.is_some();
            claim_sections(answer)
        };
        let sections = match &self.topic {
            Topic::Claim(query, None) => of_claim(query.answer(options)),
            Topic::Claim(query, Some(known)) => {
                let (answer, budget) = &**known;
                let options = &Options { budget: *budget, ..options.clone() };
                let proof = (answer.proved == Some(true)).then(|| query.proof(options).ok());
                of_claim(Answer { proof: proof.flatten(), ..answer.clone() })
            }
            Topic::Described(sections) => sections.clone(),
            Topic::Condition(subject) => condition_sections(subject, options),
            Topic::Term(subject) => {
                let reduction = subject.reduce(options);
                if with_picture && reduction.is_ok() {
                    panel.picture = subject.picture(options).ok().map(|it| it.result);
                }
                let one = result_sections(reduction);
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
