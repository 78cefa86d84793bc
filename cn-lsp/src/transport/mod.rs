//! Carries messages between the standard streams and the service. The library's own loop stops at
//! the first message that it cannot decode, ends with a panicking handler, and lets one message
//! overtake another.

mod input;
mod lifetime;
mod output;

use std::panic::AssertUnwindSafe;
use std::sync::mpsc;
use std::time::Duration;

use futures_util::{FutureExt, SinkExt, StreamExt};
use input::Message;
pub(crate) use lifetime::Lifetime;
pub(crate) use output::Output;
use tokio::runtime::Handle;
use tower_lsp_server::jsonrpc::{Error, Request, Response};
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

/// How long running requests get after the input has ended.
const LAST_ANSWERS: Duration = Duration::from_millis(700);
/// After this the server ends, whatever it is doing.
const LAST_MOMENT: Duration = Duration::from_millis(1200);

pub(crate) fn start(
    mut service: LspService<impl LanguageServer>,
    socket: ClientSocket,
    output: Output,
    lifetime: &Lifetime,
    runtime: &Handle,
) {
    let (sender, messages) = mpsc::channel();
    let (ending, aliases) = (lifetime.clone(), output.clone());
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while input::read(&mut input, &aliases).is_some_and(|message| sender.send(message).is_ok())
        {
        }
        drop(sender);
        std::thread::sleep(LAST_MOMENT);
        ending.end();
    });

    let (mut own_requests, mut responses) = socket.split();
    let forwarding = output.clone();
    runtime.spawn(async move {
        while let Some(request) = own_requests.next().await {
            forwarding.send(&request);
        }
    });

    let (lifetime, runtime) = (lifetime.clone(), runtime.clone());
    std::thread::spawn(move || {
        let _context = runtime.enter();
        let (running, all_done) = mpsc::channel::<()>();
        for message in messages {
            match message {
                Message::Request(request) => {
                    let is_exit = request.method() == "exit";
                    dispatch(&mut service, request, &output, running.clone());
                    if is_exit {
                        break;
                    }
                }
                Message::Response(response) => _ = responses.send(response).now_or_never(),
                Message::Malformed(id, error) => output.send(&Response::from_error(id, error)),
            }
        }
        drop(running);
        let _ = all_done.recv_timeout(LAST_ANSWERS);
        output.flush(LAST_MOMENT - LAST_ANSWERS);
        lifetime.end();
    });
}

/// Runs a handler up to its first `await` at once, so that it sees exactly the edits before it.
/// `guard` is dropped when the request has been answered.
fn dispatch<S>(service: &mut S, request: Request, output: &Output, guard: impl Send + 'static)
where
    S: Service<Request, Response = Option<Response>, Error: Send, Future: Send + 'static>,
{
    let (id, output) = (request.id().cloned(), output.clone());
    let handler = AssertUnwindSafe(service.call(request)).catch_unwind();
    let mut answering = Box::pin(async move {
        let response = match handler.await {
            // The library leaves an unknown `$/` request unanswered.
            Ok(response) => response
                .ok()
                .flatten()
                .or_else(|| Some(Response::from_error(id?, Error::method_not_found()))),
            Err(_) => id.map(|id| Response::from_error(id, Error::internal_error())),
        };
        response.inspect(|response| output.send(response));
        drop(guard);
    });
    if (&mut answering).now_or_never().is_none() {
        tokio::spawn(answering);
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use serde_json::json;
    use tower_lsp_server::jsonrpc::Result;
    use tower_lsp_server::ls_types::{Hover, HoverParams, InitializeParams, InitializeResult};

    use super::*;

    struct Panicking;

    impl LanguageServer for Panicking {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn hover(&self, _: HoverParams) -> Result<Option<Hover>> {
            panic!("on purpose")
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_panic_costs_one_request() {
        let (mut reader, writer) = std::io::pipe().unwrap();
        let (output, (mut service, _socket)) = (Output::to(writer), LspService::new(|_| Panicking));
        let at =
            json!({ "textDocument": { "uri": "a:b" }, "position": { "line": 0, "character": 0 } });
        let requests = [
            Request::build("initialize").params(json!({ "capabilities": {} })).id(1),
            Request::build("textDocument/hover").params(at).id(2),
            Request::build("shutdown").id(3),
        ];
        requests.into_iter().for_each(|it| dispatch(&mut service, it.finish(), &output, ()));
        drop(output);
        let mut written = String::new();
        reader.read_to_string(&mut written).unwrap();
        assert!(
            written.contains(r#""code":-32603,"message":"Internal error"},"id":2"#),
            "{written}"
        );
        assert!(written.ends_with(r#""result":null,"id":3}"#), "{written}");
    }
}
