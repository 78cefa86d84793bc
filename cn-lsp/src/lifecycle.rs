//! The start and the end of a connection.

use serde_json::{Value, json};
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{InitializeParams, InitializeResult, Registration};

use crate::backend::Backend;
use crate::capabilities::Abilities;
use crate::files::path_of;
use crate::settings;
use crate::updates::{update, watch_disk};

pub(crate) fn initialize(backend: &Backend, params: InitializeParams) -> Result<InitializeResult> {
    params.process_id.inspect(|&editor| backend.lifetime.end_with(editor));
    // The transport has moved all of the client's capabilities into `experimental`.
    let client = Abilities::of(&params.capabilities.experimental.unwrap_or_default());
    let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri);
    #[allow(deprecated, reason = "some clients send nothing else")]
    let folders = Some(folders.collect::<Vec<_>>())
        .filter(|it| !it.is_empty())
        .unwrap_or(Vec::from_iter(params.root_uri));
    update(backend, |state| {
        state.client = client;
        state.set_folders(folders.iter().filter_map(path_of).collect());
    });
    params.initialization_options.inspect(|it| settings::configure(backend, it));
    let server = json!({ "name": "cn", "version": env!("CARGO_PKG_VERSION") });
    serde_json::from_value(json!({ "serverInfo": server, "capabilities": client.offer() }))
        .map_err(|_| Error::internal_error())
}

pub(crate) fn initialized(backend: &Backend) {
    let client = backend.lock().client;
    if client.watches_files {
        register(
            &backend.client,
            "workspace/didChangeWatchedFiles",
            json!({ "watchers": [{ "globPattern": "**/*.cn" }] }),
        );
    }
    if client.registers_for_settings {
        register(&backend.client, "workspace/didChangeConfiguration", json!({ "section": "cn" }));
    }
    if client.gives_settings {
        tokio::spawn(settings::ask_client(backend.clone()));
    }
    tokio::spawn(watch_disk(backend.clone()));
}

pub(crate) fn shutdown(backend: &Backend) {
    backend.lifetime.note_shutdown();
    let state = std::mem::take(&mut *backend.lock());
    state.documents.values().for_each(|document| document.cancel.cancel());
    // Freeing a large analysis would only hold up the exit.
    std::mem::forget(backend.project.clone());
    std::mem::forget(state);
}

fn register(client: &Client, method: &str, options: Value) {
    let registration = Registration {
        id: method.to_owned(),
        method: method.to_owned(),
        register_options: Some(options),
    };
    let client = client.clone();
    tokio::spawn(async move { client.register_capability(vec![registration]).await });
}
