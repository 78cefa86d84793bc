//! Tests a claim about plain values for one choice of arguments.

use cn_syntax::Item;

use super::case::{Case, Measured};
use super::judge::Outcome;
use super::objection::{Objection, Side};
use super::values::{Compared, compare};
use crate::meter::Budgeted;
use crate::render::source_on_one_line;
use crate::text::shortened;

const SHOWN_TERMS: usize = 4;
const STUCK: Outcome = Outcome::Unknown(Objection::Stuck(Side::Only));

/// `measure` is told which of the claim's terms is meant.
pub(super) fn plain_value(
    case: &mut Case,
    measure: impl Fn(&mut Case, usize) -> Budgeted<Option<Measured>>,
    claimed: u64,
) -> Budgeted<Outcome> {
    let Some(Measured { value: found, result }) = measure(case, 0)? else { return Ok(STUCK) };
    if found == claimed {
        return Ok(Outcome::Holds);
    }
    case.show(|case| {
        result.iter().map(|it| case.session.brief().print(it).labelled("result")).collect()
    });
    Ok(Outcome::Fails(Objection::OtherPlainValue { found, claimed }))
}

pub(super) fn values(
    case: &mut Case,
    item: &Item,
    measure: impl Fn(&mut Case, usize) -> Budgeted<Option<Measured>>,
) -> Budgeted<Outcome> {
    let (mut plain_values, mut shown) = (Vec::new(), Vec::new());
    for side in 0..item.sides().count() {
        let Some(measured) = measure(case, side)? else { return Ok(STUCK) };
        plain_values.push(measured.value);
        shown.extend((shown.len() < SHOWN_TERMS).then_some(measured));
    }
    match item.claimed_values().and_then(|it| compare(it, plain_values.into_iter())) {
        None => Ok(Outcome::Unknown(Objection::Overflow)),
        Some(Compared { holds: true, .. }) => Ok(Outcome::Holds),
        Some(Compared { sides, .. }) => {
            case.show(|case| {
                let details = item.sides().zip(&shown).filter_map(|(term, measured)| {
                    let term = shortened(&source_on_one_line(term), 40).to_string();
                    let result = case.session.brief().print(measured.result.as_ref()?);
                    Some(result.labelled(format!("|{term}| is {}", measured.value)))
                });
                details.collect()
            });
            Ok(Outcome::Fails(Objection::OtherValues(sides)))
        }
    }
}
