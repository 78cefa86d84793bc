//! Tests a claim on all ground arguments up to a size.
//!
//! `arguments.rs` lists the arguments, `judge.rs` decides the claim for one choice of them,
//! `trial.rs` goes through them all, and `verdict.rs` sums that up as an answer.

mod arguments;
mod assertion;
mod case;
mod judge;
mod objection;
mod termination;
mod trial;
mod values;
mod verdict;

pub(crate) use assertion::{Assertion, ClaimKind};
pub(crate) use verdict::decide;
