//! Hover on conditions, functions, terms, queries and the language's own words.

use cn_syntax::{ItemKind, Name, Node, NodeKind, Span, Spelling, Token, TokenKind};

use super::selection::small_subject;
use super::site::Site;
use super::{reserved_words, symbols};
use crate::algebra::{self, Formula, Simplifier};
use crate::meter::Meter;
use crate::number::Value;
use crate::render::{Printer, Text};
use crate::syntax::{copy_exponent, written_sizes};
use crate::text::shortened;
use crate::{Answer, Budget, Cancel, Options, Query, Subject, Workspace};

const LONGEST_TERM: usize = 400;
const MOST_RESULTS: usize = 8;

/// What is under the cursor. It needs no workspace, so it can be worked out on any thread.
#[non_exhaustive]
pub struct Hover {
    pub span: Span,
    blocks: Vec<Block>,
    spelling: Spelling,
    work: Option<Work>,
    /// What the word itself means and how it is typed. These come last.
    notes: Vec<Block>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    Markdown,
    PlainText,
}

#[derive(Clone)]
enum Block {
    Code(String),
    /// Our own words, with code between backticks.
    Message(String),
    /// A user's words.
    Documentation(String),
}

enum Work {
    Reduce(Subject),
    Answer(Query),
}

/// Keeps text from being read as Markdown.
fn escaped(text: &str) -> String {
    let escape = |character| "\\`*_[]<>#|~&!".contains(character).then_some('\\');
    text.chars().flat_map(|character| escape(character).into_iter().chain([character])).collect()
}

impl Block {
    fn text(self, markup: Markup) -> String {
        match (self, markup) {
            (
                Self::Code(text) | Self::Message(text) | Self::Documentation(text),
                Markup::PlainText,
            ) => text,
            (Self::Code(code), _) => format!("```cn\n{code}\n```"),
            (Self::Documentation(text), _) => escaped(&text),
            (Self::Message(text), _) => {
                let parts = text.split('`').zip([false, true].into_iter().cycle());
                let parts = parts
                    .map(|(part, is_code)| if is_code { part.to_owned() } else { escaped(part) });
                parts.collect::<Vec<_>>().join("`")
            }
        }
    }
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
                    blocks.push(Block::Code(reduction.result));
                    blocks.extend(reduction.value.map(|value| Block::Message(format!("Plain value: {value}"))));
                    blocks.extend(reduction.warnings.into_iter().map(|it| Block::Message(it.message)));
                }
                Err(reason) => blocks.push(Block::Message(format!(
                    "No result within a hover's small budget ({reason}). Reduce the selection for a full run."
                ))),
            },
            Some(Work::Answer(query)) => {
                let answer = query.answer(&options);
                blocks.extend(describe_answer(&answer));
                let note = "A hover has only a small budget; the full run is under way.";
                blocks.extend(answer.lacks_budget.then(|| Block::Message(note.to_owned())));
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

fn describe_answer(answer: &Answer) -> Vec<Block> {
    let mut blocks = vec![Block::Message(answer.summary.clone())];
    for detail in &answer.details {
        blocks.extend([
            Block::Message(format!("{}:", detail.label)),
            Block::Code(detail.term.clone()),
        ]);
    }
    blocks.extend(answer.results.iter().flatten().take(MOST_RESULTS).cloned().map(Block::Code));
    blocks
}

impl Workspace {
    pub fn hover(&self, key: &str, offset: u32) -> Option<Hover> {
        let site = self.site(key, offset)?;
        let under = site.local(Span { start: offset, end: offset.saturating_add(1) });
        let token = site.item.code().find(|token| token.span.covers(under));
        let notes = token.map(|it| site.describe_word(it)).unwrap_or_default();
        let word_alone = || Some((token?.span, Vec::new(), None)).filter(|_| !notes.is_empty());
        let (span, blocks, work) = site.hover(under, token).or_else(word_alone)?;
        let span = span.shifted(site.entry.start);
        Some(Hover { span, blocks, spelling: site.spelling, work, notes })
    }
}

impl Site<'_> {
    fn describe_word(&self, token: Token) -> Vec<Block> {
        let word = self.item.slice(token.span);
        let is_size = token.kind == TokenKind::Suc
            && self
                .item
                .code()
                .any(|it| it.span < token.span && self.item.slice(it.span) == "upto");
        let meaning = if is_size {
            Some(reserved_words::UPTO)
        } else {
            reserved_words::meaning(token.kind, word)
        };
        let is_code = !matches!(token.kind, TokenKind::String | TokenKind::Unknown);
        let typing = is_code.then(|| symbols::how_to_type(word)).flatten();
        meaning.map(str::to_owned).into_iter().chain(typing).map(Block::Message).collect()
    }

    fn hover(&self, under: Span, token: Option<Token>) -> Option<(Span, Vec<Block>, Option<Work>)> {
        let item = self.item;
        let reduce = |node| small_subject(self.entry.item, node, &self.scope).map(Work::Reduce);
        let function = token
            .filter(|it| matches!(it.kind, TokenKind::Name | TokenKind::Operator))
            .and_then(|it| self.describe_function(Name::new(item.slice(it.span))));
        let Some(node) = item.node_covering(under) else {
            let token = token?;
            return Some(
                match (function, item.kind(), self.scope.document.answer(self.entry.id)) {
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
                        Some(Work::Answer(self.scope.query(self.entry).ok()?)),
                    ),
                    _ => return None,
                },
            );
        };
        if let Some(whole) = node.whole_condition() {
            return Some((whole.span(), self.describe_condition(node, whole), None));
        }
        let is_left_side = item.head().is_some_and(|(_, head)| head.contains(node));
        let work = if is_left_side { None } else { reduce(node) };
        Some(match function.filter(|_| matches!(node.kind(), NodeKind::Call(_))) {
            Some(function) => (node.token(), function, work),
            None => (node.span(), Vec::new(), Some(work?)),
        })
    }

    fn describe_function(&self, name: Name) -> Option<Vec<Block>> {
        let signature = self.scope.signature(name)?.spelled(self.spelling);
        let line =
            Block::Code(format!("fun {} : {signature}", self.spelling.symbol(name.as_str())));
        Some(
            [line]
                .into_iter()
                .chain(self.scope.documentation(name).map(Block::Documentation))
                .collect(),
        )
    }

    fn describe_condition(&self, part: Node, whole: Node) -> Vec<Block> {
        let limit = self.scope.limit;
        let Some((size, text)) = normal_form(whole, limit, self.spelling, LONGEST_TERM, false)
        else {
            return vec![Block::Message("This condition is too large for a hover.".to_owned())];
        };
        let written = written_sizes(whole).pop().unwrap_or(0);
        let as_written =
            if written == size { String::new() } else { format!(" ({written} as written)") };
        let mut blocks = vec![
            Block::Message("Normal form:".to_owned()),
            Block::Code(text.text),
            Block::Message(format!("Size {size}{as_written}, limit {limit}")),
        ];
        let mut symbol = part;
        while matches!(symbol.kind(), NodeKind::Raised(_)) {
            symbol = symbol.operand();
        }
        if matches!(symbol.kind(), NodeKind::Atom(_) | NodeKind::ConditionVariable(_)) {
            let letters = shortened(&copy_exponent(symbol), LONGEST_TERM);
            let letters =
                if letters.is_empty() { "empty".to_owned() } else { format!("`{letters}`") };
            blocks.push(Block::Message(format!("Copy exponent of `{}`: {letters}", symbol.text())));
        }
        blocks
    }
}

/// The size and the text of a condition's normal form; on a constructor, wrapped to size 1.
pub(super) fn normal_form(
    whole: Node,
    limit: u32,
    spelling: Spelling,
    max_length: usize,
    is_on_constructor: bool,
) -> Option<(usize, Text)> {
    algebra::scoped(|| {
        let meter = &mut Meter::new(Budget::GLANCE, &Cancel::default());
        let formula = Formula::compile(whole, &mut |_| None);
        let mut placed = formula.evaluate(&[], &mut Simplifier::default(), meter).ok()?;
        if is_on_constructor {
            placed.depth = placed.condition.brackets_needed(limit);
        }
        let printer = Printer::new(spelling.into(), limit, max_length);
        Some((placed.size(limit), printer.print(&Value::Condition(Box::new(placed)))))
    })
}
