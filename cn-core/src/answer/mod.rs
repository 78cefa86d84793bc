//! Answers as plain data, and the runs and the wording that make them.
//!
//! Terms are printed text here, and marks count Unicode characters from 0. So an answer can leave
//! the thread that found it.

mod counting;
mod data;
mod differences;
mod latex;
mod listing;
mod options;
mod proof;
mod reduction;
mod session;
mod steps;
mod trace;
mod tracing;
mod warnings;

pub(crate) use counting::{counted, on_counts_or_in_full};
pub use data::{AllResults, Answer, PlainValue, Reduction, Substitution, Verdict, Warning};
pub(crate) use differences::differences;
pub(crate) use latex::latex_of_counterexample;
pub use latex::latex_of_trace;
pub use options::{Options, Progress};
pub(crate) use proof::Wording;
pub use proof::{Proof, ProofPart, ProofRow, latex_of_proof};
pub(crate) use reduction::{all_results, checked_result, first_fault, plain_value_of};
pub(crate) use session::{Session, opaque_variables};
pub(crate) use steps::print_fork;
pub use trace::{RulePlace, Step, Trace};
pub(crate) use tracing::trace_of;
pub(crate) use warnings::{IllFormed, Stuck};
