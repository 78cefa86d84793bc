//! Why a result is what it is: its derivation, the step to blame for a fault, and the call that is
//! stuck.
//!
//! The machine works on pools, where most laws hold without a step. A *derivation* spells those
//! steps out. The machine says which rule takes which conditions (`way.rs`). `derivation.rs`
//! rewrites a plain term accordingly, and first brings the left side into place (`exchanges.rs`,
//! `conditions.rs`). The kernel checks each step before anyone sees it (`draft.rs`).
//!
//! Everything here is typed data. `answer/` puts it into words.

mod blame;
mod conditions;
mod derivation;
mod draft;
mod exchanges;
mod matching;
mod normalizer;
mod step;
mod stuck;
mod tail_laws;
mod way;

pub(crate) use blame::{Fork, blame_in_one_result, blame_in_search, find_fork};
pub(crate) use derivation::{derive, starting_term};
pub(crate) use draft::Halt;
pub(crate) use step::{Mark, Reason, TypedStep, term_at};
pub(crate) use stuck::{StuckCall, stuck_call};
pub(crate) use way::Guide;
