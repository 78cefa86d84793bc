//! Compiled code with the options of a run: where runs get their budgets and their printers.

use super::options::Options;
use crate::algebra::Simplifier;
use crate::budget::Budget;
use crate::compile::Bytecode;
use crate::machine::Context;
use crate::meter::Meter;
use crate::number::{OpenTerm, Value};
use crate::program::Program;
use crate::render::Printer;

/// An explanation is left out if it needs more effort than this.
const EXPLANATION_WORK: u64 = 8_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Session<'a> {
    pub program: &'a Program,
    pub code: &'a Bytecode,
    /// The values of the free variables.
    pub free: &'a [Value],
    pub options: &'a Options,
}

/// The free variables, each standing for itself.
pub(crate) fn opaque_variables(code: &Bytecode) -> Vec<Value> {
    code.free.iter().map(|&name| OpenTerm::Variable(name).into()).collect()
}

impl<'a> Session<'a> {
    pub(crate) fn context_with(self, budget: Budget) -> Context<'a> {
        let meter = Meter::new(budget, &self.options.cancel);
        Context {
            code: self.code,
            free: self.free,
            simplifier: Simplifier::new(self.options.direct, !self.code.has_disjoint_copies),
            meter,
        }
    }

    pub(crate) fn context(self) -> Context<'a> {
        self.context_with(self.options.budget)
    }

    pub(crate) fn explanation_context(self) -> Context<'a> {
        self.context_with(Budget {
            steps: u64::MAX,
            ..self.options.budget.with_work_at_most(EXPLANATION_WORK)
        })
    }

    /// Checking and printing take time in proportion to the result, however quickly it was made.
    /// So they have a budget of their own.
    pub(crate) fn checking_meter(self) -> Meter {
        let budget = self.options.budget;
        Meter::new(Budget { work: budget.work.saturating_mul(2), ..budget }, &self.options.cancel)
    }

    pub(crate) fn printer<'p>(self) -> Printer<'p> {
        Printer::new(self.options.notation, self.code.limit, self.options.max_length)
            .avoiding(self.code.taken_names.clone())
    }

    /// A printer for the terms in a message.
    pub(crate) fn brief<'p>(self) -> Printer<'p> {
        self.printer().at_most(self.options.detail_length)
    }
}
