//! Tests `terminates` and `total` for one choice of arguments.
//!
//! The usual search runs first. Its shortcuts lose no end, and for each endless way they leave an
//! endless one: they only put in order the steps of loop rules, which make no other calls and use
//! up an argument. Symmetry only renames. So if that search is complete and its tables have no
//! cycle, every way ends.
//!
//! It cannot say whether a call *repeats*. Symmetry gives `f(x)` and `f(x^0)` one table, and
//! `only_carried` may keep an inverse pair that a repeating way drops. A search with neither
//! decides that. It keeps `first_to_take`, by which a run of a loop rule ends in the same calls.

use std::cell::Cell;

use super::case::Case;
use super::judge::Outcome;
use super::objection::Objection;
use crate::answer::Stuck;
use crate::budget::Interrupted;
use crate::diagnostic::Detail;
use crate::meter::{Budgeted, Meter};
use crate::number::BlockId;
use crate::search::{Interned, Results, call_as_term, repeated_call};

pub(super) fn termination(case: &mut Case, block: BlockId, total: bool) -> Budgeted<Outcome> {
    let stuck_end = |found: &Results| found.stuck.keys().next().copied().filter(|_| total);
    match case.search(block, has_finding(total)) {
        Err(Interrupted::Cancelled) => return Err(Interrupted::Cancelled),
        Err(_) => {}
        Ok(found) => {
            if let Some(end) = stuck_end(&found) {
                return Ok(ends_stuck(case, end));
            }
            if found.interrupted.is_none() && repeated_call(&found.search).is_none() {
                return Ok(Outcome::Holds);
            }
        }
    }
    case.context.meter = Meter::new(case.context.meter.budget, &case.session.options.cancel);
    let Case { interner, context, .. } = case;
    let found = Results::keeping_calls(block, has_finding(total), interner, context);
    if let Some(call) = repeated_call(&found.search) {
        return Ok(repeats(case, call));
    }
    match stuck_end(&found) {
        Some(end) => Ok(ends_stuck(case, end)),
        None => found.complete().map(|_| Outcome::Holds),
    }
}

/// Looks for a cycle whenever the search has doubled, which takes linear time in all.
fn has_finding(total: bool) -> impl Fn(&Results) -> bool {
    let looked_at = Cell::new(0);
    move |found| {
        let has_doubled = found.search.bytes() > 2 * looked_at.get();
        if has_doubled {
            looked_at.set(found.search.bytes());
        }
        (total && !found.stuck.is_empty())
            || (has_doubled && repeated_call(&found.search).is_some())
    }
}

fn repeats(case: &mut Case, call: Interned) -> Outcome {
    case.show(|case| {
        let call = call_as_term(call, &case.interner, &mut case.session.explanation_context());
        call.iter().map(|it| case.session.brief().print(it).labelled("repeated call")).collect()
    });
    Outcome::Fails(Objection::RepeatedCall)
}

fn ends_stuck(case: &mut Case, end: Interned) -> Outcome {
    case.show(|case| {
        let end = case.interner.value(end).in_natural_order();
        vec![match Stuck::of(case.session, &end) {
            Some(Stuck { cause, call }) => Detail { label: format!("stuck, as {cause}"), ..call },
            None => case.session.brief().print(&end).labelled("stuck term"),
        }]
    });
    Outcome::Fails(Objection::StuckWay)
}
