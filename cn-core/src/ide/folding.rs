//! The nested parts of a text: what can be folded, and what a selection can grow to.

use cn_syntax::{File, Item, ItemKind, Name, Span};

use crate::analysis::defined_function;

/// Lines that an editor can fold away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// From 0.
    pub first_line: u32,
    /// From 0. This line is part of the fold.
    pub last_line: u32,
    /// What the lines hold.
    pub kind: FoldKind,
}

/// What the lines of a fold hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FoldKind {
    /// A run of comments.
    Comments,
    /// A run of imports.
    Imports,
    /// A run of one function's rules, or one item of several lines.
    Code,
}

/// The protocol nests these, and JSON parsers refuse deep nesting.
const MOST_ENCLOSING: usize = 40;

#[derive(PartialEq)]
enum Group {
    Function(Name),
    Imports,
}

fn group(item: &Item) -> Option<Group> {
    match item.kind() {
        ItemKind::Import(_) | ItemKind::Library(_) => Some(Group::Imports),
        _ => defined_function(item).map(|function| Group::Function(function.value)),
    }
}

/// The run of imports, or of one function's items, that starts or goes on at `index`.
fn run_around(file: &File, index: usize) -> std::ops::RangeInclusive<usize> {
    let own = group(&file.items()[index]);
    let belongs = |other: &usize| own.is_some() && group(&file.items()[*other]) == own;
    let first = (0..index).rev().take_while(belongs).last().unwrap_or(index);
    first..=(index + 1..file.items().len()).take_while(belongs).last().unwrap_or(index)
}

fn code_span(file: &File, items: &std::ops::RangeInclusive<usize>) -> Span {
    let span = |index: usize| file.items()[index].span().shifted(file.start_of(index));
    span(*items.start()).to(span(*items.end()))
}

/// Runs of comments, of imports and of one function's rules, and items of several lines.
pub fn folds(file: &File) -> Vec<Fold> {
    let line = |offset| file.line_at(offset).0;
    let fold =
        |span: Span, kind| Fold { first_line: line(span.start), last_line: line(span.end), kind };
    let (mut folds, mut next_run) = (Vec::new(), 0);
    for (index, item) in file.items().iter().enumerate() {
        let (mut current, mut end) = (file.first_line_of(index), 0);
        let comment_lines = item.comments_above().map(|comment| {
            let between = &item.text()[std::mem::replace(&mut end, comment.span.end as usize)
                ..comment.span.start as usize];
            current +=
                cn_syntax::lines(between).filter(|it| it.ends_with(['\n', '\r'])).count() as u32;
            current
        });
        folds.extend(comment_lines.collect::<Vec<_>>().chunk_by(|a, b| a + 1 == *b).map(|run| {
            Fold { first_line: run[0], last_line: run[run.len() - 1], kind: FoldKind::Comments }
        }));
        let mut items = index..=index;
        if index == next_run {
            items = run_around(file, index);
            next_run = items.end() + 1;
        }
        let kind =
            if group(item) == Some(Group::Imports) { FoldKind::Imports } else { FoldKind::Code };
        folds.push(fold(code_span(file, &items), kind));
    }
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds
}

/// The token at `offset` and then each larger part around it, up to the whole text.
pub fn enclosing_spans(file: &File, offset: u32) -> Vec<Span> {
    let mut spans = Vec::new();
    if let Some(index) = file.index_at(offset) {
        let (item, start) = (&file.items()[index], file.start_of(index));
        let cursor = Span::empty(offset - start);
        let token = item.tokens().iter().rfind(|it| it.span.covers(cursor)).map(|it| it.span);
        let nodes =
            item.node_covering(token.unwrap_or(cursor)).into_iter().flat_map(|it| it.ancestors());
        let local = token
            .into_iter()
            .chain(nodes.take(MOST_ENCLOSING).map(|it| it.span()))
            .chain([item.span()]);
        spans.extend(local.map(|span| span.shifted(start)));
        spans.push(code_span(file, &run_around(file, index)));
    }
    spans.push(Span { start: 0, end: file.end() });
    let mut inner = None;
    spans.retain(|&span| {
        let grows = span.covers(inner.unwrap_or(Span::empty(offset))) && inner != Some(span);
        inner = if grows { Some(span) } else { inner };
        grows
    });
    spans
}
