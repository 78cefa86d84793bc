//! The trace of a term or a condition: its derivation, printed.

use super::data::Reduction;
use super::reduction::checked_result;
use super::session::Session;
use super::steps::print_step;
use super::trace::Trace;
use crate::budget::Interrupted;
use crate::explain::{Guide, Halt, derive, starting_term};
use crate::machine::Machine;
use crate::number::BlockId;
use crate::program::with_kernel_stack;
use crate::render::Marks;

pub(crate) fn trace_of(session: Session, block: BlockId) -> Trace {
    let mut trace = Trace {
        start: String::new(),
        steps: Vec::new(),
        truncated: false,
        result: None,
        warnings: Vec::new(),
    };
    let written = with_kernel_stack(|| add_steps(session, block, &mut trace));
    trace.truncated = written.is_err();
    if let Err(Halt::Interrupted(Interrupted::Refused)) = written {
        trace.warnings.push(Interrupted::Refused.into());
        return trace;
    }
    match checked_result(session, block, |result| session.printer().print(result)) {
        Ok(Reduction { result, warnings, .. }) => {
            (trace.result, trace.warnings) = (Some(result), warnings)
        }
        Err(interrupted) => trace.warnings.push(interrupted.into()),
    }
    trace
}

fn add_steps(session: Session, block: BlockId, trace: &mut Trace) -> Result<(), Halt> {
    let context = &mut session.context();
    match starting_term(session.program, block, context) {
        Ok(start) => trace.start = session.printer().print_plain(&start, Marks::default()).text,
        Err(reason) => {
            let start = Machine::at(block).read_back(context)?;
            trace.start = session.printer().print(&start).text;
            return Err(reason.into());
        }
    }
    derive(session.program, block, Guide::OneResult, context, &mut |step, meter| {
        if trace.steps.len() == session.options.max_listed {
            return Err(Halt::Enough);
        }
        let step = print_step(session, &step, usize::MAX);
        meter.spend(step.term.len())?;
        trace.steps.push(step);
        Ok(())
    })
}
