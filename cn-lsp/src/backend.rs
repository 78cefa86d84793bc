//! The handles that all parts of the server share.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cn_core::Cancel;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{MessageType, ProgressToken, ShowMessageParams, notification};

use crate::project::Project;
use crate::state::State;
use crate::transport::{Lifetime, Output};

/// A clone is another handle to the same server.
#[derive(Clone)]
pub(crate) struct Backend {
    /// For requests to the client.
    pub client: Client,
    /// For notifications, which it writes in the order in which they are sent.
    pub output: Output,
    pub project: Project,
    pub lifetime: Lifetime,
    state: Arc<Mutex<State>>,
    cancellable: Arc<Mutex<HashMap<ProgressToken, Cancel>>>,
}

impl Backend {
    pub(crate) fn new(client: Client, output: Output, lifetime: Lifetime) -> Self {
        Self {
            client,
            output,
            lifetime,
            project: Project::default(),
            state: Arc::default(),
            cancellable: Arc::default(),
        }
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The running work that the user can cancel, by the token of its progress bar.
    pub(crate) fn cancellable(&self) -> MutexGuard<'_, HashMap<ProgressToken, Cancel>> {
        self.cancellable.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn show(&self, typ: MessageType, message: String) {
        self.output.notify::<notification::ShowMessage>(ShowMessageParams { typ, message });
    }

    pub(crate) fn warn(&self, message: &str) {
        self.show(MessageType::WARNING, format!("CN: {message}."));
    }
}
