//! Decides a claim: by a test on all ground arguments up to a size, and by a proof.
//!
//! `arguments.rs` lists the arguments, `judge.rs` decides the claim for one choice of them,
//! `trial.rs` goes through them all, and `verdict.rs` sums that up as an answer. `proving.rs` puts
//! that together with the attempt at a proof.

mod arguments;
mod assertion;
mod case;
mod facts;
mod judge;
mod objection;
mod plain_values;
mod proving;
mod statement;
mod termination;
mod trial;
mod values;
mod verdict;

pub(crate) use assertion::{Assertion, ClaimKind};
pub(crate) use facts::{Facts, facts_of};
pub(crate) use proving::{Unproved, decide, prove};
