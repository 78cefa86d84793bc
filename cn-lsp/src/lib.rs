//! The language server of CN: the protocol around `cn-core`.

mod backend;
mod background;
mod capabilities;
mod commands;
mod diagnostics;
mod errors;
mod facts;
mod features;
mod files;
mod lifecycle;
mod links;
mod positions;
mod progress;
mod project;
mod queries;
mod requests;
mod server;
mod settings;
mod state;
mod transport;
mod updates;

use std::process::ExitCode;

use backend::Backend;
pub use files::{DiskFiles, NamedFiles, sources_in};
use tower_lsp_server::LspService;

/// Serves on standard input and output until `exit`, the end of the input or that of the editor.
pub fn serve() -> ExitCode {
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(tracing::Level::WARN)
        .init();
    let runtime =
        match tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_time().build() {
            Ok(runtime) => runtime,
            Err(error) => {
                tracing::error!("cannot start: {error}");
                return ExitCode::FAILURE;
            }
        };
    let (lifetime, end) = transport::Lifetime::new();
    let output = transport::Output::to(std::io::stdout());
    let (service, socket) =
        LspService::build(|client| Backend::new(client, output.clone(), lifetime.clone()))
            .custom_method("window/workDoneProgress/cancel", progress::cancel)
            .finish();
    transport::start(service, socket, output, &lifetime, runtime.handle());
    let was_shut_down = end.wait();
    runtime.shutdown_background();
    if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
