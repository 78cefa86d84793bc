use serde_json::{Value, json};

use crate::client::{Client, range};

const URI: &str = "untitled:a";

fn opened(text: &str) -> Client {
    let mut client = Client::start(json!({}));
    client.open(URI, text);
    client
}

fn ask(client: &mut Client, method: &str, line: u32, character: u32) -> Value {
    let params = json!({
        "textDocument": { "uri": URI }, "position": { "line": line, "character": character }, "range": range(line, character, character),
        "newName": "g", "context": if method == "completion" { Value::Null } else { json!({ "includeDeclaration": true, "diagnostics": [] }) },
        "options": { "tabSize": 2, "insertSpaces": true },
    });
    client.request(&format!("textDocument/{method}"), params)["result"].take()
}

#[test]
fn a_fault_appears_and_clears_in_both_encodings() {
    for (encoding, width) in [("utf-16", 2), ("utf-8", 4)] {
        let mut client = Client::start(json!({ "general": { "positionEncodings": [encoding] } }));
        client.open(URI, "// \u{2028}\r\nf(𝑥, 𝑥) -> 𝑥");
        let (fault, second) =
            (client.diagnostics(URI)[0].take(), range(1, 4 + width, 4 + 2 * width));
        assert_eq!((&fault["code"], &fault["range"]), (&json!("non-linear"), &second));
        assert_eq!(fault["relatedInformation"][0]["location"]["range"], range(1, 2, 2 + width));
        client.edit(URI, second, "_");
        assert_eq!(client.diagnostics(URI), json!([]));
    }
}

#[test]
fn a_hover_normalises_and_a_selection_reduces() {
    let mut client = opened("#eval <A B^0> <B^1->\nf(x) -> 2!(x, f.1 0)");
    assert!(
        ask(&mut client, "hover", 0, 7)["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("```cn\n<A>\n```")
    );
    assert_eq!(client.reduce(URI, range(1, 8, 99))["result"]["result"], "f.1 0");
    assert_eq!(ask(&mut client, "codeAction", 1, 8)[0]["command"]["command"], "cn.reduce");
}

#[test]
fn an_unsaved_edit_updates_the_importer() {
    let folder = tempfile::tempdir().unwrap();
    let [main, library] =
        ["main", "library"].map(|name| format!("file://{}/{name}.cn", folder.path().display()));
    let mut client = Client::start(json!({}));
    client.open(&main, "import \"library.cn\"\ng(x) -> f(x)");
    assert_eq!(client.diagnostics(&main)[0]["code"], "import-failed");
    client.open(&library, "f(x) -> x");
    assert_eq!(client.diagnostics(&main), json!([]));
    client.edit(&library, range(0, 0, 1), "h");
    assert_eq!(client.diagnostics(&main)[0]["code"], "unknown-function");
}

#[test]
fn trouble_gets_a_message_and_the_server_carries_on() {
    let mut client = opened("f(x) -> f(x)\ng(x) ->\n#eval f(x[0])\n#eval x[0]");
    assert_eq!(client.diagnostics(URI).as_array().unwrap().len(), 1);
    for (selection, message) in [
        (range(0, 0, 12), "not a term"),
        (range(1, 0, 4), "syntax error"),
        (range(2, 6, 13), "budget"),
    ] {
        assert!(
            client.reduce(URI, selection)["error"]["message"].as_str().unwrap().contains(message)
        );
    }
    assert_eq!(client.diagnostics(URI)[1]["code"], "budget-exceeded");
    assert_eq!(client.reduce(URI, range(3, 0, 0))["result"]["result"], "x.0 0");
}

#[test]
fn the_editing_features_answer() {
    let mut client = opened("f(x) ->  (x, x)\n#assert x[0] == y[0]\n#assert direct f");
    assert_eq!(ask(&mut client, "definition", 2, 15)["range"], range(0, 0, 1));
    assert_eq!(ask(&mut client, "references", 0, 2).as_array().unwrap().len(), 3);
    assert_eq!(ask(&mut client, "documentHighlight", 0, 0)[1]["range"], range(2, 15, 16));
    assert_eq!(ask(&mut client, "documentSymbol", 0, 0)[0]["name"], "f");
    assert_eq!(ask(&mut client, "rename", 0, 0)["changes"][URI][1]["range"], range(2, 15, 16));
    assert_eq!(ask(&mut client, "completion", 0, 8)[0]["label"], "x");
    assert_eq!(
        ask(&mut client, "codeAction", 0, 13)[0]["edit"]["changes"][URI][1]["newText"],
        "^1"
    );
    assert!(
        ask(&mut client, "formatting", 0, 0)[0]["newText"]
            .as_str()
            .unwrap()
            .starts_with("f(x) -> (x, x)\n")
    );
    client.diagnostics(URI);
    assert_eq!(client.diagnostics(URI)[1]["code"], "assertion-failed");
    assert!(
        ask(&mut client, "inlayHint", 1, 0)[0]["label"].as_str().unwrap().starts_with("✗ fails")
    );
}
