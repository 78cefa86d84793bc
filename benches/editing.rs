//! The server as it is typed at, against `ruff server`.

use std::process::Command;

use serde_json::json;

use crate::client::{Client, URI, range, uri};
use crate::measure::{in_turn, median, milliseconds};
use crate::programs;

const KEYSTROKES: usize = 41;

struct Editor {
    client: Client,
    uri: String,
    /// A line in mid-file that ends in a call.
    line: u32,
    columns: [u32; 2],
}

/// After which part of that call a key is typed.
#[derive(Clone, Copy)]
enum Place {
    Function,
    Argument,
}

impl Editor {
    fn new(client: Client, uri: String, text: &str) -> Self {
        let mut lines = text.lines().enumerate().skip(text.lines().count() / 2);
        let (line, call) =
            lines.find_map(|(line, text)| Some((line, text.strip_suffix(", y)")?))).unwrap();
        let mut editor = Self {
            client: client.initialize(json!({ "capabilities": {} })),
            uri,
            line: line as u32,
            columns: [call.rfind('(').unwrap() as u32, call.len() as u32],
        };
        editor.client.open(&editor.uri, text);
        assert_eq!(editor.client.diagnostics(&editor.uri), json!([]));
        editor
    }

    fn of_rules(lines: usize) -> Self {
        Self::new(Client::uninitialized(), URI.to_owned(), &programs::rules(lines))
    }

    /// The mean time to the diagnostics of typing `key` and of deleting it again.
    fn keystroke(&mut self, (key, place): (&str, Place)) -> f64 {
        let column = self.columns[place as usize];
        let times = [(0, key), (key.len() as u32, "")].map(|(removed, text)| {
            milliseconds(|| {
                let version =
                    self.client.edit(&self.uri, range(self.line, column, column + removed), text);
                let published = self.client.wait(|message| message["params"]["version"] == version);
                assert_eq!(published["params"]["diagnostics"] == json!([]), text.is_empty());
            })
        });
        times[0].midpoint(times[1])
    }

    fn megabytes(&self, field: &str) -> f64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.client.server.id())).unwrap();
        let value = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
        value.trim_matches(|it: char| !it.is_ascii_digit()).parse::<f64>().unwrap() / 1024.0
    }
}

pub(crate) fn run() {
    let folder = tempfile::tempdir().unwrap();
    let ruff = Client::of(
        Command::new("ruff").arg("server").current_dir(&folder).stderr(std::process::Stdio::null()),
    );
    let mut ruff =
        Editor::new(ruff, uri(&folder.path().join("long.py")), &programs::python(10_000));
    let (mut small, mut large) = (Editor::of_rules(10_000), Editor::of_rules(100_000));
    println!("| Keystroke | cn, 10,000 lines | ruff | Speed |\n|---|---|---|---|");
    compare(&mut small, &mut ruff);
    println!("\n| Keystroke | cn, 10,000 lines | cn, 100,000 lines | Cost |\n|---|---|---|---|");
    compare(&mut small, &mut large);
    let before = large.megabytes("VmRSS");
    (0..50_000).for_each(|round| {
        _ = large.keystroke((["z", "(", "?", &round.to_string()][round % 4], Place::Argument))
    });
    let (after, peak) = (large.megabytes("VmRSS"), large.megabytes("VmHWM"));
    println!(
        "\nThe server on 100,000 lines: {before:.0} MB before 100,000 edits, \
         {after:.0} MB after, {peak:.0} MB at the peak."
    );
    under_load();
}

/// Prints a row for each kind of keystroke.
fn compare(first: &mut Editor, second: &mut Editor) {
    for (what, key) in [
        ("changes a variable", ("z", Place::Argument)),
        ("changes a callee", ("z", Place::Function)),
        ("opens a bracket", ("(", Place::Argument)),
        ("breaks the item", ("?", Place::Argument)),
    ] {
        let [first, second] =
            in_turn(KEYSTROKES, || first.keystroke(key), || second.keystroke(key));
        println!("| {what} | {first} ms | {second} ms | {}× |", second / first);
    }
}

/// The first line is made a comment and an endless query in turn.
fn under_load() {
    let settings = json!({ "budget": { "steps": u64::MAX } });
    let mut client =
        Client::initialized(json!({ "capabilities": {}, "initializationOptions": settings }));
    client.open(
        URI,
        &format!(
            "//eval spin(x)\nspin(x) -> spin(x)\n#eval f9(x[2], y[1])\n{}",
            programs::rules(1000)
        ),
    );
    let methods = ["hover", "completion"];
    let (mut idle, mut busy) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
    for _ in 0..5 {
        for (start, times) in [("//", &mut idle), (" #", &mut busy)] {
            client.edit(URI, range(0, 0, 2), start);
            std::thread::sleep(std::time::Duration::from_millis(400));
            for (method, times) in methods.iter().zip(times) {
                let mut ask = || assert!(client.ask(method, 2, 7).is_object());
                times.extend((0..200).map(|_| milliseconds(&mut ask)));
            }
        }
        assert_eq!(client.ask("inlayHint", 0, 0)[0]["label"], "… running");
    }
    println!("\n| Request | Idle server | While a long query runs | Cost |\n|---|---|---|---|");
    for ((method, idle), busy) in methods.iter().zip(idle.map(median)).zip(busy.map(median)) {
        println!("| {method} | {idle} ms | {busy} ms | {}× |", busy / idle);
    }
}
