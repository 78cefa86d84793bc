//! Finds out what holds of a function, where no claim asks.

use cn_syntax::{File, Keyword, Name};

use crate::answer::Options;
use crate::budget::Interrupted;
use crate::claims::{Assertion, Facts, Unproved, facts_of, prove};
use crate::program::{Definitions, Program};

/// A function without errors, with every definition that it can reach.
#[derive(Clone, Debug)]
pub struct Survey {
    pub(crate) definitions: Definitions,
    pub(crate) function: Name,
    /// What its arguments are called. In its file these names mean nothing else.
    pub(crate) variables: Vec<String>,
}

/// What a [`Survey`] has proved, for [`Workspace::record_facts`](crate::Workspace::record_facts).
#[derive(Clone, Debug)]
pub struct Surveyed {
    pub(crate) survey: Survey,
    pub(crate) facts: Facts,
}

impl Survey {
    /// Proves what a small part of the budget allows. `None` if it is cancelled.
    pub fn run(&self, options: &Options) -> Option<Surveyed> {
        let program = &Program::lower(&self.definitions);
        let mut facts = facts_of(program, self.function, &self.variables, options);
        // Each claim goes the way of its `#prove` line, with the test on the smallest arguments.
        let mut is_refused = false;
        facts.claims.retain(|claim| {
            let file = File::parse(&format!("{} {claim}", Keyword::Prove));
            let [item] = file.items() else { return false };
            let proved = Assertion::of(item).map(|it| prove(program, item, it, options));
            is_refused |= matches!(proved, Some(Err(Unproved::Interrupted(Interrupted::Refused))));
            matches!(proved, Some(Ok(_)))
        });
        let facts = if is_refused { Facts::default() } else { facts };
        (!options.cancel.is_cancelled()).then(|| Surveyed { survey: self.clone(), facts })
    }

    /// Whether both must find the same facts.
    pub(crate) fn same_as(&self, other: &Self) -> bool {
        (self.function, &self.variables) == (other.function, &other.variables)
            && self.definitions.same_as(&other.definitions, false)
    }
}
