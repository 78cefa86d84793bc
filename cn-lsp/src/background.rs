//! Runs work that may be long. It is first tried briefly on an ordinary thread. If it needs longer,
//! it starts again on one of a few threads of low priority, so that endless reductions slow down
//! neither typing nor hover.

use std::sync::Arc;
use std::time::Duration;

use cn_core::{Cancel, Options};
use tokio::sync::{Semaphore, oneshot};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::ProgressToken;

use crate::backend::Backend;
use crate::progress::Progress;

const BRIEF_TRY: Duration = Duration::from_millis(40);
/// Limits the long runs at one time, as each may use a whole budget of memory.
static LONG_RUNS: Semaphore = Semaphore::const_new(3);
/// Work that nobody waits for has its own queue, so that it holds up no other.
static UNASKED_RUNS: Semaphore = Semaphore::const_new(1);

/// Cancels the work when it is dropped, since cancelling a request only drops its future.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Runs `work` on another thread, without progress. It must be sure to end soon.
pub(crate) async fn on_a_thread<T: Send + 'static>(
    work: impl FnOnce(&Cancel) -> T + Send + 'static,
) -> Result<T> {
    let guard = CancelOnDrop(Cancel::default());
    let cancel = guard.0.clone();
    tokio::task::spawn_blocking(move || work(&cancel)).await.map_err(|_| Error::internal_error())
}

pub(crate) struct Job<T> {
    pub options: Options,
    work: Arc<dyn Fn(&Options) -> T + Send + Sync>,
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn new(
        mut options: Options,
        work: impl Fn(&Options) -> T + Send + Sync + 'static,
    ) -> Self {
        // One core stays free for the editor.
        static THREADS: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| {
            std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1))
        });
        options.threads = Some(*THREADS);
        Self { options, work: Arc::new(work) }
    }

    fn start(&self) -> (Options, CancelOnDrop) {
        let mut options = self.options.clone();
        options.cancel = options.cancel.child();
        let guard = CancelOnDrop(options.cancel.clone());
        (options, guard)
    }

    /// `None` if the work takes longer than `BRIEF_TRY`.
    pub(crate) async fn try_briefly(&self) -> Option<T> {
        let ((options, _guard), work) = (self.start(), self.work.clone());
        tokio::time::timeout(BRIEF_TRY, tokio::task::spawn_blocking(move || work(&options)))
            .await
            .ok()?
            .ok()
    }

    /// Shows progress, and fails with the protocol's error if the user cancels there.
    pub(crate) async fn run_with_progress(
        &self,
        backend: &Backend,
        title: &str,
        token: Option<ProgressToken>,
    ) -> Result<T> {
        let (mut options, guard) = self.start();
        let progress = Progress::new(backend, title, token, guard.0.clone());
        options.progress = Some(progress.reporter());
        let result = self.at_low_priority(options, &LONG_RUNS).await;
        let result = result.ok_or_else(Error::internal_error)?;
        if guard.0.is_cancelled() { Err(Error::request_cancelled()) } else { Ok(result) }
    }

    /// Shows no progress. `None` if the work panics.
    pub(crate) async fn run_unasked(&self) -> Option<T> {
        let (options, _guard) = self.start();
        self.at_low_priority(options, &UNASKED_RUNS).await
    }

    async fn at_low_priority(&self, options: Options, queue: &'static Semaphore) -> Option<T> {
        let (work, permit) = (self.work.clone(), queue.acquire().await);
        let (sender, result) = oneshot::channel();
        std::thread::spawn(move || {
            lower_priority();
            let _ = sender.send(work(&options));
            drop(permit);
        });
        result.await.ok()
    }

    pub(crate) async fn run(
        &self,
        backend: &Backend,
        title: &str,
        token: Option<ProgressToken>,
    ) -> Result<T> {
        match self.try_briefly().await {
            Some(result) => Ok(result),
            None => self.run_with_progress(backend, title, token).await,
        }
    }
}

/// Only Linux has a priority for each thread that can be set this way.
fn lower_priority() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(None, 19);
}
