//! All results of a term, by tabling.
//!
//! A *way* is one sequence of choices: at each call, a rule and the constructors that it takes.
//! Many ways make the same calls. So each distinct call gets a *table*, which is expanded once and
//! collects the call's answers. A way that makes the call waits at the table, and goes on with each
//! answer. Ways that meet again are thus followed once, and a call that comes back to itself ends.
//!
//! With `drop((X suc)x) -> drop(x)`, the call `drop((A suc)(B suc) Z 0)` may take `A` or `B` first.
//! That makes the tables `drop((B suc) Z 0)` and `drop((A suc) Z 0)`. Both wait at the one table
//! `drop(Z 0)`, whose answers are found once and passed up.
//!
//! Inverse pairs are kept. A way that keeps a pair can do all that a way that drops it can, since a
//! pattern need not take it, and a zero pattern drops what is left.

mod cycles;
mod derivations;
mod interner;
mod odometer;
mod results;
mod sampling;
mod shortcuts;
mod symmetry;
mod tabling;

pub(crate) use cycles::{call_as_term, repeated_call};
pub(crate) use derivations::{Choice, Derivations};
pub(crate) use interner::{Interned, Interner};
pub(crate) use results::Results;
