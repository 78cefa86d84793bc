//! Finds the first rule that fits, without trying the rules one by one.
//!
//! A set of rules is a word with a bit for each. Every inspected argument gives the set of the
//! rules that fit it, and the lowest bit that is in all these sets is the first rule that fits.

use super::bytecode::CompiledRule;
use crate::number::Value;
use crate::program::{Function, Rule};

/// The table tells apart the numbers with fewer sucs than this.
const MANY_SUCS: usize = 7;

#[derive(Default)]
pub(crate) struct RuleTable {
    /// The first rules, up to one that is past the 64th or has a long pattern.
    known_rules: u64,
    /// Each inspected argument, with a set for each number of sucs.
    fitting: Vec<(usize, [u64; MANY_SUCS + 1])>,
}

impl RuleTable {
    pub(super) fn of(function: &Function, inspected: &[usize]) -> Self {
        let is_short = |rule: &&Rule| rule.parameters.iter().all(|it| it.pattern.sucs < MANY_SUCS);
        let known = || function.rules.iter().take(u64::BITS as usize).take_while(is_short);
        let set = |test: &dyn Fn(&Rule) -> bool| {
            known().enumerate().map(|(index, rule)| u64::from(test(rule)) << index).sum()
        };
        let sets = |argument: usize| {
            std::array::from_fn(|sucs| {
                set(&|rule| rule.parameters[argument].pattern.fits_counts((sucs, 0)))
            })
        };
        let fitting = inspected.iter().map(|&it| (it, sets(it))).collect();
        Self { known_rules: set(&|_| true), fitting }
    }

    /// The first of the function's `rules` that fits. `None` if the table cannot tell, which it can
    /// only for arguments that are sucs on a zero.
    #[inline(always)]
    pub(crate) fn first_fitting<'a>(
        &self,
        rules: &'a [CompiledRule],
        arguments: &[Value],
    ) -> Option<&'a CompiledRule> {
        let mut fitting = self.known_rules;
        for (argument, sets) in &self.fitting {
            let number = arguments[*argument].as_number().filter(|it| it.is_sucs_on_zero())?;
            fitting &= sets[number.suc_count().min(MANY_SUCS)];
        }
        // The processor predicts this loop and runs ahead, which it could not with a computed
        // index.
        rules.iter().find(|rule| rule.bit & fitting != 0)
    }
}
