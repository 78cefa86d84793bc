//! The one result and all results of a term: found, checked and printed.

use super::forms::{Form, Forms};
use super::listing::Listing;
use super::machine::Context;
use super::one_result::one_result;
use super::results::Results;
use super::session::{Session, plain_value};
use super::{AllResults, Reduction, Warning};
use crate::meter::{Meter, Run};
use crate::number::{Fault, Number, Size, Value};
use crate::render::Text;
use crate::text::count;
use crate::{Budget, Interrupted};

/// What printing costs.
const LEAF_WORK: u64 = 8;
const LETTERS_PER_WORK: u64 = 32;

impl Session<'_> {
    /// Checking and printing take time in proportion to the result, however quickly it was made.
    /// So they have a budget of their own.
    pub(super) fn checking_meter(self) -> Meter {
        let budget = self.options.budget;
        Meter::new(Budget { work: budget.work.saturating_mul(2), ..budget }, &self.options.cancel)
    }

    pub(super) fn reduce(self, block: u32, print: impl FnOnce(&Value) -> Text) -> Run<Reduction> {
        let mut context = self.context();
        let result = one_result(block, &mut context)?;
        let steps = context.meter.steps;
        if self.options.max_length == usize::MAX {
            let sizes = result.components().iter().filter_map(Value::as_number).map(Number::size);
            let Size { leaves, letters } = sizes.sum();
            let work = leaves.saturating_mul(LEAF_WORK).saturating_add(letters / LETTERS_PER_WORK);
            self.checking_meter()
                .spend(work.min(u64::MAX >> 2) as usize)
                .map_err(Interrupted::while_checking)?;
        }
        let fault = context.fault_of(&result, &mut self.checking_meter())?;
        let text = print(&result);
        let ill_formed = fault.map(|fault| self.ill_formed_result(block, &fault));
        let warnings = self.stuck_warning(&result).into_iter().chain(ill_formed).collect();
        Ok(Reduction {
            result: text.text,
            elided: text.elided,
            value: plain_value(&result),
            steps,
            warnings,
        })
    }

    /// The first ill-formed result. Each comes as its normal form and as it is shown.
    pub(super) fn first_fault(
        self,
        results: impl Iterator<Item = (Form, Form)>,
        forms: &Forms,
        context: &Context,
    ) -> Run<Option<(Form, Fault)>> {
        let meter = &mut self.checking_meter();
        for (normal, shown) in
            results.filter(|_| !context.vouches_for_results() || cfg!(debug_assertions))
        {
            if let Some(fault) = context.fault_of(&forms.value(shown), meter)? {
                return Ok(Some((normal, fault)));
            }
        }
        Ok(None)
    }

    pub(super) fn all_results(self, block: u32) -> (AllResults, Option<Interrupted>) {
        let (forms, context) = (&mut Forms::default(), &mut self.context());
        let found = Results::all(block, forms, context);
        let mut interrupted = found.interrupted;
        let shown = found
            .results
            .iter()
            .map(|(&normal, &end)| (normal, if self.options.direct { end } else { normal }));
        let fault = self.first_fault(shown.clone(), forms, context).unwrap_or_else(|reason| {
            interrupted.get_or_insert(reason);
            None
        });
        let listed: Vec<Form> =
            shown.map(|(_, shown)| shown).take(self.options.max_listed).collect();
        let (mut listing, mut meter) = (Listing::new(self, forms, &listed), self.checking_meter());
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
        warnings.extend(
            fault.map(|(result, fault)| self.ill_formed_among(block, result, &fault, forms)),
        );
        warnings.extend(interrupted.map(Warning::from));
        if found.results.is_empty() && interrupted.is_none() {
            warnings
                .extend(found.stuck.keys().find_map(|&end| self.stuck_warning(&forms.value(end))));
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
}
