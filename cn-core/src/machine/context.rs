//! What a run needs beside the machine's stacks.

use crate::algebra::Simplifier;
use crate::budget::Interrupted;
use crate::compile::Bytecode;
use crate::meter::{Budgeted, Meter};
use crate::number::{Fault, Occurrences, Value};

/// What stays the same, or only accumulates, over all the ways of one reduction.
pub(crate) struct Context<'a> {
    pub code: &'a Bytecode,
    /// The values of the free variables.
    pub free: &'a [Value],
    pub simplifier: Simplifier,
    pub meter: Meter,
}

impl Context<'_> {
    /// Whether every result so far is well-formed, as far as that is known without looking at it.
    pub(crate) fn vouches_for_results(&self) -> bool {
        self.code.has_disjoint_copies && !self.simplifier.made_neutral
    }

    /// What makes a result of this run ill-formed.
    pub(crate) fn fault_of(&self, result: &Value, meter: &mut Meter) -> Budgeted<Option<Fault>> {
        let is_sound = self.vouches_for_results() && result.is_constructor_number();
        if is_sound && !cfg!(debug_assertions) {
            return Ok(None);
        }
        let fault = Occurrences::of(result, meter).map_err(Interrupted::while_checking)?.fault();
        debug_assert!(!is_sound || fault.is_none(), "{fault:?}");
        Ok(fault)
    }
}
