//! Prepares a file's queries, and keeps their answers.

use super::file_set::FileSet;
use super::reachable::reachable;
use super::scope::Scope;
use super::store::{Document, Entry, Obstacle, Recorded};
use crate::answer::Answer;
use crate::budget::Budget;
use crate::query::Query;

/// The query of an item that is one.
pub(crate) fn prepare_query(scope: &Scope, entry: Entry) -> Result<Query, Obstacle> {
    if scope.document.has_error(entry.id) {
        return Err(Obstacle::OwnError);
    }
    let (functions, sides) = (entry.summary.calls.clone(), entry.item.sides().collect());
    let definitions = reachable(scope, functions, sides, true, usize::MAX)?;
    Query::new(definitions, entry.item.clone(), entry.id).ok_or(Obstacle::UnknownKind)
}

pub(crate) fn unanswered_queries(document: &Document) -> Vec<u32> {
    let unanswered = document.queries().filter(|it| document.answer(it.id).is_none());
    unanswered.map(|entry| entry.span().start).collect()
}

pub(crate) fn query_at(scope: &Scope, offset: u32) -> Result<(Query, Option<Budget>), String> {
    let entry = scope.document.at_offset(offset).filter(|entry| entry.item.is_query());
    let query = prepare_query(scope, entry.ok_or("there is no query here")?);
    let query = query.map_err(|obstacle| format!("the query does not run, as {obstacle}"))?;
    let budget = scope.document.answers.current(query.id).map(|recorded| recorded.budget);
    Ok((query, budget))
}

pub(crate) fn earlier_answer(document: &Document, query: &Query) -> Option<(Answer, Budget)> {
    let recorded = document.answers.recorded.get(&query.id)?;
    let holds = query.has_answer_of(&recorded.query, &recorded.answer);
    holds.then(|| (recorded.answer.clone(), recorded.budget))
}

pub(crate) fn record_answer(
    files: &mut FileSet,
    key: &str,
    query: &Query,
    answer: Answer,
    budget: Budget,
) {
    let now = files.scope(key).and_then(|scope| {
        let entry = scope.document.entry(query.id).filter(|it| it.item.is_query())?;
        prepare_query(&scope, entry).ok()
    });
    if let Some(query) = now.filter(|now| now.has_answer_of(query, &answer))
        && let Some(document) = files.document_mut(key)
    {
        let answer = Answer { proof: None, ..answer };
        let recorded = Recorded { query, answer, budget, is_current: true };
        document.answers.recorded.insert(recorded.query.id, recorded);
    }
}

/// If the query cannot run, the obstacle is kept for its hint. Finding that out takes as long as
/// preparing the query, so hints do not do it themselves.
pub(crate) fn query_to_run(files: &mut FileSet, key: &str, offset: u32) -> Option<Query> {
    let scope = files.scope(key)?;
    let entry = scope.document.at_offset(offset).filter(|entry| entry.item.is_query())?;
    let id = entry.id;
    match prepare_query(&scope, entry) {
        Ok(query) => scope.document.answer(id).is_none().then_some(query),
        Err(obstacle) => {
            files.document_mut(key)?.answers.obstacles.insert(id, obstacle);
            None
        }
    }
}
