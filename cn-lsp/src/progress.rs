//! Tells the editor of work that has proved long, and lets the user cancel it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use cn_core::Cancel;
use tokio::sync::watch;
use tower_lsp_server::ls_types::notification::Progress as Notification;
use tower_lsp_server::ls_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCancelParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use crate::server::Backend;

const REPORT_EVERY: Duration = Duration::from_millis(200);
const LONGEST_TITLE: usize = 60;

/// How many arguments are done, and how many there are.
type Count = (u64, u64);

/// The progress ends when this and its reporters are dropped.
pub(crate) struct Progress(watch::Sender<Count>);

impl Progress {
    pub(crate) fn reporter(&self) -> cn_core::Progress {
        let count = self.0.clone();
        Arc::new(move |done, total| _ = count.send_replace((done, total)))
    }
}

impl Backend {
    /// Without the client's `token`, the server asks for one of its own.
    pub(crate) fn show_progress(
        &self,
        title: &str,
        token: Option<ProgressToken>,
        cancel: Cancel,
    ) -> Progress {
        let (sender, count) = watch::channel((0, 0));
        let (backend, title) = (self.clone(), title.chars().take(LONGEST_TITLE).collect());
        tokio::spawn(async move {
            let token = match token {
                Some(token) => token,
                None => backend.new_token(&count).await?,
            };
            backend.cancellable().insert(token.clone(), cancel);
            backend.report(&token, title, count).await;
            backend.cancellable().remove(&token)
        });
        Progress(sender)
    }

    async fn new_token(&self, count: &watch::Receiver<Count>) -> Option<ProgressToken> {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        tokio::time::sleep(REPORT_EVERY).await;
        if count.has_changed().is_err() || !self.lock().client.shows_progress {
            return None;
        }
        let token = ProgressToken::String(format!("cn/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
        self.client.create_work_done_progress(token.clone()).await.ok().map(|()| token)
    }

    async fn report(
        &self,
        token: &ProgressToken,
        message: String,
        mut count: watch::Receiver<Count>,
    ) {
        let send = |value| {
            let params = ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(value),
            };
            self.output.notify::<Notification>(params);
        };
        let (title, cancellable) = ("CN".to_owned(), Some(true));
        send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title,
            cancellable,
            message: Some(message.clone()),
            percentage: Some(0),
        }));
        while count.changed().await.is_ok() {
            let (done, total) = *count.borrow_and_update();
            send(WorkDoneProgress::Report(WorkDoneProgressReport {
                cancellable,
                message: Some(format!("{message}: {done} of {total} arguments")),
                percentage: Some((100 * done / total.max(1)) as u32),
            }));
            tokio::time::sleep(REPORT_EVERY).await;
        }
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    }

    pub(crate) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.cancellable().get(&params.token).inspect(|cancel| cancel.cancel());
    }
}
