//! Hover on conditions, functions, terms, queries and the language's own words.

use cn_syntax::{ItemKind, Keyword, Name, Node, NodeKind, Span, Spelling, Token, TokenKind};

use super::facts::describe_facts;
use super::item_context::ItemContext;
use super::markup::{Markup, Paragraph};
use super::normal_form::printed_normal_form;
use super::reserved_words::{meaning_of_keyword, meaning_of_word};
use super::selection::small_subject;
use super::symbols::how_to_type;
use crate::analysis::prepare_query;
use crate::answer::{Answer, Options};
use crate::budget::{Budget, Cancel};
use crate::diagnostic::Code;
use crate::library::LibraryFile;
use crate::query::{Query, Subject};
use crate::render::source_on_one_line;
use crate::syntax::{copy_exponent, written_sizes};
use crate::text::shortened;

const LONGEST_TERM: usize = 400;
const MOST_RESULTS: usize = 8;

/// What is under the cursor. It needs no workspace, so it can be worked out on any thread.
#[non_exhaustive]
pub struct Hover {
    /// What it is about.
    pub span: Span,
    blocks: Vec<Paragraph>,
    spelling: Spelling,
    work: Option<Work>,
    /// What the word itself means and how it is typed. These come last.
    notes: Vec<Paragraph>,
}

enum Work {
    Reduce(Subject),
    Answer(Query),
}

impl Hover {
    /// The text to show. A reduction gets only a small budget.
    pub fn text(&self, markup: Markup, cancel: &Cancel) -> String {
        let options = Options {
            budget: Budget::GLANCE,
            cancel: cancel.clone(),
            notation: self.spelling.into(),
            max_length: LONGEST_TERM,
            max_listed: MOST_RESULTS,
            threads: Some(1),
            ..Options::default()
        };
        let mut blocks = self.blocks.clone();
        match &self.work {
            None => {}
            Some(Work::Reduce(subject)) => match subject.reduce(&options) {
                Ok(reduction) => {
                    // A bound term that waits for a variable would stand there twice.
                    let binding = format!(" = {}", reduction.result);
                    if !matches!(&blocks[..], [Paragraph::Code(it)] if it.ends_with(&binding)) {
                        blocks.push(Paragraph::Code(reduction.result));
                    }
                    blocks.extend(
                        reduction
                            .value
                            .map(|value| Paragraph::Message(format!("Plain value: {value}"))),
                    );
                    blocks.extend(
                        reduction.warnings.into_iter().map(|it| Paragraph::Message(it.message)),
                    );
                }
                Err(reason) => blocks.push(Paragraph::Message(format!(
                    "No result within a hover's small budget ({reason}). Reduce the selection for \
                     a full run."
                ))),
            },
            Some(Work::Answer(query)) => {
                let answer = query.answer(&options);
                blocks.extend(describe_answer(&answer));
                let note = "A hover has only a small budget; the full run is under way.";
                blocks.extend(answer.lacks_budget.then(|| Paragraph::Message(note.to_owned())));
            }
        }
        blocks.extend(self.notes.iter().cloned());
        blocks.into_iter().map(|block| block.text(markup)).collect::<Vec<_>>().join("\n\n")
    }

    /// Whether [`Hover::text`] has to reduce something.
    pub fn needs_work(&self) -> bool {
        self.work.is_some()
    }
}

fn describe_answer(answer: &Answer) -> Vec<Paragraph> {
    let mut blocks = vec![Paragraph::Message(answer.summary.clone())];
    let obstacle = answer.warnings.iter().find(|it| it.code == Code::NotProved);
    blocks.extend(obstacle.map(|it| Paragraph::Message(it.message.clone())));
    for detail in obstacle.iter().flat_map(|it| &it.details).chain(&answer.details) {
        blocks.extend([
            Paragraph::Message(format!("{}:", detail.label)),
            Paragraph::Code(detail.term.clone()),
        ]);
    }
    blocks.extend(answer.results.iter().flatten().take(MOST_RESULTS).cloned().map(Paragraph::Code));
    blocks
}

pub(crate) fn hover(context: &ItemContext, offset: u32) -> Option<Hover> {
    let under = context.local(Span { start: offset, end: offset.saturating_add(1) });
    let token = context.item.code().find(|token| token.span.covers(under));
    let notes = token.map(|it| describe_word(context, it)).unwrap_or_default();
    let (span, blocks, work) = match describe(context, under, token) {
        Some(described) => described,
        None if notes.is_empty() => return None,
        None => (token?.span, Vec::new(), None),
    };
    let span = span.shifted(context.entry.start);
    Some(Hover { span, blocks, spelling: context.spelling, work, notes })
}

fn describe_word(context: &ItemContext, token: Token) -> Vec<Paragraph> {
    let word = context.item.slice(token.span);
    let is_size = token.kind == TokenKind::Suc
        && context
            .item
            .code()
            .any(|it| it.span < token.span && context.item.keyword(it) == Some(Keyword::Upto));
    let meaning =
        if is_size { meaning_of_keyword(Keyword::Upto) } else { meaning_of_word(token.kind, word) };
    let is_code = !matches!(token.kind, TokenKind::String | TokenKind::Unknown);
    let typing = is_code.then(|| how_to_type(word)).flatten();
    meaning.map(str::to_owned).into_iter().chain(typing).map(Paragraph::Message).collect()
}

fn describe(
    context: &ItemContext,
    under: Span,
    token: Option<Token>,
) -> Option<(Span, Vec<Paragraph>, Option<Work>)> {
    let item = context.item;
    let reduce = |node| small_subject(context.entry.item, node, &context.scope).map(Work::Reduce);
    let function = token
        .filter(|it| matches!(it.kind, TokenKind::Name | TokenKind::Operator))
        .and_then(|it| describe_function(context, Name::new(item.slice(it.span))));
    if let ItemKind::Library(name) = item.kind()
        && name.span.covers(under)
    {
        let names: Vec<String> =
            LibraryFile::named(name.value)?.functions().map(|it| format!("`{it}`")).collect();
        let message = format!("A file of the library. It brings in {}.", names.join(", "));
        return Some((name.span, vec![Paragraph::Message(message)], None));
    }
    let Some(node) = item.node_covering(under) else {
        let token = token?;
        return Some(
            match (function, item.kind(), context.scope.document.answer(context.entry.id)) {
                (Some(function), ..) if item.sides().next().is_none() => {
                    (token.span, function, None)
                }
                (_, ItemKind::Eval(term) | ItemKind::Let { term, .. }, _) => {
                    (item.span(), Vec::new(), Some(reduce(item.node(*term))?))
                }
                (_, _, Some(answer)) => (item.span(), describe_answer(answer), None),
                _ if item.is_query() => (
                    item.span(),
                    Vec::new(),
                    Some(Work::Answer(prepare_query(&context.scope, context.entry).ok()?)),
                ),
                _ => return None,
            },
        );
    };
    if let Some(whole) = node.whole_condition() {
        return Some((whole.span(), describe_condition(context, node, whole), None));
    }
    let binding = match node.kind() {
        NodeKind::Bound { binder, .. } => item.node(binder).parent(),
        NodeKind::Binder { .. } => node.parent(),
        NodeKind::Binding => Some(node),
        _ => None,
    };
    if let Some(binding) = binding {
        let source = format!("{} {}", Keyword::Where, source_on_one_line(binding));
        let source = Paragraph::Code(shortened(&source, LONGEST_TERM));
        return Some((node.span(), vec![source], reduce(binding.operand())));
    }
    let is_left_side = item.head().is_some_and(|(_, head)| head.contains(node));
    let work = if is_left_side { None } else { reduce(node) };
    Some(match (function, node.kind()) {
        (Some(function), NodeKind::Call(_)) => (node.token(), function, work),
        _ => (node.span(), Vec::new(), Some(work?)),
    })
}

fn describe_function(context: &ItemContext, name: Name) -> Option<Vec<Paragraph>> {
    let signature = context.scope.signature(name)?.spelled(context.spelling);
    let line =
        Paragraph::Code(format!("fun {} : {signature}", context.spelling.symbol(name.as_str())));
    Some(
        [line]
            .into_iter()
            .chain(context.scope.documentation(name).map(Paragraph::Documentation))
            .chain(describe_facts(context, name))
            .collect(),
    )
}

fn describe_condition(context: &ItemContext, part: Node, whole: Node) -> Vec<Paragraph> {
    let limit = context.scope.limit;
    let Some((size, text)) =
        printed_normal_form(whole, limit, context.spelling, LONGEST_TERM, false)
    else {
        return vec![Paragraph::Message("This condition is too large for a hover.".to_owned())];
    };
    let written = written_sizes(whole).pop().unwrap_or(0);
    let as_written =
        if written == size { String::new() } else { format!(" ({written} as written)") };
    let mut blocks = vec![
        Paragraph::Message("Normal form:".to_owned()),
        Paragraph::Code(text.text),
        Paragraph::Message(format!("Size {size}{as_written}, limit {limit}")),
    ];
    let mut symbol = part;
    while matches!(symbol.kind(), NodeKind::Raised(_)) {
        symbol = symbol.operand();
    }
    if matches!(symbol.kind(), NodeKind::Atom(_) | NodeKind::ConditionVariable(_)) {
        let letters = shortened(&copy_exponent(symbol), LONGEST_TERM);
        let letters = if letters.is_empty() { "empty".to_owned() } else { format!("`{letters}`") };
        blocks.push(Paragraph::Message(format!("Copy exponent of `{}`: {letters}", symbol.text())));
    }
    blocks
}
