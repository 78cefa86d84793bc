//! Finds a call that a way meets inside itself: a cycle among the tables of a search.

use super::derivations::{ROOT, TableId};
use super::interner::{Interned, Interner};
use super::tabling::Search;
use crate::machine::{Context, unevaluated};
use crate::meter::{self, Budgeted};
use crate::number::Value;

/// The call of a table that waits for itself, perhaps through others.
pub(crate) fn repeated_call(search: &Search) -> Option<Interned> {
    let tables = 0..search.table_count();
    let mut callees = vec![0u32; tables.len()];
    for caller in tables.clone().flat_map(|table| search.callers(table)) {
        meter::work(1);
        callees[caller as usize] += 1;
    }
    // Takes away the tables without callees, until each that is left leads into a cycle.
    let mut ending: Vec<TableId> = tables.clone().filter(|&it| callees[it as usize] == 0).collect();
    while let Some(table) = ending.pop() {
        for caller in search.callers(table) {
            callees[caller as usize] -= 1;
            ending.extend((callees[caller as usize] == 0).then_some(caller));
        }
    }
    let mut first_callee = vec![None; tables.len()];
    for table in tables.filter(|&it| callees[it as usize] > 0) {
        for caller in search.callers(table) {
            first_callee[caller as usize].get_or_insert(table);
        }
    }
    let mut table = ROOT;
    while let Some(callee) = first_callee[table as usize].take() {
        table = callee;
    }
    (table != ROOT).then(|| search.goal(table))
}

/// The call of a table, with its lazy arguments as they stand.
pub(crate) fn call_as_term(
    goal: Interned,
    interner: &Interner,
    context: &mut Context,
) -> Budgeted<Value> {
    let (function, arguments) = interner.call_of(goal);
    let arguments = arguments.into_iter().map(|it| unevaluated(it, context));
    let arguments = arguments.collect::<Budgeted<_>>()?;
    Ok(context.code.call_term(function, arguments).in_natural_order())
}
