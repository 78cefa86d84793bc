//! Finds the step that made a result ill-formed, and the step at which two ways part, by running
//! the ways again.

use super::forms::{Form, Forms};
use super::machine::Context;
use super::results::Results;
use super::session::Session;
use super::tracer::{RawStep, Tracer, Way};
use super::ways::{Choice, Derivations};
use super::{Detail, Warning};
use crate::Code;
use crate::meter::Run;
use crate::number::{Fault, Occurrences, Value};
use crate::text::shortened;

const STEP_LENGTH: usize = 400;

/// A way that can be run any number of times.
struct Rerun<'a> {
    block: u32,
    found: Option<(&'a [Choice], &'a mut Forms)>,
}

impl Rerun<'_> {
    fn tracer(&mut self, wanted: std::ops::Range<usize>) -> Tracer<'_> {
        let way = match &mut self.found {
            Some((choices, forms)) => Way::Found(choices.iter(), forms),
            None => Way::OneResult,
        };
        Tracer::new(self.block, way, wanted)
    }

    fn length(&mut self, context: &mut Context) -> Run<usize> {
        let mut tracer = self.tracer(usize::MAX..usize::MAX);
        tracer.run(context)?;
        Ok(tracer.count)
    }

    fn step(&mut self, number: usize, context: &mut Context) -> Run<Option<RawStep>> {
        let mut tracer = self.tracer(number..number + 1);
        tracer.run(context)?;
        Ok(tracer.steps.pop())
    }

    /// A step with the fault after it and not before, found by bisection.
    fn step_to_blame(&mut self, fault: &Fault, context: &mut Context) -> Run<Option<RawStep>> {
        let (mut low, mut high) = (0, self.length(context)?);
        let mut blamed = None;
        while low < high {
            let middle = low.midpoint(high);
            let Some(step) = self.step(middle, context)? else { break };
            if has(&step.after, fault, context)? {
                (high, blamed) = (middle, Some(step));
            } else {
                low = middle + 1;
            }
        }
        match blamed {
            Some(step) if !has(&step.before, fault, context)? => Ok(Some(step)),
            _ => Ok(None),
        }
    }
}

fn has(term: &Value, fault: &Fault, context: &mut Context) -> Run<bool> {
    let mut occurrences = Occurrences::of(term, &mut context.meter)?;
    Ok(match fault {
        Fault::Neutral => occurrences.has_neutral(),
        Fault::Clash { symbol, .. } => occurrences.clash(Some(*symbol)).is_some(),
    })
}

impl Session<'_> {
    /// The warning for the one result of `block`.
    pub(super) fn ill_formed_result(self, block: u32, fault: &Fault) -> Warning {
        let step =
            Rerun { block, found: None }.step_to_blame(fault, &mut self.explanation_context());
        self.ill_formed(fault, step.ok().flatten())
    }

    /// The warning for one of all results of `block`.
    pub(super) fn ill_formed_among(
        self,
        block: u32,
        result: Form,
        fault: &Fault,
        forms: &mut Forms,
    ) -> Warning {
        let context = &mut self.explanation_context();
        let mut blame = || -> Option<RawStep> {
            let (derivations, [end]) = search_again(block, [result], forms, context)?;
            let choices = derivations.way_to(end, &mut context.meter).ok()?;
            Rerun { block, found: Some((&choices, forms)) }.step_to_blame(fault, context).ok()?
        };
        let mut warning = self.ill_formed(fault, blame());
        warning.details.insert(
            0,
            self.brief().in_natural_order().print(&forms.value(result)).labelled("result"),
        );
        warning
    }

    fn ill_formed(self, fault: &Fault, step: Option<RawStep>) -> Warning {
        let mut message = match fault {
            Fault::Neutral => {
                "ill-formed result: a constructor has the neutral condition `I`".to_owned()
            }
            Fault::Clash { symbol, exponents } => {
                let [first, second] =
                    exponents.each_ref().map(|exponent| match exponent.as_str() {
                        "" => format!("`{symbol}`"),
                        _ => format!("`{symbol}^{}`", shortened(exponent, 60)),
                    });
                if exponents[0] == exponents[1] {
                    format!("ill-formed result: {first} occurs twice")
                } else {
                    format!("ill-formed result: {first} clashes with its copy {second}")
                }
            }
        };
        let mut details = Vec::new();
        if let Some(raw) = step {
            let step = self.step(&raw, STEP_LENGTH);
            message += &format!("; step {} made it, by {}", raw.number + 1, step.reason());
            if let (None, Some(rule)) = (&step.rule, &raw.last_rule) {
                message += &format!(" after the rule at {}", self.rule_place(rule).short());
            }
            details.push(Detail {
                label: "before that step".to_owned(),
                term: step.before,
                marks: step.redex,
            });
            details.push(Detail {
                label: "after it".to_owned(),
                term: step.term,
                marks: step.reduct,
            });
        }
        Warning { code: Code::IllFormedResult, message, details }
    }

    /// The term at which the ways to two results part, and what each makes of it.
    pub(super) fn parting(
        self,
        block: u32,
        results: [Form; 2],
        forms: &mut Forms,
    ) -> Option<Vec<Detail>> {
        let context = &mut self.explanation_context();
        let (derivations, ends) = search_again(block, results, forms, context)?;
        let parting = derivations.parting(ends, &mut context.meter).ok()??;
        let common = Rerun { block, found: Some((&parting.common, forms)) }.length(context).ok()?;
        let mut details = Vec::new();
        for (choice, which) in parting.choices.into_iter().zip(["first", "second"]) {
            let choices = [&parting.common[..], &[choice]].concat();
            // The rule's step may come after an exchange.
            let mut rerun = Rerun { block, found: Some((&choices, forms)) };
            let mut tracer = rerun.tracer(common..common + 2);
            tracer.run(context).ok()?;
            let mut steps = tracer.steps.iter().map(|step| self.step(step, STEP_LENGTH)).peekable();
            if details.is_empty() {
                let first = steps.peek()?;
                let label = format!("the ways part at step {}", common + 1);
                details.push(Detail {
                    label,
                    term: first.before.clone(),
                    marks: first.redex.clone(),
                });
            }
            let step = steps.find(|step| step.law != "exchange")?;
            let label = format!("to the {which}, by {}", step.reason());
            details.push(Detail { label, term: step.term, marks: step.reduct });
        }
        Some(details)
    }
}

/// Searches until `results` are found again, this time keeping the ways to them.
fn search_again<const N: usize>(
    block: u32,
    results: [Form; N],
    forms: &mut Forms,
    context: &mut Context,
) -> Option<(Derivations, [Form; N])> {
    let has_all = |found: &Results| results.iter().all(|result| found.results.contains_key(result));
    let mut found = Results::until(block, Some(Derivations::default()), has_all, forms, context);
    let ends = has_all(&found).then(|| results.map(|result| found.results[&result]))?;
    Some((found.search.derivations.take()?, ends))
}
