//! Answers a document's queries in the background: first the quick ones, then the rest. After
//! them its functions are surveyed.

use std::sync::MutexGuard;
use std::time::{Duration, Instant};

use cn_core::{Answer, Budget, Cancel, Options, Query};
use serde_json::{Value, json};
use tokio::sync::watch;
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::Uri;
use tower_lsp_server::ls_types::notification::Notification;

use crate::backend::Backend;
use crate::background::Job;
use crate::requests::on_document;
use crate::state::State;
use crate::transport::Output;
use crate::{diagnostics, facts};

/// Queries start only after this long without an edit. The other waits are multiples of it.
const PAUSE: Duration = Duration::from_millis(100);
const LONGEST_TERM: usize = 400;
const MOST_RESULTS: usize = 8;

pub(crate) fn job(state: &State, query: &Query, budget: Budget) -> Job<Answer> {
    let mut options = Options::default();
    (options.budget, options.notation) = (budget, state.workspace.spelling_for(query).into());
    (options.max_length, options.max_listed) = (LONGEST_TERM, MOST_RESULTS);
    let query = query.clone();
    Job::new(options, move |options| query.answer(options))
}

enum QueryStatuses {}

impl Notification for QueryStatuses {
    type Params = Value;
    const METHOD: &'static str = "cn/queryStatus";
}

/// One run through the queries of one version of a document.
struct Round {
    backend: Backend,
    key: String,
    cancel: Cancel,
    has_new_hints: bool,
    has_diagnostics: bool,
    last_notified: Instant,
}

/// Stops the running queries of an open document, and starts those that have no answer.
pub(crate) fn restart(backend: &Backend, state: &mut State, key: &str) {
    let Some(document) = state.documents.get_mut(key) else { return };
    std::mem::take(&mut document.cancel).cancel();
    // The editor asks for hints after its own edits, but knows nothing of a changed import.
    let is_unedited =
        std::mem::replace(&mut document.queried_version, document.version) == document.version;
    let quick_answers;
    (quick_answers, document.quick_answers) = watch::channel(());
    let round = Round {
        backend: backend.clone(),
        key: key.to_owned(),
        cancel: document.cancel.clone(),
        has_new_hints: is_unedited,
        has_diagnostics: false,
        last_notified: Instant::now(),
    };
    tokio::spawn(round.run(quick_answers));
}

pub(crate) fn send_statuses(output: &Output, state: &State, key: &str) {
    if !state.client.marks_queries {
        return;
    }
    let Some(document) = state.documents.get(key) else { return };
    let queries = state.workspace.query_statuses(key).into_iter();
    let queries = queries
        .map(|(span, status)| json!({ "range": document.text.range(span), "status": status }));
    output.notify::<QueryStatuses>(json!({
        "uri": document.uri,
        "version": document.version,
        "queries": queries.collect::<Vec<_>>(),
    }));
}

/// Tells the client to request its inlay hints and code lenses again, as they show answers.
pub(crate) fn refresh_hints_and_lenses(client: &Client, state: &State) {
    let (hints, lenses) = (client.clone(), client.clone());
    if state.client.refreshes_hints {
        tokio::spawn(async move { hints.inlay_hint_refresh().await });
    }
    if state.client.refreshes_lenses {
        tokio::spawn(async move { lenses.code_lens_refresh().await });
    }
}

/// Runs `look` once the quick queries of the document are answered, waiting at most a second. If an
/// edit comes first, the result is that of `look` before the wait.
pub(crate) async fn with_quick_answers<T: Send + 'static>(
    backend: &Backend,
    uri: Uri,
    look: impl Fn(&State) -> T + Send + 'static,
) -> Result<T> {
    if !backend.lock().is_open(&uri) {
        return on_document(backend, uri, look).await;
    }
    let uri = &uri;
    let (now, waiting) = {
        let state = backend.lock();
        let document = state.documents.get(&state.key_of(uri));
        let is_waiting = !state.workspace.unanswered_queries(&state.key_of(uri)).is_empty();
        let waiting = match document {
            Some(it) if is_waiting => Some((it.quick_answers.clone(), it.cancel.clone())),
            _ => None,
        };
        (look(&state), waiting)
    };
    let Some((mut quick_answers, cancel)) = waiting else { return Ok(now) };
    let _ = tokio::time::timeout(10 * PAUSE, quick_answers.changed()).await;
    let state = backend.lock();
    Ok(if cancel.is_cancelled() { now } else { look(&state) })
}

impl Round {
    /// `None` once an edit has ended this round.
    fn state(&self) -> Option<MutexGuard<'_, State>> {
        // Edits cancel under the lock, so the flag is read only once the lock is held.
        let state = self.backend.lock();
        (!self.cancel.is_cancelled()).then_some(state)
    }

    async fn run(mut self, quick_answers: watch::Sender<()>) -> Option<()> {
        tokio::time::sleep(PAUSE).await;
        let offsets = self.state()?.workspace.unanswered_queries(&self.key);
        // A query that does not run, or runs for long, has a hint that says so.
        self.has_new_hints |= !offsets.is_empty();
        let mut slow = Vec::new();
        for offset in offsets {
            let Some(query) = self.state()?.workspace.query_to_run(&self.key, offset) else {
                continue;
            };
            let earlier = self.state()?.workspace.earlier_answer(&self.key, &query);
            let mut job = self.job(&query)?;
            job.options.budget = earlier.as_ref().map_or(job.options.budget, |(_, budget)| *budget);
            let answer = match earlier {
                Some((answer, _)) => Some(answer),
                None => job.try_briefly().await,
            };
            match answer {
                Some(answer) => self.record(&query, answer, job.options.budget)?,
                None => slow.push(query),
            }
        }
        self.notify_client()?;
        drop(quick_answers);
        for query in slow {
            let job = self.job(&query)?;
            let answer = job.run_with_progress(&self.backend, &query.source(), None).await;
            self.record(
                &query,
                answer.unwrap_or_else(|_| Answer::cancelled()),
                job.options.budget,
            )?;
            self.notify_client()?;
        }
        facts::survey(&self.backend, &self.key, &self.cancel).await
    }

    fn job(&self, query: &Query) -> Option<Job<Answer>> {
        let state = self.state()?;
        let mut job = job(&state, query, state.settings.budget());
        job.options.cancel = self.cancel.clone();
        Some(job)
    }

    fn record(&mut self, query: &Query, answer: Answer, budget: Budget) -> Option<()> {
        self.has_new_hints = true;
        self.has_diagnostics |= answer.has_diagnostics();
        self.state()?.workspace.record_answer(&self.key, query, answer, budget);
        if self.last_notified.elapsed() > 3 * PAUSE { self.notify_client() } else { Some(()) }
    }

    fn notify_client(&mut self) -> Option<()> {
        let mut state = self.state()?;
        if self.has_diagnostics {
            diagnostics::publish(&self.backend.output, &mut state, &self.key);
        }
        if self.has_new_hints {
            refresh_hints_and_lenses(&self.backend.client, &state);
        }
        send_statuses(&self.backend.output, &state, &self.key);
        drop(state);
        (self.has_new_hints, self.has_diagnostics, self.last_notified) =
            (false, false, Instant::now());
        Some(())
    }
}
