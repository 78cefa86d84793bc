//! Runs a term or a condition step by step, and prints the steps.

use cn_syntax::{Node, NodeId};
use rustc_hash::FxHashMap;

use super::data::Reduction;
use super::reduction::checked_result;
use super::session::Session;
use super::steps::{equation, print_step};
use super::trace::{Step, Trace};
use crate::algebra::{DeepLeaf, Placed};
use crate::explain::{Guide, Law, Rewrite, Tracer, normalize, pending_copies};
use crate::machine::Machine;
use crate::meter::Budgeted;
use crate::number::{BlockId, Occurrences, Value};
use crate::render::Text;

/// The steps of a trace are printed and let go in batches of this many.
const STEPS_AT_A_TIME: usize = 16;

/// `block` is the compiled `node`.
pub(crate) fn trace_of(session: Session, node: Node, block: BlockId) -> Trace {
    let options = session.options;
    let mut trace = Trace {
        start: String::new(),
        steps: Vec::new(),
        truncated: false,
        result: None,
        warnings: Vec::new(),
    };
    // `None` if the steps do not reach the end.
    let copies_in_last_term = if node.kind().is_condition() && !options.direct {
        add_condition_steps(session, node, &mut trace).ok().map(|()| 0)
    } else {
        add_term_steps(session, block, &mut trace).ok().flatten().as_ref().map(pending_copies)
    };
    trace.truncated = copies_in_last_term.is_none() || trace.steps.len() > options.max_listed;
    trace.steps.truncate(options.max_listed);

    let mut copies_in_result = 0;
    let reduction = checked_result(session, block, |result| {
        copies_in_result = pending_copies(result);
        session.printer().print(result)
    });
    match reduction {
        Ok(Reduction { result, elided, warnings, .. }) => {
            if let Some(copies) = copies_in_last_term
                && !trace.truncated
                && !elided
            {
                let law = Law::of_last_step(copies, copies_in_result);
                end_in(&result, law, &mut trace);
            }
            (trace.result, trace.warnings) = (Some(result), warnings);
        }
        Err(interrupted) => trace.warnings.push(interrupted.into()),
    }
    trace
}

/// Gives the last term, if the steps reach the end of the way.
fn add_term_steps(session: Session, block: BlockId, trace: &mut Trace) -> Budgeted<Option<Value>> {
    let (context, max_listed) = (&mut session.context(), session.options.max_listed);
    let mut last_term = Machine::at(block).read_back(context)?;
    trace.start = session.printer().print(&last_term).text;
    let mut tracer = Tracer::new(block, Guide::OneResult, 0..max_listed.saturating_add(1));
    loop {
        let ran = tracer.run_until(tracer.count + STEPS_AT_A_TIME, context);
        for typed in std::mem::take(&mut tracer.steps) {
            // A term that is too large to check is too large to print.
            Occurrences::of(&typed.after, &mut context.meter)?;
            let step = print_step(session, &typed, usize::MAX);
            context.meter.spend(step.term.len())?;
            trace.steps.push(step);
            last_term = typed.after;
        }
        if ran?.is_some() {
            return Ok(Some(last_term));
        }
        if tracer.count > max_listed {
            return Ok(None);
        }
    }
}

/// Adds those rewrites that show in print.
fn add_condition_steps(session: Session, root: Node, trace: &mut Trace) -> Budgeted<()> {
    trace.start = session.printer().written_condition(root, &|_| None, None).text;
    let mut rewritten = FxHashMap::<NodeId, Vec<DeepLeaf>>::default();
    normalize(root, &mut session.context().meter, |Rewrite { part, leaves, law, used }| {
        let print = |rewritten: &FxHashMap<NodeId, Vec<DeepLeaf>>| {
            let replaced = |it: Node| Some(Placed::of(&mut rewritten.get(&it.id())?.clone()));
            session.printer().written_condition(root, &replaced, Some(part.id()))
        };
        let before = print(&rewritten);
        rewritten.insert(part.id(), leaves.to_vec());
        let after = print(&rewritten);
        if before.text != after.text {
            let equations = used.iter().map(|used| equation(session, used)).collect();
            trace.steps.push(Step { equations, ..Step::between(law, before, after) });
        }
        trace.steps.len() <= session.options.max_listed
    })
}

/// Adds a step to the result, unless the trace ends there already.
fn end_in(result: &str, law: Law, trace: &mut Trace) {
    let last = trace.steps.last().map_or(&trace.start, |step| &step.term);
    if result != last {
        let [before, after] = [last, result].map(|text| Text {
            text: text.to_owned(),
            marks: vec![[0, text.chars().count()]],
            elided: false,
        });
        trace.steps.push(Step::between(law, before, after));
    }
}
