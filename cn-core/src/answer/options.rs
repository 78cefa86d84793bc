//! What a caller can choose about a run.

use std::sync::Arc;

use crate::budget::{Budget, Cancel};
use crate::render::Notation;

/// Is told how many of a claim's arguments are done, and how many there are.
pub type Progress = Arc<dyn Fn(u64, u64) + Send + Sync>;

/// The choices for a run. Start from the default, and set the fields that should differ.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// What the run may spend.
    pub budget: Budget,
    /// Stops the run from another thread.
    pub cancel: Cancel,
    /// How terms are printed.
    pub notation: Notation,
    /// Direct reduction: nothing cancels or merges, and no inverse pair is dropped.
    pub direct: bool,
    /// A printed term is elided past about this many bytes.
    pub max_length: usize,
    /// How many results of a search, or steps of a trace, are printed.
    pub max_listed: usize,
    /// Whether an exported trace shows its bookkeeping steps.
    pub all_steps: bool,
    /// The threads for a claim over many arguments. `None` is one for each core.
    pub threads: Option<usize>,
    /// Is called as a claim's arguments are done.
    pub progress: Option<Progress>,
    /// The length at which a term is elided in a message.
    pub(crate) detail_length: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            budget: Budget::default(),
            cancel: Cancel::default(),
            notation: Notation::Ascii,
            direct: false,
            max_length: usize::MAX,
            max_listed: usize::MAX,
            all_steps: false,
            threads: None,
            progress: None,
            detail_length: 400,
        }
    }
}
