//! What a run may spend, and how it is stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::limits;
use crate::text::count;

/// The resources of one reduction or search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub(crate) steps: u64,
    /// Effort, in units of about one simple step. It bounds the time, whatever the steps cost.
    pub(crate) work: u64,
    pub(crate) bytes: usize,
    pub(crate) states: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { steps: u64::MAX, work: 100_000_000, bytes: 512 << 20, states: 4_000_000 }
    }
}

impl Budget {
    /// Enough for a small term, and spent within a few milliseconds.
    pub(crate) const GLANCE: Self =
        Self { steps: u64::MAX, work: 500_000, bytes: 32 << 20, states: 20_000 };

    /// The default, but for the bounds that are given: on rule applications, on the calls and
    /// results of a search, and on memory. The effort grows with the first two.
    pub fn new(steps: Option<u64>, states: Option<usize>, megabytes: Option<usize>) -> Self {
        let default = Self::default();
        let for_steps = steps.unwrap_or(0).saturating_mul(8);
        let for_states = (states.unwrap_or(0) as u64).saturating_mul(200);
        Self {
            steps: steps.unwrap_or(default.steps),
            work: default.work.max(for_steps).max(for_states),
            bytes: megabytes.map_or(default.bytes, |it| it.saturating_mul(1 << 20)),
            states: states.unwrap_or(default.states),
        }
    }

    /// Ten times the steps and states, and twice the memory.
    pub fn enlarged(self) -> Self {
        Self {
            steps: self.steps.saturating_mul(10),
            work: self.work.saturating_mul(10),
            bytes: self.bytes.saturating_mul(2),
            states: self.states.saturating_mul(10),
        }
    }

    pub(crate) fn with_work_at_most(self, work: u64) -> Self {
        Self { work: self.work.min(work), ..self }
    }
}

/// A flag that stops every run that was given it.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    parent: Option<Arc<Cancel>>,
}

impl Cancel {
    /// Raises the flag, for this value and all its clones. It stays raised.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether this flag or a parent of it is raised.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
            || self.parent.as_ref().is_some_and(|it| it.is_cancelled())
    }

    /// A flag that is also raised when this one is.
    pub fn child(&self) -> Self {
        Self { flag: Arc::default(), parent: Some(Arc::new(self.clone())) }
    }
}

/// Why a run ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Interrupted {
    /// Its [`Cancel`] was raised.
    #[error("cancelled")]
    Cancelled,
    /// It needs more rule applications than the budget allows.
    #[error("the budget of steps ran out after {}", count(*steps, "step"))]
    Steps {
        /// The budget of steps.
        steps: u64,
    },
    /// It needs more work than the budget allows.
    #[error("the budget of effort ran out after {}{}", count(*steps, "step"), why_so_few(*steps))]
    Effort {
        /// How many rules had been applied.
        steps: u64,
    },
    /// A search needs more work than the budget allows.
    #[error(
        "the budget of {units} units of effort ran out after {}",
        count(*states, "search state")
    )]
    SearchEffort {
        /// The budget of effort.
        units: u64,
        /// How many calls and answers it had met.
        states: usize,
    },
    /// It needs more memory than the budget allows.
    #[error("the budget of {megabytes} MB of memory ran out")]
    Memory {
        /// The budget of memory.
        megabytes: usize,
    },
    /// A search has more calls and answers than the budget allows.
    #[error("the budget of {} ran out", count(*states, "search state"))]
    States {
        /// The budget of states.
        states: usize,
    },
    /// A number is longer than any budget allows.
    #[error("a number grew past the limit of {} constructors", limits::CONSTRUCTORS)]
    Constructors,
    /// A condition is larger than any budget allows.
    #[error("a condition grew past the limit of {} leaves", limits::LEAVES)]
    Leaves,
    /// There is a result, but checking and printing it would exceed the budget.
    #[error("the result is too large to check and print within the budget")]
    ResultSize,
    /// A term is too large or too deep for the kernel.
    #[error("a term is too large for the kernel to check")]
    KernelSize,
    /// The kernel has refused a step, or a test contradicts a proof. That is a fault of `cn`.
    #[error("cn is at fault, as its kernel and its evaluator disagree; please report this")]
    Refused,
    /// A search has found that no way comes to an end.
    #[error("every way of reducing it goes round in a circle, so no budget is enough")]
    Endless,
}

/// Nobody expects a few steps to exhaust a budget.
fn why_so_few(steps: u64) -> &'static str {
    if steps < 10_000 { ", which worked on very large numbers or conditions" } else { "" }
}

impl Interrupted {
    /// Whether a larger budget could give an answer.
    pub(crate) fn is_for_lack_of_budget(self) -> bool {
        matches!(
            self,
            Self::Steps { .. }
                | Self::Effort { .. }
                | Self::SearchEffort { .. }
                | Self::Memory { .. }
                | Self::States { .. }
                | Self::ResultSize
        )
    }

    pub(crate) fn while_checking(self) -> Self {
        if self == Self::Cancelled { self } else { Self::ResultSize }
    }
}
