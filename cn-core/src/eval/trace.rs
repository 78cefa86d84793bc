//! The steps of a reduction, as text.

use cn_syntax::Node;

use super::machine::Machine;
use super::session::Session;
use super::tracer::{Tracer, Way};
use super::{Step, Trace};
use crate::meter::Run;
use crate::number::Occurrences;

/// The steps of a trace are printed and let go in batches of this many.
const STEPS_AT_A_TIME: usize = 16;

impl Session<'_> {
    pub(super) fn trace(self, node: Node, block: u32) -> Trace {
        let options = self.options;
        let mut trace = Trace {
            start: String::new(),
            steps: Vec::new(),
            truncated: false,
            result: None,
            warnings: Vec::new(),
        };
        let traced = if node.kind().is_condition() && !options.direct {
            trace.start = self.written_condition(node).text;
            self.condition_steps(node, &mut trace.steps, &mut self.context().meter).map(|()| true)
        } else {
            self.term_steps(block, &mut trace)
        };
        trace.truncated = traced != Ok(true) || trace.steps.len() > options.max_listed;
        trace.steps.truncate(options.max_listed);
        match self.reduce(block, |result| self.printer().print(result)) {
            Ok(reduction) => {
                (trace.result, trace.warnings) = (Some(reduction.result), reduction.warnings)
            }
            Err(interrupted) => trace.warnings.push(interrupted.into()),
        }
        trace.end_in_result();
        trace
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
