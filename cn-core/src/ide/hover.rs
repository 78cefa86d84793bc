//! Hover on conditions, functions, terms and queries.

use cn_syntax::{Name, Node, NodeKind, Span, Spelling, TokenKind};

use super::selection::subject;
use crate::algebra::{self, Formula, Simplifier};
use crate::analysis::Scope;
use crate::meter::Meter;
use crate::number::Value;
use crate::render::Printer;
use crate::syntax::{copy_letters, written_sizes};
use crate::text::shortened;
use crate::{Budget, Cancel, Notation, Options, Query, Subject, Warning, Workspace};

const LONGEST_TERM: usize = 400;

/// What is under the cursor. It needs no workspace, so it can be worked out on any thread.
pub struct Hover {
    pub span: Span,
    text: String,
    notation: Notation,
    work: Option<Work>,
}

enum Work {
    Reduce(Subject),
    Answer(Query),
}

fn fenced(code: &str) -> String {
    format!("```cn\n{code}\n```")
}

/// Keeps a user's text from being read as Markdown.
fn escaped(text: &str) -> String {
    text.chars()
        .flat_map(|character| {
            "\\`*_[]<>#|~&!".contains(character).then_some('\\').into_iter().chain([character])
        })
        .collect()
}

fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

impl Hover {
    /// The text to show. A reduction gets only a small budget.
    pub fn markdown(&self, cancel: &Cancel) -> String {
        let options = Options {
            budget: Budget::GLANCE,
            cancel: cancel.clone(),
            notation: self.notation,
            max_length: LONGEST_TERM,
            max_listed: 8,
            threads: Some(1),
            ..Options::default()
        };
        let with_notes = |first: Vec<String>, warnings: &[Warning]| {
            paragraphs(first.into_iter().chain(warnings.iter().map(|it| it.message.clone())))
        };
        let worked_out = match &self.work {
            None => String::new(),
            Some(Work::Reduce(subject)) => match subject.reduce(&options) {
                Ok(reduction) => {
                    let value = reduction
                        .value
                        .map_or(String::new(), |value| format!("Plain value: {value}"));
                    with_notes(vec![fenced(&reduction.result), value], &reduction.warnings)
                }
                Err(reason) => format!(
                    "No result within a hover's small budget ({reason}). Reduce the selection for a full run."
                ),
            },
            Some(Work::Answer(query)) => {
                let answer = query.answer(&options);
                let details = answer
                    .details
                    .iter()
                    .map(|it| format!("{}:\n{}", escaped(&it.label), fenced(&it.term)));
                let results = answer.results.iter().flatten().map(|it| fenced(it));
                let note = answer.lacks_budget.then(|| {
                    "A hover has only a small budget; the diagnostics show the full run.".to_owned()
                });
                paragraphs(
                    [answer.summary.clone()].into_iter().chain(details).chain(results).chain(note),
                )
            }
        };
        paragraphs([self.text.clone(), worked_out])
    }
}

impl Workspace {
    pub fn hover(&self, key: &str, offset: u32) -> Option<Hover> {
        let (file, scope) = self.file(key).zip(self.scope(key))?;
        let index = file.index_at(offset)?;
        let (item, start) = (&file.items()[index], file.start_of(index));
        let under = Span { start: offset - start, end: (offset - start).saturating_add(1) };
        let notation = Spelling::of(item).into();
        let hover = |span: Span, text, work| {
            Some(Hover { span: span.shifted(start), text, notation, work })
        };
        let reduce = |node| subject(item, node, scope).ok().map(Work::Reduce);
        let token = item.code().find(|token| token.span.covers(under));
        let function = token
            .filter(|it| matches!(it.kind, TokenKind::Name | TokenKind::Operator))
            .and_then(|it| describe_function(Name::new(item.slice(it.span)), scope));

        let Some(node) = item.node_covering(under) else {
            let token = token?;
            return match (function, item.kind()) {
                (Some(function), _) if item.sides().next().is_none() => {
                    hover(token.span, function, None)
                }
                (_, cn_syntax::ItemKind::Eval(term) | cn_syntax::ItemKind::Let { term, .. }) => {
                    hover(item.span(), String::new(), Some(reduce(item.node(*term))?))
                }
                _ => {
                    let (_, query) = self
                        .queries(key)
                        .into_iter()
                        .find(|(span, _)| *span == item.span().shifted(start))?;
                    hover(item.span(), String::new(), Some(Work::Answer(query.ok()?)))
                }
            };
        };
        if let Some(whole) = node.whole_condition() {
            return hover(
                whole.span(),
                describe_condition(node, whole, scope.limit, notation),
                None,
            );
        }
        let is_left_side = item.head().is_some_and(|(_, head)| head.contains(node));
        let work = reduce(node).filter(|_| !is_left_side);
        match function.filter(|_| matches!(node.kind(), NodeKind::Call(_))) {
            Some(function) => hover(node.token(), function, work),
            None => hover(node.span(), String::new(), Some(work?)),
        }
    }
}

fn describe_function(name: Name, scope: &Scope) -> Option<String> {
    let definition = scope.functions.get(&name)?;

    Some(paragraphs([
        fenced(&format!("fun {name} : {}", definition.signature)),
        escaped(definition.documentation.as_deref().unwrap_or_default()),
    ]))
}

fn describe_condition(part: Node, whole: Node, limit: u32, notation: Notation) -> String {
    let normal_form = algebra::scoped(|| {
        let mut meter = Meter::new(Budget::GLANCE, &Cancel::default());
        let placed = Formula::compile(whole, &mut |_| None)
            .evaluate(&[], &mut Simplifier::default(), &mut meter)
            .ok()?;
        Some((
            placed.size(limit),
            Printer::new(notation, limit, LONGEST_TERM)
                .print(&Value::Condition(Box::new(placed)))
                .text,
        ))
    });
    let Some((size, text)) = normal_form else {
        return "This condition is too large for a hover.".to_owned();
    };
    let written = written_sizes(whole).pop().unwrap_or(0);
    let as_written =
        if written == size { String::new() } else { format!(" ({written} as written)") };
    let mut symbol = part;
    while matches!(symbol.kind(), NodeKind::Raised(_)) {
        symbol = symbol.operand();
    }
    let exponent = matches!(symbol.kind(), NodeKind::Atom(_) | NodeKind::ConditionVariable(_))
        .then(|| {
            let letters: String = symbol
                .ancestors()
                .zip(symbol.ancestors().skip(1))
                .flat_map(|(child, parent)| copy_letters(parent, child))
                .collect();
            let letters = if letters.is_empty() {
                "empty".to_owned()
            } else {
                format!("`{}`", shortened(&letters, LONGEST_TERM))
            };
            format!("Copy exponent of `{}`: {letters}", symbol.text())
        });
    paragraphs([
        format!("Normal form:\n{}", fenced(&text)),
        format!("Size {size}{as_written}, limit {limit}"),
        exponent.unwrap_or_default(),
    ])
}
