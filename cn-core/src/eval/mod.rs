//! Reduction. One machine runs compiled rules; the one result, the search for all results, traces
//! and direct reduction differ only in what they do when it comes to a call.

mod answer;
mod apart;
mod arguments;
mod blame;
mod claims;
mod code;
mod compile;
mod condition_trace;
mod copy_expansion;
mod forms;
mod judge;
mod listing;
mod machine;
mod matching;
mod one_result;
mod program;
mod query;
mod read_back;
mod reduction;
mod results;
mod rule_shape;
mod search;
mod session;
mod shortcuts;
mod stuck;
mod subject;
mod symmetry;
mod trace;
mod tracer;
mod ways;

pub use answer::{
    AllResults, Answer, Detail, PlainValue, Reduction, RulePlace, Step, Substitution, Trace,
    Verdict, Warning,
};
pub(crate) use program::{Function, Program, RuleSource};
pub use query::Query;
pub use session::{Options, Progress};
pub use subject::Subject;
