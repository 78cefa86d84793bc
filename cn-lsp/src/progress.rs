//! Shows the progress of long work in the editor, and lets the user cancel it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use cn_core::Cancel;
use tower_lsp_server::ls_types::notification::Progress as Notification;
use tower_lsp_server::ls_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCancelParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use crate::backend::Backend;

const REPORT_EVERY: Duration = Duration::from_millis(200);
const LONGEST_TITLE: usize = 60;

/// A progress bar. It ends when it is dropped, which is before the response is sent: a token from
/// the client is valid only until then.
pub(crate) struct Progress(Arc<Bar>);

struct Bar {
    backend: Backend,
    title: String,
    cancel: Cancel,
    stage: Mutex<Stage>,
}

enum Stage {
    /// No bar is shown yet. `has_length` is set once the work reports a total above 1, and the bar
    /// then gets a percentage.
    WithoutToken {
        has_length: bool,
    },
    Begun {
        token: ProgressToken,
        reported: Instant,
        has_length: bool,
    },
    Ended,
}

impl Progress {
    /// Without the client's `token`, the server asks for one of its own.
    pub(crate) fn new(
        backend: &Backend,
        title: &str,
        token: Option<ProgressToken>,
        cancel: Cancel,
    ) -> Self {
        let title = title.chars().take(LONGEST_TITLE).collect();
        let bar = Arc::new(Bar {
            backend: backend.clone(),
            title,
            cancel,
            stage: Mutex::new(Stage::WithoutToken { has_length: false }),
        });
        match token {
            Some(token) => bar.begin(token),
            None => _ = tokio::spawn(bar.clone().begin_with_own_token()),
        }
        Self(bar)
    }

    pub(crate) fn reporter(&self) -> cn_core::Progress {
        let bar = self.0.clone();
        Arc::new(move |done, total| bar.report(done, total))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Stage::Begun { token, .. } = std::mem::replace(&mut *self.0.stage(), Stage::Ended) {
            self.0.send(&token, WorkDoneProgress::End(WorkDoneProgressEnd::default()));
            self.0.backend.cancellable().remove(&token);
        }
    }
}

impl Bar {
    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, token: &ProgressToken, value: WorkDoneProgress) {
        let params =
            ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(value) };
        self.backend.output.notify::<Notification>(params);
    }

    async fn begin_with_own_token(self: Arc<Self>) {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        tokio::time::sleep(REPORT_EVERY).await;
        let token = ProgressToken::String(format!("cn/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
        let is_running = matches!(*self.stage(), Stage::WithoutToken { .. });
        let is_wanted = is_running && self.backend.lock().client.shows_progress;
        if is_wanted && self.backend.client.create_work_done_progress(token.clone()).await.is_ok() {
            self.begin(token);
        }
    }

    fn begin(&self, token: ProgressToken) {
        let mut stage = self.stage();
        let has_length = matches!(*stage, Stage::WithoutToken { has_length: true });
        let (title, message) = ("CN".to_owned(), Some(self.title.clone()));
        self.send(
            &token,
            WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title,
                cancellable: Some(true),
                message,
                percentage: has_length.then_some(0),
            }),
        );
        if matches!(*stage, Stage::Ended) {
            return self.send(&token, WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        }
        self.backend.cancellable().insert(token.clone(), self.cancel.clone());
        *stage = Stage::Begun { token, reported: Instant::now(), has_length };
    }

    fn report(&self, done: u64, total: u64) {
        let stage = &mut *self.stage();
        if let Stage::WithoutToken { has_length } = stage {
            *has_length = total > 1;
        } else if let Stage::Begun { token, reported, has_length } = stage
            && reported.elapsed() > REPORT_EVERY
        {
            *reported = Instant::now();
            let message = Some(format!("{}: {done} of {total} arguments", self.title));
            let percentage = has_length.then(|| (100 * done / total.max(1)) as u32);
            self.send(
                token,
                WorkDoneProgress::Report(WorkDoneProgressReport {
                    cancellable: Some(true),
                    message,
                    percentage,
                }),
            );
        }
    }
}

/// Handles `window/workDoneProgress/cancel`.
pub(crate) async fn cancel(backend: &Backend, params: WorkDoneProgressCancelParams) {
    backend.cancellable().get(&params.token).inspect(|cancel| cancel.cancel());
}
