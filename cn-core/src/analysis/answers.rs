//! A file's queries, and the answers that a host has found for them. An answer is shown only for as
//! long as nothing that its query can reach has changed.

use std::collections::BTreeMap;

use cn_syntax::{Span, Spelling};

use super::document::{Document, Entry};
use super::item_id::ItemId;
use super::update::Impact;
use super::{Scope, Workspace};
use crate::{Answer, Budget, Query};

const OWN_ERROR: &str = "it has an error";

#[derive(Default)]
pub(super) struct Answers {
    recorded: BTreeMap<ItemId, Recorded>,
    /// Why queries do not run. These last until the next update.
    obstacles: BTreeMap<ItemId, String>,
}

struct Recorded {
    query: Query,
    answer: Answer,
    budget: Budget,
    /// An answer that is not is kept, as the edit may be undone or may not matter.
    is_current: bool,
}

impl Answers {
    /// `queries` are those that the file has now, and `edited` is sorted.
    pub(super) fn outdate(&mut self, queries: &[ItemId], edited: &[ItemId], impact: &Impact) {
        self.obstacles.clear();
        self.recorded.retain(|id, Recorded { query, answer, is_current, .. }| {
            let reached = &query.program.functions;
            let is_untouched = impact.functions.as_ref().is_some_and(|changed| {
                !changed.iter().any(|function| reached.contains_key(function))
            });
            *is_current &= is_untouched
                && edited.binary_search(id).is_err()
                && !(impact.lines && query.may_cite_rules(answer));
            queries.binary_search(id).is_ok()
        });
    }

    fn current(&self, id: ItemId) -> Option<&Recorded> {
        self.recorded.get(&id).filter(|recorded| recorded.is_current)
    }
}

impl Document {
    pub(crate) fn has_error(&self, id: ItemId) -> bool {
        self.findings.has_error(id)
    }

    /// Why a query does not run, as far as that is known.
    pub(crate) fn obstacle(&self, id: ItemId) -> Option<&str> {
        let recorded = || self.answers.obstacles.get(&id).map(String::as_str);
        self.has_error(id).then_some(OWN_ERROR).or_else(recorded)
    }

    pub(crate) fn answer(&self, id: ItemId) -> Option<&Answer> {
        self.answers.current(id).map(|recorded| &recorded.answer)
    }
}

impl Scope<'_> {
    /// The query of an item that is one, or why it does not run.
    pub(crate) fn query(&self, entry: Entry) -> Result<Query, String> {
        if self.document.has_error(entry.id) {
            return Err(OWN_ERROR.to_owned());
        }
        let program = self.program(
            entry.facts.calls.clone(),
            entry.item.sides().collect(),
            true,
            usize::MAX,
        )?;
        Ok(Query { program, item: entry.item.clone(), id: entry.id })
    }
}

impl Workspace {
    /// Each query of the file, ready to run, or why it does not run.
    pub fn queries(&self, key: &str) -> impl Iterator<Item = (Span, Result<Query, String>)> {
        self.scope(key).into_iter().flat_map(|scope| {
            let queries = scope.document.entries(&scope.document.index.queries);
            queries.map(move |entry| (entry.span(), scope.query(entry)))
        })
    }

    /// Where the queries start that have no answer.
    pub fn unanswered_queries(&self, key: &str) -> Vec<u32> {
        let Some(document) = self.document(key) else { return Vec::new() };
        let queries = document.entries(&document.index.queries);
        queries.filter(|it| document.answer(it.id).is_none()).map(|it| it.span().start).collect()
    }

    /// The query at an offset, and the budget of its answer if it has one.
    pub fn query_at(&self, key: &str, offset: u32) -> Result<(Query, Option<Budget>), String> {
        let scope = self.scope(key).ok_or("the file is not open")?;
        let entry = scope.document.at_offset(offset).filter(|entry| entry.item.is_query());
        let query = scope.query(entry.ok_or("there is no query here")?);
        let query = query.map_err(|reason| format!("the query does not run, as {reason}"))?;
        let budget = scope.document.answers.current(query.id).map(|recorded| recorded.budget);
        Ok((query, budget))
    }

    /// The spelling that suits a query's answer.
    pub fn spelling_for(&self, query: &Query) -> Spelling {
        self.spelling_of(&query.item)
    }

    /// An outdated answer that holds for the query after all, with its budget.
    pub fn earlier_answer(&self, key: &str, query: &Query) -> Option<(Answer, Budget)> {
        let recorded = self.document(key)?.answers.recorded.get(&query.id)?;
        let holds = query.has_answer_of(&recorded.query, &recorded.answer);
        holds.then(|| (recorded.answer.clone(), recorded.budget))
    }

    /// Keeps an answer for diagnostics and hints, unless an edit has outdated it in the meantime.
    pub fn record_answer(&mut self, key: &str, query: &Query, answer: Answer, budget: Budget) {
        let now = self.scope(key).and_then(|scope| {
            scope.query(scope.document.entry(query.id).filter(|it| it.item.is_query())?).ok()
        });
        if let Some(query) = now.filter(|now| now.has_answer_of(query, &answer))
            && let Some(document) = self.document_mut(key)
        {
            let id = query.id;
            document
                .answers
                .recorded
                .insert(id, Recorded { query, answer, budget, is_current: true });
        }
    }

    /// The query at an offset, if it can run and has no answer yet. If it cannot, the reason is kept
    /// for its hint: finding that out takes as long as preparing the query, so hints do not do it.
    pub fn query_to_run(&mut self, key: &str, offset: u32) -> Option<Query> {
        let scope = self.scope(key)?;
        let entry = scope.document.at_offset(offset).filter(|entry| entry.item.is_query())?;
        let id = entry.id;
        match scope.query(entry) {
            Ok(query) => scope.document.answer(id).is_none().then_some(query),
            Err(reason) => {
                self.document_mut(key)?.answers.obstacles.insert(id, reason);
                None
            }
        }
    }

    /// For when the options that the answers were found with have changed.
    pub fn forget_answers(&mut self, key: &str) {
        self.document_mut(key).into_iter().for_each(|document| document.answers.recorded.clear());
    }
}
