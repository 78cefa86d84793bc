//! The answers that a host has found for a file's queries. An answer is shown only for as long as
//! nothing that its query can reach has changed.

use std::collections::BTreeMap;

use cn_syntax::Name;

use super::changes::Impact;
use crate::answer::Answer;
use crate::budget::Budget;
use crate::item_id::ItemId;
use crate::query::Query;

#[derive(Default)]
pub(crate) struct Answers {
    pub recorded: BTreeMap<ItemId, Recorded>,
    /// Why queries do not run. These last until the next update.
    pub obstacles: BTreeMap<ItemId, Obstacle>,
}

pub(crate) struct Recorded {
    pub query: Query,
    pub answer: Answer,
    pub budget: Budget,
    /// An outdated answer is kept, since the edit may be undone or may turn out not to matter.
    pub is_current: bool,
}

/// Why a query or a term cannot run.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum Obstacle {
    #[error("it has an error")]
    OwnError,
    #[error("`let {0}` has an error")]
    FaultyLet(Name),
    #[error("`{0}` is not defined")]
    Undefined(Name),
    #[error("the definition of `{0}` has an error")]
    FaultyFunction(Name),
    #[error("it can reach too many functions")]
    TooManyFunctions,
    #[error("this version of cn does not know its kind")]
    UnknownKind,
}

impl Answers {
    /// `queries` are those that the file has now, and `edited` is sorted.
    pub(crate) fn outdate(&mut self, queries: &[ItemId], edited: &[ItemId], impact: &Impact) {
        self.obstacles.clear();
        self.recorded.retain(|id, Recorded { query, answer, is_current, .. }| {
            let reached = &query.definitions.functions;
            let is_untouched = impact.functions.as_ref().is_some_and(|changed| {
                !changed.iter().any(|function| reached.contains_key(function))
            });
            *is_current &= is_untouched
                && edited.binary_search(id).is_err()
                && !(impact.lines && query.may_cite_rules(answer));
            queries.binary_search(id).is_ok()
        });
    }

    pub(crate) fn current(&self, id: ItemId) -> Option<&Recorded> {
        self.recorded.get(&id).filter(|recorded| recorded.is_current)
    }
}
