//! Runs a document's queries in the background, and shows their answers as inlay hints.

use std::time::{Duration, Instant};

use cn_core::{Cancel, Options, Verdict};
use tower_lsp_server::ls_types::{InlayHint, InlayHintLabel, InlayHintParams, InlayHintTooltip};

use crate::server::Backend;
use crate::state::State;

/// Queries wait for a pause in the typing.
const PAUSE: Duration = Duration::from_millis(100);
const LONGEST_ANSWER: usize = 400;
const LONGEST_HINT: usize = 80;

impl Backend {
    pub(crate) fn restart_queries(&self, state: &mut State, key: &str) {
        let Some(document) = state.documents.get_mut(key) else { return };
        std::mem::take(&mut document.cancel).cancel();
        if !document.answers.is_empty() {
            document.earlier = std::mem::take(&mut document.answers);
        }
        let (backend, key, cancel) = (self.clone(), key.to_owned(), document.cancel.clone());
        tokio::spawn(async move {
            tokio::time::sleep(PAUSE).await;
            let client = backend.client.clone();
            if tokio::task::spawn_blocking(move || backend.run_queries(&key, cancel))
                .await
                .is_ok_and(|it| it == Some(true))
            {
                let _ = client.inlay_hint_refresh().await;
            }
        });
    }

    /// Says whether the client should ask for hints again.
    fn run_queries(&self, key: &str, cancel: Cancel) -> Option<bool> {
        let current = || Some(self.shared.lock()).filter(|_| !cancel.is_cancelled());
        let queries = current()?.workspace.queries(key);
        let mut options = Options::default();
        (options.cancel, options.max_length, options.max_listed) =
            (cancel.clone(), LONGEST_ANSWER, 0);
        // One core stays free for the editor.
        options.threads =
            std::thread::available_parallelism().ok().map(|cores| (cores.get() - 1).max(1));
        let (mut published, mut has_news, mut has_answers) = (Instant::now(), false, false);
        for (span, query) in
            queries.into_iter().filter_map(|(span, query)| Some((span, query.ok()?)))
        {
            let state = current()?;
            let mut earlier = state.documents.get(key)?.earlier.iter();
            let kept = earlier
                .find(|(_, old, answer)| query.has_answer_of(old, answer))
                .map(|it| it.2.clone());
            // What is known must not wait for a query that may be long.
            if has_news && (kept.is_none() || published.elapsed() > PAUSE) {
                self.publisher.publish(&state, key);
                (published, has_news) = (Instant::now(), false);
            }
            drop(state);
            let answer = kept.unwrap_or_else(|| query.answer(&options));
            has_news |= !answer.diagnostics(span).is_empty();
            has_answers = true;
            current()?.documents.get_mut(key)?.answers.push((span, query, answer));
        }
        let state = current()?;
        if has_news {
            self.publisher.publish(&state, key);
        }
        Some(has_answers && state.can_refresh_hints)
    }
}

pub(crate) fn inlay_hints(state: &State, params: &InlayHintParams) -> Option<Vec<InlayHint>> {
    let (key, visible) = state.span(&params.text_document.uri, params.range)?;
    let answers = state.documents[&key].answers.iter().filter(|(span, ..)| span.touches(visible));
    let hints = answers.map(|(span, _, answer)| {
        let sign = match answer.verdict {
            Verdict::Passed => '✓',
            Verdict::Failed => '✗',
            Verdict::Undecided => '?',
            _ => '⇝',
        };
        let more = (answer.summary.chars().count() > LONGEST_HINT).then_some('…');
        InlayHint {
            position: state.range(&key, *span).end,
            label: InlayHintLabel::String(
                [sign, ' ']
                    .into_iter()
                    .chain(answer.summary.chars().take(LONGEST_HINT))
                    .chain(more)
                    .collect(),
            ),
            tooltip: Some(InlayHintTooltip::String(answer.summary.clone())),
            padding_left: Some(true),
            padding_right: None,
            kind: None,
            text_edits: None,
            data: None,
        }
    });
    Some(hints.collect())
}
