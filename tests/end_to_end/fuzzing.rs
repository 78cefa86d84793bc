//! Random edits and requests through the server, against a document opened afresh.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::client::{Client, URI, able, eventually, position};

pub(crate) const REQUESTS: [&str; 17] = [
    "hover",
    "completion",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "codeAction",
    "selectionRange",
    "semanticTokens/range",
    "inlayHint",
    // These do not depend on a place.
    "documentSymbol",
    "codeLens",
    "formatting",
    "foldingRange",
    "semanticTokens/full",
];
const FRESH: &str = "untitled:b";
const START: &str = "/// 😀\nf((X suc)𝑥, y) -> (X suc) f(𝑥, y)\r\nf(X 0, y) → ⟨X f.1⟩ ⇒ y\n\
                     let a = x[1]\n#assert f(a, y) == y upto 1\n";
const PIECES: [&str; 20] = [
    "",
    "",
    "(",
    ")",
    "\n",
    "\r",
    "\r\n",
    " ",
    "𝑥",
    "X",
    "^0",
    "f(",
    ", ",
    "// ",
    "\u{2028}",
    "<",
    "g(x) -> (x, x)\n",
    "#eval ",
    "import \"",
    "\u{feff}",
];

/// The protocol's position of each place between characters, with its offset.
fn places(text: &str) -> Vec<(usize, u32, u32)> {
    let (mut places, mut line, mut column) = (vec![(0, 0, 0)], 0, 0);
    for (offset, character) in
        text.char_indices().filter(|(at, _)| !text[*at..].starts_with("\r\n"))
    {
        (line, column) = if "\r\n".contains(character) {
            (line + 1, 0)
        } else {
            (line, column + character.len_utf16() as u32)
        };
        places.push((offset + character.len_utf8(), line, column));
    }
    places
}

/// Without what names the document.
fn neutral(mut response: Value) -> String {
    assert_ne!(response["error"]["code"], -32603, "a panic");
    if let Some(changes) = response.pointer_mut("/result/documentChanges/0/textDocument") {
        changes.take();
    }
    json!([response["result"], response["error"]]).to_string().replace(FRESH, URI)
}

fn check_tokens(data: &Value, text: &str) {
    let numbers: Vec<u32> = serde_json::from_value(data.clone()).unwrap();
    let (mut line, mut start, mut end) = (0, 0, 0);
    for token in numbers.chunks(5) {
        (line, start, end) = if token[0] > 0 {
            (line + token[0], token[1], 0)
        } else {
            (line, start + token[1], end)
        };
        assert!(start >= end && token[2] > 0, "tokens overlap");
        end = start + token[2];
        assert!(
            places(text).iter().any(|place| (place.1, place.2) == (line, end)),
            "a token leaves its line"
        );
    }
}

fn check(edits: Vec<(prop::sample::Index, usize, &str)>) {
    let mut capabilities = able();
    capabilities["workspace"] = Value::Null;
    let settings = json!({ "budget": { "steps": 1000, "states": 1000 } });
    let mut client = Client::initialized(
        json!({ "capabilities": capabilities, "initializationOptions": settings }),
    );
    let (mut text, mut version) = (START.to_owned(), 1);
    client.open(URI, &text);
    for (place, length, piece) in edits {
        let places = places(&text);
        let first = place.index(places.len());
        let [start, end] =
            [first, (first + length).min(places.len() - 1)].map(|index| places[index]);
        text.replace_range(start.0..end.0, piece);
        version = client.edit(
            URI,
            json!({ "start": position(start.1, start.2), "end": position(end.1, end.2) }),
            piece,
        );
    }
    let mut edited =
        client.wait(|it| it["params"]["version"] == version)["params"]["diagnostics"].take();
    client.open(FRESH, &text);
    let is_static = |it: &Value| {
        !["assertion-failed", "stuck", "ill-formed-result", "budget-exceeded"]
            .iter()
            .any(|code| it["code"] == *code)
    };
    edited.as_array_mut().unwrap().retain(is_static);
    assert_eq!(edited.to_string(), client.diagnostics(FRESH).to_string().replace(FRESH, URI));

    for (index, (_, line, column)) in places(&text).into_iter().enumerate() {
        for method in &REQUESTS[..if index == 0 { REQUESTS.len() } else { 12 }] {
            // Some show the answers of queries, which come in their own time.
            eventually(|| {
                [URI, FRESH].map(|uri| {
                    (method, line, column, neutral(client.ask_in(uri, method, line, column)))
                })
            });
        }
        let cursor = json!({ "start": position(line, column), "end": position(line, column) });
        ["cn.reduce", "cn.trace", "cn.inspect"]
            .iter()
            .for_each(|it| _ = neutral(client.command(it, cursor.clone())));
    }
    assert!(
        client.ask("documentSymbol", 0, 0).as_array().unwrap().iter().all(|it| it["name"] != "")
    );
    check_tokens(&client.ask("semanticTokens/full", 0, 0)["data"], &text);
}

#[test]
fn the_server_agrees_with_a_fresh_analysis() {
    let number = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let config = ProptestConfig {
        cases: (number("CN_FUZZ_CASES", 0) / 1000).max(10) as u32,
        rng_seed: RngSeed::Fixed(number("CN_FUZZ_SEED", 0)),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let edit = (
        any::<prop::sample::Index>(),
        prop_oneof![8 => 0..3usize, 1 => 0..60usize],
        prop::sample::select(&PIECES[..]),
    );
    let series = |edits| {
        check(edits);
        Ok(())
    };
    TestRunner::new(config).run(&prop::collection::vec(edit, 1..7), series).unwrap();
}
