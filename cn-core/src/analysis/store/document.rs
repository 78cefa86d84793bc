//! One file, with all that is known about it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use cn_syntax::{File, Item, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::{Answers, Obstacle};
use super::changes::Pending;
use super::findings::Findings;
use super::header::Header;
use super::index::Index;
use super::item_summary::ItemSummary;
use super::lets::Let;
use super::widths::Widths;
use crate::answer::Answer;
use crate::diagnostic::Code;
use crate::item_id::ItemId;
use crate::program::CallGraph;
use crate::query::Surveyed;

/// An edit of more items than this is quicker to index from scratch.
const MOST_ITEMS_INDEXED_SINGLY: usize = 500;

/// The files of an analysis, by key.
pub(crate) type Documents = BTreeMap<String, Box<Document>>;

pub(crate) struct Document {
    pub key: Arc<str>,
    pub file: File,
    /// Why there is no text.
    pub(crate) unreadable: Option<String>,
    /// One for each item.
    pub(crate) ids: Vec<ItemId>,
    #[allow(clippy::vec_box, reason = "a new item shifts all the later ones")]
    summaries: Vec<Box<ItemSummary>>,
    pub index: Index,
    pub(crate) pending: Pending,
    pub header: Header,
    pub let_names: Arc<FxHashSet<Name>>,
    pub(crate) lets: FxHashMap<Name, Let>,
    /// This and the call graph span the file, so they are worked out only when something asks.
    pub(crate) widths: OnceLock<Widths>,
    pub(crate) call_graph: OnceLock<CallGraph>,
    /// Whether a tuple was in sight at the last update.
    pub(crate) saw_tuples: bool,
    pub(crate) last_edited: Option<ItemId>,
    pub(crate) findings: Findings,
    pub(crate) answers: Answers,
    /// Of its own and imported functions. They may be outdated, so read them by `current_facts`.
    pub(crate) facts: FxHashMap<Name, Surveyed>,
}

/// An item in its file.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub id: ItemId,
    pub item: &'a Arc<Item>,
    pub summary: &'a ItemSummary,
    /// The offset of the item's text.
    pub start: u32,
}

impl Entry<'_> {
    /// The span of the item's code, in the file.
    pub(crate) fn span(&self) -> Span {
        self.item.span().shifted(self.start)
    }
}

impl Document {
    pub(crate) fn new(key: &str, text: Result<&str, &String>) -> Self {
        let file = File::parse(text.unwrap_or_default());
        let mut document = Self {
            key: key.into(),
            summaries: file.items().iter().map(|item| Box::new(ItemSummary::of(item))).collect(),
            file,
            unreadable: text.err().cloned(),
            ids: Vec::new(),
            index: Index::default(),
            pending: Pending::default(),
            header: Header::default(),
            lets: FxHashMap::default(),
            let_names: Arc::default(),
            widths: OnceLock::new(),
            call_graph: OnceLock::new(),
            saw_tuples: false,
            last_edited: None,
            findings: Findings::default(),
            answers: Answers::default(),
            facts: FxHashMap::default(),
        };
        document.index_from_scratch();
        document
    }

    fn index_from_scratch(&mut self) {
        self.ids = ItemId::spread(self.summaries.len()).collect();
        (self.index, self.findings, self.answers) = Default::default();
        self.ids
            .iter()
            .zip(&self.summaries)
            .for_each(|(&id, summary)| self.index.set(id, summary, true));
        self.pending =
            Pending { is_edited: true, everything: true, header: true, ..Pending::default() };
    }

    pub(crate) fn edit(&mut self, range: Range<usize>, replacement: &str) {
        let lines = |file: &File| file.first_line_of(file.items().len());
        let lines_before = lines(&self.file);
        let change = self.file.edit(range, replacement);
        let (old, new) = (
            change.index..change.index + change.removed.len(),
            change.index..change.index + change.inserted,
        );
        self.pending.is_edited = true;
        self.pending.lines |= lines(&self.file) != lines_before || old.len().max(new.len()) > 1;
        let summary =
            self.file.items()[new.clone()].iter().map(|item| Box::new(ItemSummary::of(item)));
        let removed: Vec<_> = self.summaries.splice(old.clone(), summary).collect();

        let (before, after) = (self.ids[..old.start].last(), self.ids.get(old.end));
        let ids = if old.len() == new.len() {
            Some(self.ids[old.clone()].to_vec())
        } else {
            ItemId::between(before.copied(), after.copied(), new.len())
        };
        let ids = match ids {
            Some(ids) if old.len() + new.len() <= MOST_ITEMS_INDEXED_SINGLY => ids,
            _ => return self.index_from_scratch(),
        };
        self.last_edited = ids.first().or(before).copied();
        for (id, summary) in self.ids.splice(old, ids).zip(removed) {
            self.index.set(id, &summary, false);
            self.pending.note(id, &summary);
            self.findings.remove(id);
        }
        for (&id, summary) in self.ids[new.clone()].iter().zip(&self.summaries[new]) {
            self.index.set(id, summary, true);
            self.pending.note(id, summary);
        }
    }

    pub(crate) fn at_index(&self, index: usize) -> Entry<'_> {
        let (item, start) = (&self.file.items()[index], self.file.start_of(index));
        Entry { id: self.ids[index], item, summary: &self.summaries[index], start }
    }

    pub(crate) fn all_entries(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.ids.len()).map(|index| self.at_index(index))
    }

    pub(crate) fn entry(&self, id: ItemId) -> Option<Entry<'_>> {
        self.ids.binary_search(&id).ok().map(|index| self.at_index(index))
    }

    pub(crate) fn entries<'a>(&'a self, ids: &'a [ItemId]) -> impl Iterator<Item = Entry<'a>> {
        ids.iter().filter_map(|&id| self.entry(id))
    }

    /// The item whose text holds `offset`; past the end, the last.
    pub(crate) fn at_offset(&self, offset: u32) -> Option<Entry<'_>> {
        self.file.index_at(offset).map(|index| self.at_index(index))
    }

    /// The items whose text touches `span`.
    pub(crate) fn touching(&self, span: Span) -> impl Iterator<Item = Entry<'_>> {
        let first = self.file.index_at(span.start.saturating_sub(1));
        let ends = first.zip(self.file.index_at(span.end));
        ends.into_iter().flat_map(|(first, last)| first..=last).map(|index| self.at_index(index))
    }

    /// The items that have a static diagnostic with one of the codes.
    pub(crate) fn with_codes(&self, codes: &[Code]) -> impl Iterator<Item = Entry<'_>> {
        self.findings.items_with(codes).into_iter().filter_map(|id| self.entry(id))
    }

    /// The rules and `fun` lines that this file has for a function.
    pub(crate) fn definitions(&self, name: Name) -> impl Iterator<Item = Entry<'_>> {
        self.index.functions.get(&name).into_iter().flat_map(|it| self.entries(&it.items))
    }

    /// Whether the item has an error of its own.
    pub(crate) fn has_error(&self, id: ItemId) -> bool {
        self.findings.has_error(id)
    }

    /// Why a query does not run, as far as that is known.
    pub(crate) fn obstacle(&self, id: ItemId) -> Option<&Obstacle> {
        if self.has_error(id) { Some(&Obstacle::OwnError) } else { self.answers.obstacles.get(&id) }
    }

    pub(crate) fn answer(&self, id: ItemId) -> Option<&Answer> {
        self.answers.current(id).map(|recorded| &recorded.answer)
    }

    pub(crate) fn queries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.entries(&self.index.queries)
    }

    /// Where the file first names the function in a definition.
    pub(crate) fn name_span(&self, name: Name) -> Option<Span> {
        let first = self.definitions(name).next()?;
        Some(first.summary.defines?.span.shifted(first.start))
    }
}
