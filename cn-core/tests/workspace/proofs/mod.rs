//! The prover: its answers, false claims that it must not prove, and proofs that the kernel must
//! refuse.

mod answers;
mod mutants;
mod spoiled_proofs;
mod traps;

use cn_core::{Answer, Options};

use crate::with_arithmetic;

/// The answer to the text's last query.
fn answer(text: &str) -> Answer {
    let workspace = with_arithmetic(text);
    let query = workspace.queries("main").last().unwrap().1;
    let errors = || workspace.diagnostics("main");
    query.unwrap_or_else(|_| panic!("{text}: {:?}", errors())).answer(&Options::default())
}
