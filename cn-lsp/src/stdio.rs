//! The life of the server's process.

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tower_lsp_server::{LspService, Server};

use crate::input;
use crate::server::Backend;

/// Enough that long reductions leave room for edits and other requests.
const HANDLERS: usize = 64;
const STACK_BYTES: usize = 16 << 20;
const INPUT_BUFFER_BYTES: usize = 64 << 10;
/// How long requests may still take once the input has ended.
const GRACE: Duration = Duration::from_millis(300);

/// Serves one editor on standard input and output, and logs to standard error.
///
/// Returns on `exit` or at the end of the input, with success if `shutdown` came first. The caller
/// should then end the process, since threads may still be running.
pub fn serve() -> ExitCode {
    let log = tracing_subscriber::fmt().with_writer(std::io::stderr);
    // If the host has set up a log already, that one is used.
    log.with_max_level(tracing::Level::WARN).try_init().ok();
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = match builder.enable_time().thread_stack_size(STACK_BYTES).build() {
        Ok(runtime) => runtime,
        Err(error) => {
            tracing::error!("cannot start the server: {error}");
            return ExitCode::FAILURE;
        }
    };
    let is_shut_down = Arc::new(AtomicBool::new(false));
    runtime.block_on(run(is_shut_down.clone()));
    // Dropping the runtime would wait for a read of standard input that may never end.
    runtime.shutdown_background();
    if is_shut_down.load(Ordering::Relaxed) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

async fn run(is_shut_down: Arc<AtomicBool>) {
    let (service, socket) = LspService::new(|client| Backend::new(client, is_shut_down));
    let (writer, reader) = tokio::io::duplex(INPUT_BUFFER_BYTES);
    let server = Server::new(reader, tokio::io::stdout(), socket).concurrency_level(HANDLERS);
    let input = async {
        if let Err(error) = input::forward(writer).await {
            tracing::error!("cannot read the input: {error}");
        }
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        () = server.serve(service) => {}
        () = input => {}
    }
}
