//! The one result and all results of a term: found, checked and printed.

use super::data::{AllResults, PlainValue, Reduction, Warning};
use super::listing::Listing;
use super::session::Session;
use super::warnings::{IllFormed, Stuck};
use crate::budget::Interrupted;
use crate::diagnostic::Code;
use crate::machine::{Context, one_result};
use crate::meter::Budgeted;
use crate::number::{BlockId, Fault, Number, Size, Value};
use crate::render::Text;
use crate::search::{Interned, Interner, Results};
use crate::text::count;

/// The effort of printing one leaf, and how many letters of exponents cost one unit.
const LEAF_WORK: u64 = 8;
const LETTERS_PER_WORK: u64 = 32;

pub(crate) fn checked_result(
    session: Session,
    block: BlockId,
    print: impl FnOnce(&Value) -> Text,
) -> Budgeted<Reduction> {
    let mut context = session.context();
    let result = one_result(block, &mut context)?;
    let steps = context.meter.steps;
    if session.options.max_length == usize::MAX {
        let sizes = result.components().iter().filter_map(Value::as_number).map(Number::size);
        let Size { leaves, letters } = sizes.sum();
        let work = leaves.saturating_mul(LEAF_WORK).saturating_add(letters / LETTERS_PER_WORK);
        session
            .checking_meter()
            .spend(work.min(u64::MAX >> 2) as usize)
            .map_err(Interrupted::while_checking)?;
    }
    let fault = context.fault_of(&result, &mut session.checking_meter())?;
    let text = print(&result);
    let ill_formed =
        fault.map(|fault| IllFormed::in_one_result(session, block, &fault).warning(""));
    let stuck = Stuck::of(session, &result).map(Stuck::warning);
    let warnings = stuck.into_iter().chain(ill_formed).collect();
    Ok(Reduction {
        result: text.text,
        elided: text.elided,
        value: plain_value_of(&result),
        steps,
        warnings,
    })
}

/// The first ill-formed result. Each comes as its normal form and as it is shown.
pub(crate) fn first_fault(
    session: Session,
    results: impl Iterator<Item = (Interned, Interned)>,
    interner: &Interner,
    context: &Context,
) -> Budgeted<Option<(Interned, Fault)>> {
    if context.vouches_for_results() && !cfg!(debug_assertions) {
        return Ok(None);
    }
    let meter = &mut session.checking_meter();
    for (normal, shown) in results {
        if let Some(fault) = context.fault_of(&interner.value(shown), meter)? {
            return Ok(Some((normal, fault)));
        }
    }
    Ok(None)
}

pub(crate) fn all_results(session: Session, block: BlockId) -> (AllResults, Option<Interrupted>) {
    let (interner, context) = (&mut Interner::default(), &mut session.context());
    let found = Results::all(block, interner, context);
    let mut interrupted = found.interrupted;
    let shown = found
        .results
        .iter()
        .map(|(&normal, &end)| (normal, if session.options.direct { end } else { normal }));
    let fault = first_fault(session, shown.clone(), interner, context).unwrap_or_else(|reason| {
        interrupted.get_or_insert(reason);
        None
    });
    let listed: Vec<Interned> =
        shown.map(|(_, shown)| shown).take(session.options.max_listed).collect();
    let (mut listing, mut meter) =
        (Listing::new(session, interner, &listed), session.checking_meter());
    let (mut results, mut warnings) = (Vec::new(), Vec::new());
    for result in listed {
        let text = listing.print(result);
        if let Err(reason) = meter.spend(text.len() / 2) {
            interrupted.get_or_insert(reason.while_checking());
            break;
        }
        results.push(text);
    }
    results.sort_unstable();
    warnings.extend(fault.map(|(result, fault)| {
        IllFormed::in_search(session, block, result, &fault, interner).warning("")
    }));
    warnings.extend(interrupted.map(|reason| match results.is_empty() {
        true => reason.into(),
        false => {
            let message = format!("there may be more results: {reason}");
            Warning::new(Code::BudgetExceeded, message, Vec::new())
        }
    }));

    if found.results.is_empty() && interrupted.is_none() {
        let stuck = found.stuck.keys().find_map(|&end| Stuck::of(session, &interner.value(end)));
        warnings.extend(stuck.map(Stuck::warning));
    }

    let (total, stuck) = (found.results.len(), found.stuck.len());
    let at_least = if interrupted.is_some() { "at least " } else { "" };
    let mut summary = match (total, interrupted) {
        (0, Some(_)) => "no result so far".to_owned(),
        _ => format!("{at_least}{}", count(total, "result")),
    };
    if stuck > 0 {
        summary += &format!(", and {at_least}{} ended stuck", count(stuck, "way"));
    }
    (
        AllResults {
            results,
            count: total,
            stuck,
            complete: interrupted.is_none(),
            summary,
            warnings,
        },
        interrupted,
    )
}

pub(crate) fn plain_value_of(value: &Value) -> Option<PlainValue> {
    let sucs = |value: &Value| value.as_number().map(|number| number.suc_count() as u64);
    match value {
        _ if !value.is_constructor_number() => None,
        Value::Tuple(components) => {
            components.iter().map(sucs).collect::<Option<_>>().map(PlainValue::Tuple)
        }
        _ => sucs(value).map(PlainValue::Number),
    }
}
