//! Why a result is what it is: its steps, the step to blame for a fault, and the call that is
//! stuck.
//!
//! Everything here is typed data. `answer/` puts it into words.

mod blame;
mod normalization;
mod step;
mod stuck;
mod tracer;

pub(crate) use blame::{Fork, blame_in_one_result, blame_in_search, find_fork};
pub(crate) use normalization::{Rewrite, normalize};
pub(crate) use step::{Law, Reason, TypedStep, pending_copies};
pub(crate) use stuck::{StuckCall, stuck_call};
pub(crate) use tracer::{Guide, Tracer};
