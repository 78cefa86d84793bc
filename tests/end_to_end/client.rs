use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub(crate) struct Client {
    server: Child,
    messages: Receiver<Value>,
    unread: Vec<Value>,
    id: u32,
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).last()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.parse().ok()?];
    Read::read_exact(output, &mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub(crate) fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

impl Client {
    pub(crate) fn start(capabilities: Value) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_cn"))
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        let mut client = Self { server, messages, unread: Vec::new(), id: 0 };
        client.request("initialize", json!({ "capabilities": capabilities }));
        client.notify("initialized", json!({}));
        client
    }

    fn send(&mut self, message: Value) {
        let body = message.to_string();
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }

    fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&wanted) {
                return self.unread.remove(index);
            }
            self.unread.push(
                self.messages.recv_timeout(Duration::from_secs(120)).expect("no such message"),
            );
        }
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.id += 1;
        let id = self.id;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": "cn", "version": 1, "text": text } }));
    }

    pub(crate) fn edit(&mut self, uri: &str, range: Value, text: &str) {
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [{ "range": range, "text": text }] }));
    }

    /// The next diagnostics of a document.
    pub(crate) fn diagnostics(&mut self, uri: &str) -> Value {
        self.wait(|message| message["params"]["uri"] == uri)["params"]["diagnostics"].take()
    }

    pub(crate) fn reduce(&mut self, uri: &str, range: Value) -> Value {
        self.request(
            "workspace/executeCommand",
            json!({ "command": "cn.reduce", "arguments": [{ "uri": uri, "range": range }] }),
        )
    }
}

impl Drop for Client {
    /// The server has to end when its input does.
    fn drop(&mut self) {
        self.server.stdin.take();
        self.server.wait().unwrap();
    }
}
