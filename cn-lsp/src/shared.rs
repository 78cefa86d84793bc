//! The state as handlers and background tasks share it. A panic stops here.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use cn_core::Cancel;
use tokio::sync::{Notify, Semaphore};
use tower_lsp_server::jsonrpc::{Error, Result};

use crate::queries;
use crate::state::State;

pub(crate) struct Shared {
    state: Mutex<State>,
    /// Wakes the task that publishes diagnostics.
    pub(crate) news: Notify,
    /// One query runs at a time, however many documents are open.
    pub(crate) turn: Semaphore,
}

impl Shared {
    pub(crate) fn new() -> Arc<Self> {
        Arc::new(Self {
            state: Mutex::new(State::new()),
            news: Notify::new(),
            turn: Semaphore::new(1),
        })
    }

    pub(crate) fn with<T>(&self, work: impl FnOnce(&mut State) -> Result<T>) -> Result<T> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        catch_unwind(AssertUnwindSafe(|| work(&mut state))).unwrap_or_else(|_| Err(bug()))
    }

    /// Makes a change, and sees to the diagnostics and queries of every document that it affects.
    pub(crate) fn change(self: &Arc<Self>, change: impl FnOnce(&mut State)) {
        let outcome =
            self.change_once(change).or_else(|_| self.change_once(State::restart_analysis));
        if outcome.is_err() {
            tracing::error!("the analysis failed twice, and waits for the next change");
        }
        self.news.notify_one();
    }

    fn change_once(self: &Arc<Self>, change: impl FnOnce(&mut State)) -> Result<()> {
        self.with(|state| {
            change(state);
            for key in state.workspace.update() {
                queries::restart(self, state, &key);
                state.unpublished.insert(key);
            }
            Ok(())
        })
    }
}

/// Runs `work` on a thread of its own. Dropping the future raises the flag that `work` is given.
pub(crate) async fn compute<T: Send + 'static>(
    work: impl FnOnce(Cancel) -> T + Send + 'static,
) -> Result<T> {
    struct CancelOnDrop(Cancel);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let cancel = Cancel::default();
    let _guard = CancelOnDrop(cancel.clone());
    tokio::task::spawn_blocking(move || work(cancel)).await.map_err(|_| bug())
}

fn bug() -> Error {
    Error {
        message: "this is a bug in cn; its log has the details".into(),
        ..Error::internal_error()
    }
}
