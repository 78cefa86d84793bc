//! A client of `cn lsp`. Its timeout only keeps a failing test from hanging.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub(crate) const URI: &str = "untitled:a";
pub(crate) const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Client {
    pub server: Child,
    pub offered: Value,
    /// What `workspace/configuration` is answered with.
    pub settings: Value,
    messages: Receiver<Value>,
    unread: Vec<Value>,
    id: u32,
    version: u32,
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).last()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.parse().ok()?];
    Read::read_exact(output, &mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub(crate) fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": position(line, start), "end": position(line, end) })
}

pub(crate) fn uri(path: &Path) -> String {
    let path = path.display().to_string();
    match path.replace('\\', "/") {
        _ if cfg!(unix) => format!("file://{path}"),
        share if share.starts_with("//") => format!("file:{share}"),
        local => format!("file:///{local}"),
    }
}

/// One field of each entry of a list.
pub(crate) fn each(list: &Value, field: &str) -> Vec<Value> {
    list.as_array()
        .unwrap_or_else(|| panic!("no list: {list}"))
        .iter()
        .map(|it| it[field].clone())
        .collect()
}

/// Tries again until both are equal.
pub(crate) fn eventually<T: PartialEq + std::fmt::Debug>(mut both: impl FnMut() -> [T; 2]) {
    let started = std::time::Instant::now();
    while let [a, b] = both()
        && a != b
    {
        assert!(started.elapsed() < PATIENCE, "{a:?} is not {b:?}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The capabilities of a client like VS Code.
pub(crate) fn able() -> Value {
    json!({
        "window": { "workDoneProgress": true },
        "workspace": {
            "configuration": true, "workspaceEdit": { "documentChanges": true },
            "didChangeWatchedFiles": { "dynamicRegistration": true },
            "inlayHint": { "refreshSupport": true }, "codeLens": { "refreshSupport": true },
        },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true },
            "hover": { "contentFormat": ["markdown"] },
            "rename": { "prepareSupport": true },
            "completion": { "completionItem": { "snippetSupport": true } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "signatureHelp": {
                "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } },
            },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
        },
    })
}

impl Client {
    pub(crate) fn uninitialized() -> Self {
        Self::of(Command::new(env!("CARGO_BIN_EXE_cn")).arg("lsp"))
    }

    pub(crate) fn of(command: &mut Command) -> Self {
        // The server writes copies of the library, which must stay out of the real home folder.
        if command.get_envs().all(|(name, _)| name != "XDG_CACHE_HOME") {
            command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        }
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        Self {
            server,
            offered: Value::Null,
            settings: Value::Null,
            messages,
            unread: Vec::new(),
            id: 0,
            version: 0,
        }
    }

    pub(crate) fn initialized(params: Value) -> Self {
        Self::uninitialized().initialize(params)
    }

    pub(crate) fn initialize(mut self, params: Value) -> Self {
        self.offered = self.request("initialize", params)["result"]["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub(crate) fn start(capabilities: Value) -> Self {
        Self::initialized(json!({ "capabilities": capabilities }))
    }

    /// An able client that has `text` open as [`URI`].
    pub(crate) fn with(text: &str) -> Self {
        let mut client = Self::start(able());
        client.open(URI, text);
        client
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    /// Takes the first message that is `wanted`, and answers the server's requests meanwhile.
    pub(crate) fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index);
        }
        loop {
            let message = self
                .messages
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|_| panic!("not among {:#?}", self.unread));
            if message["method"].is_string() && !message["id"].is_null() {
                let result = match message["method"].as_str() {
                    Some("workspace/configuration") => json!([self.settings]),
                    Some("workspace/applyEdit") => json!({ "applied": true }),
                    _ => Value::Null,
                };
                self.send(json!({ "jsonrpc": "2.0", "id": message["id"], "result": result }));
            }
            if wanted(&message) {
                return message;
            }
            self.unread.push(message);
        }
    }

    pub(crate) fn wait_for(&mut self, method: &str) -> Value {
        self.wait(|message| message["method"] == method)["params"].take()
    }

    pub(crate) fn forget(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.unread)
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// Sends a request, and gives its id.
    pub(crate) fn begin(&mut self, method: &str, params: Value) -> u32 {
        self.id += 1;
        self.send(json!({ "jsonrpc": "2.0", "id": self.id, "method": method, "params": params }));
        self.id
    }

    pub(crate) fn response(&mut self, id: u32) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.response(id)
    }

    /// The response to any `textDocument/` request at a place.
    pub(crate) fn ask_in(&mut self, uri: &str, method: &str, line: u32, character: u32) -> Value {
        let is_for_a_range = matches!(method, "inlayHint" | "semanticTokens/range");
        let end = if is_for_a_range { position(line + 1, 0) } else { position(line, character) };
        let context = json!({
            "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false,
        });
        let params = json!({
            "textDocument": { "uri": uri }, "position": position(line, character),
            "positions": [position(line, character)],
            "range": { "start": position(line, character), "end": end },
            "newName": "g", "context": context, "options": { "tabSize": 2, "insertSpaces": true },
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn ask(&mut self, method: &str, line: u32, character: u32) -> Value {
        let mut response = self.ask_in(URI, method, line, character);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    /// Asks until a line's first hint is `label`, as answers come in their own time.
    pub(crate) fn await_hint(&mut self, line: u32, label: &str) {
        eventually(|| [self.ask("inlayHint", line, 0)[0]["label"].take(), label.into()]);
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        self.version += 1;
        let document =
            json!({ "uri": uri, "languageId": "cn", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    /// Gives the new version.
    pub(crate) fn edit(&mut self, uri: &str, range: Value, text: &str) -> u32 {
        self.version += 1;
        let (document, change) = (
            json!({ "uri": uri, "version": self.version }),
            json!({ "range": range, "text": text }),
        );
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
        self.version
    }

    /// The next diagnostics of a document.
    pub(crate) fn diagnostics(&mut self, uri: &str) -> Value {
        self.wait(|message| message["params"]["uri"] == uri)["params"]["diagnostics"].take()
    }

    pub(crate) fn codes(&mut self, uri: &str) -> Vec<Value> {
        each(&self.diagnostics(uri), "code")
    }

    pub(crate) fn begin_command(&mut self, command: &str, range: Value) -> u32 {
        self.begin(
            "workspace/executeCommand",
            json!({ "command": command, "arguments": [{ "uri": URI, "range": range }] }),
        )
    }

    pub(crate) fn command(&mut self, command: &str, range: Value) -> Value {
        let id = self.begin_command(command, range);
        self.response(id)
    }

    /// Waits for the server to end, and gives its status.
    pub(crate) fn status(&mut self) -> i32 {
        eventually(|| [self.server.try_wait().unwrap().is_some(), true]);
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().unwrap();
        self.server.wait().unwrap();
    }
}
