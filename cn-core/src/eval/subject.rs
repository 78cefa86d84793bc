use std::sync::Arc;

use cn_syntax::{Item, Node, NodeId};

use super::compile::Compiler;
use super::forms::{Form, Forms};
use super::listing::Listing;
use super::machine::{Context, Machine};
use super::one_result::one_result;
use super::results::Results;
use super::session::{Session, opaque_variables, plain_value};
use super::tracer::{Tracer, Way};
use super::{AllResults, Options, Program, Reduction, Step, Trace, Warning};
use crate::meter::{Meter, Run};
use crate::number::{Fault, Number, Occurrences, Size, Value};
use crate::render::Text;
use crate::text::count;
use crate::{Budget, Interrupted, algebra, render};

/// A term or condition without errors, with every definition that it can reach.
#[derive(Clone, Debug)]
pub struct Subject {
    pub(crate) program: Program,
    pub(crate) item: Arc<Item>,
    pub(crate) node: NodeId,
}

impl Subject {
    pub(crate) fn node(&self) -> Node<'_> {
        self.item.node(self.node)
    }

    /// The term as it is written, on one line.
    pub fn source(&self) -> String {
        render::source_on_one_line(self.node())
    }

    fn run<T>(&self, options: &Options, body: impl FnOnce(Session, u32) -> T) -> T {
        algebra::scoped(|| {
            let mut compiler = Compiler::new(&self.program);
            let block = compiler.side(self.node());
            let code = compiler.finish();
            body(Session { code: &code, free: &opaque_variables(&code), options }, block)
        })
    }

    /// The one result.
    pub fn reduce(&self, options: &Options) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            session.reduce(block, |result| session.printer().print(result))
        })
    }

    /// Like [`Subject::reduce`], but the result's text goes to `write`, piece by piece, for as long as
    /// that returns `true`.
    pub fn reduce_into(
        &self,
        options: &Options,
        write: &mut dyn FnMut(&[u8]) -> bool,
    ) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            session.reduce(block, |result| session.printer().writing_to(write).print(result))
        })
    }

    /// A picture of the one result's history. Its `result` is an SVG document.
    pub fn picture(&self, options: &Options) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            let term = Machine::at(block).read_back(false, &mut session.context())?;
            let title = self.source();
            session.reduce(block, |result| Text {
                text: render::picture(&title, &term, result),
                ..Text::default()
            })
        })
    }

    pub fn all_results(&self, options: &Options) -> AllResults {
        self.search(options).0
    }

    pub(super) fn search(&self, options: &Options) -> (AllResults, Option<Interrupted>) {
        self.run(options, |session, block| session.all_results(block))
    }

    /// The way to the one result, or to a condition's normal form.
    pub fn trace(&self, options: &Options) -> Trace {
        self.run(options, |session, block| {
            let mut trace = Trace {
                start: String::new(),
                steps: Vec::new(),
                truncated: false,
                result: None,
                warnings: Vec::new(),
            };
            let traced = if self.node().kind().is_condition() && !options.direct {
                trace.start = session.written_condition(self.node()).text;
                session
                    .condition_steps(self.node(), &mut trace.steps, &mut session.context().meter)
                    .map(|()| true)
            } else {
                session.term_steps(block, &mut trace)
            };
            trace.truncated = traced != Ok(true) || trace.steps.len() > options.max_listed;
            trace.steps.truncate(options.max_listed);
            match session.reduce(block, |result| session.printer().print(result)) {
                Ok(reduction) => {
                    (trace.result, trace.warnings) = (Some(reduction.result), reduction.warnings)
                }
                Err(interrupted) => trace.warnings.push(interrupted.into()),
            }
            trace.end_in_result();
            trace
        })
    }
}

impl Trace {
    /// Steps show constructors where they were made. The result has them in their natural order.
    fn end_in_result(&mut self) {
        let last = self.steps.last().map_or(&self.start, |step| &step.term);
        let sorted = |text: &str| {
            let mut bytes: Vec<u8> = text.bytes().filter(|byte| !b" ()".contains(byte)).collect();
            bytes.sort_unstable();
            bytes
        };
        if let Some(result) = self
            .result
            .as_ref()
            .filter(|result| !self.truncated && *result != last && !result.contains('…'))
        {
            let law = if sorted(result) == sorted(last) { "exchange" } else { "copy" };
            let (before, term) = (last.clone(), result.clone());
            let (redex, reduct) =
                (vec![[0, before.chars().count()]], vec![[0, term.chars().count()]]);
            let (equations, substitution) = (Vec::new(), Vec::new());
            self.steps.push(Step {
                law,
                rule: None,
                equations,
                substitution,
                before,
                redex,
                term,
                reduct,
            });
        }
    }
}

/// The steps of a trace are printed and let go in batches of this many.
const STEPS_AT_A_TIME: usize = 16;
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

    fn reduce(self, block: u32, print: impl FnOnce(&Value) -> Text) -> Run<Reduction> {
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

    /// Says whether the steps reach the end of the way.
    fn term_steps(self, block: u32, trace: &mut Trace) -> Run<bool> {
        let context = &mut self.context();
        trace.start = self.printer().print(&Machine::at(block).read_back(false, context)?).text;
        let mut tracer =
            Tracer::new(block, Way::OneResult, 0..self.options.max_listed.saturating_add(1));
        loop {
            let ran = tracer.run_until(tracer.count + STEPS_AT_A_TIME, context);
            for raw in std::mem::take(&mut tracer.steps) {
                // A term that is too large to check is too large to print.
                Occurrences::of(&raw.after, &mut context.meter)?;
                let step = self.step(&raw, usize::MAX);
                context.meter.spend(step.term.len())?;
                trace.steps.push(step);
            }
            if ran?.is_some() {
                return Ok(true);
            }
            if tracer.count > self.options.max_listed {
                return Ok(false);
            }
        }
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

    fn all_results(self, block: u32) -> (AllResults, Option<Interrupted>) {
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
