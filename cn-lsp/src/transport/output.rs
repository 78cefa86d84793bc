//! Writes messages, in the order in which they are sent.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use serde::Serialize;
use serde_json::Value;
use tower_lsp_server::ls_types::notification::Notification;

/// A client that reads nothing holds the server up, instead of filling its memory.
const MOST_WAITING: usize = 64;

enum Job {
    Write(String),
    Confirm(mpsc::Sender<()>),
}

#[derive(Clone)]
pub(crate) struct Output {
    jobs: mpsc::SyncSender<Job>,
    /// From the server's spelling of a URI to the client's, both as JSON.
    aliases: Arc<Mutex<BTreeMap<String, String>>>,
}

impl Output {
    pub(crate) fn to(mut stream: impl Write + Send + 'static) -> Self {
        let (jobs, waiting) = mpsc::sync_channel(MOST_WAITING);
        std::thread::spawn(move || {
            for job in waiting {
                match job {
                    Job::Write(message) => {
                        _ = stream.write_all(message.as_bytes()).and_then(|()| stream.flush())
                    }
                    Job::Confirm(written) => _ = written.send(()),
                }
            }
        });
        Self { jobs, aliases: Arc::default() }
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        let Ok(mut body) = serde_json::to_string(message) else { return };
        for (own, clients) in self.aliases.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            body = body.replace(own, clients);
        }
        let _ = self.jobs.send(Job::Write(format!("Content-Length: {}\r\n\r\n{body}", body.len())));
    }

    pub(crate) fn notify<N: Notification>(&self, params: N::Params) {
        #[derive(Serialize)]
        struct Message<P> {
            jsonrpc: &'static str,
            method: &'static str,
            params: P,
        }
        self.send(&Message { jsonrpc: "2.0", method: N::METHOD, params });
    }

    /// Has a URI written back the way the client wrote it.
    pub(super) fn write_as(&self, own: &str, clients: &str) {
        let [own, clients] = [own, clients].map(|uri| Value::from(uri).to_string());
        self.aliases.lock().unwrap_or_else(PoisonError::into_inner).insert(own, clients);
    }

    /// Waits until all that was sent has been written.
    pub(super) fn flush(&self, patience: Duration) {
        let (written, confirmation) = mpsc::channel();
        let jobs = self.jobs.clone();
        std::thread::spawn(move || jobs.send(Job::Confirm(written)).is_ok());
        let _ = confirmation.recv_timeout(patience);
    }
}
