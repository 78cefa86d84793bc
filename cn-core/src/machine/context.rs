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
    /// Direct reduction drops none.
    #[inline(always)]
    pub(crate) fn drop_inverse_pairs(&mut self, value: &mut Value) -> Budgeted<()> {
        if self.simplifier.direct {
            return Ok(());
        }
        value.drop_inverse_pairs(&mut self.simplifier, &mut self.meter)
    }

    /// Whether every result so far is well-formed, as far as that is known without looking at it.
    pub(crate) fn vouches_for_results(&self) -> bool {
        self.code.has_disjoint_copies && !self.simplifier.made_neutral && !self.simplifier.direct
    }

    /// What makes a result of this run ill-formed, or has made it depend on a choice.
    pub(crate) fn fault_of(&self, result: &Value, meter: &mut Meter) -> Budgeted<Option<Fault>> {
        let is_sound = self.vouches_for_results() && result.is_constructor_number();
        if is_sound && !cfg!(debug_assertions) {
            return Ok(None);
        }
        let occurrences = Occurrences::of(result, self.simplifier.direct, meter);
        let fault = occurrences.map_err(Interrupted::while_checking)?.fault();
        let fault =
            fault.or_else(|| self.simplifier.rival_partners.clone().map(Fault::RivalPartners));
        debug_assert!(!is_sound || fault.is_none());
        Ok(fault)
    }
}
