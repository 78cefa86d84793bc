//! The language server of CN: the protocol around `cn-core`.

mod diagnostics;
mod disk;
mod editing;
mod navigation;
mod positions;
mod queries;
mod reduce;
mod server;
mod state;

use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

pub use disk::DiskFiles;
use tower_lsp_server::{LspService, Server};

/// Reductions that are waiting must not keep other requests out.
const CONCURRENT_REQUESTS: usize = 256;
/// How long the last requests get after the input has ended.
const LAST_ANSWERS: Duration = Duration::from_millis(700);

/// Serves on standard input and output until `exit` or the end of the input.
pub fn serve() -> ExitCode {
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(tracing::Level::WARN)
        .init();
    let runtime = match tokio::runtime::Builder::new_multi_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(error) => {
            tracing::error!("cannot start: {error}");
            return ExitCode::FAILURE;
        }
    };
    let shared = Arc::new(state::Shared::default());
    runtime.block_on(async {
        let (service, socket) =
            LspService::new(|client| server::Backend::new(client, shared.clone()));
        let (mut pipe, input) = tokio::io::duplex(1 << 16);
        let server =
            Server::new(input, tokio::io::stdout(), socket).concurrency_level(CONCURRENT_REQUESTS);
        // The library would go on with running requests after the input has ended.
        let input_ends = async {
            let _ = tokio::io::copy(&mut tokio::io::stdin(), &mut pipe).await;
            tokio::time::sleep(LAST_ANSWERS).await;
        };
        tokio::select! {
            () = server.serve(service) => {}
            () = input_ends => {}
        }
    });
    runtime.shutdown_background();
    if shared.lock().is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
