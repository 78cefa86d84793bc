//! The server survives its clients.

use serde_json::{Value, json};

use crate::client::{Client, URI, able, each, position, range};

const ENDLESS: &str = "f(x) -> f(x)\nlet a = f(x[0])\n#eval <A>";

/// Reductions of `ENDLESS` that no budget ends.
fn reducing_for_ever(mut params: Value, reductions: usize) -> (Client, Vec<u32>) {
    (params["capabilities"], params["initializationOptions"]) =
        (able(), json!({ "budget": { "steps": u64::MAX } }));
    let mut client = Client::initialized(params);
    client.open(URI, ENDLESS);
    let ids = (0..reductions).map(|_| client.begin_command("cn.reduce", range(1, 8, 8))).collect();
    client.wait(|message| message["params"]["value"]["kind"] == "begin");
    (client, ids)
}

#[test]
fn ranges_land_on_the_right_characters_in_both_encodings() {
    for (encoding, width) in [("utf-16", 2), ("utf-8", 4)] {
        let mut capabilities = able();
        capabilities["general"] = json!({ "positionEncodings": [encoding] });
        let mut client = Client::start(capabilities);
        assert_eq!(client.offered["positionEncoding"], encoding);
        client.open(URI, "// 😀\u{2028}\u{85}\u{c}x\r\nf(𝑥, 𝑥) ->𝑥\r\n");
        let (fault, second) =
            (client.diagnostics(URI)[0].take(), range(1, 4 + width, 4 + 2 * width));
        assert_eq!((&fault["code"], &fault["range"]), (&json!("non-linear"), &second));
        assert_eq!(fault["relatedInformation"][0]["location"]["range"], range(1, 2, 2 + width));
        assert_eq!(
            client.ask("formatting", 0, 0),
            json!([{ "range": range(1, 8 + 2 * width, 8 + 2 * width), "newText": " " }])
        );
        client.edit(URI, second, "_");
        assert_eq!(client.diagnostics(URI), json!([]));
    }
}

#[test]
fn an_edit_that_ends_past_the_end_is_clamped() {
    let mut client = Client::with("f(x) -> x\n(");
    let from = |line| json!({ "start": position(line, 0), "end": position(u32::MAX, u32::MAX) });
    for (range, text, expected) in [
        (range(0, 0, 0), "", 1),
        (from(1), "", 0),
        (from(0), "", 0),
        (from(7), "(", 1),
        (Value::Null, "", 0),
    ] {
        let version = client.edit(URI, range, text);
        assert_eq!(
            each(
                &client.wait(|it| it["params"]["version"] == version)["params"]["diagnostics"],
                "code"
            )
            .len(),
            expected
        );
    }
}

#[test]
fn a_malformed_message_gets_its_error_and_the_next_is_served() {
    let mut client = Client::with("#eval A");
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes();
    let cases = [
        (framed("{ not json"), Value::Null, -32700),
        (framed(""), Value::Null, -32700),
        (framed(&"[".repeat(100_000)), Value::Null, -32700),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), Value::Null, -32700),
        (b"Content-Length: 2\r\n\r\n\xff\xfe".to_vec(), Value::Null, -32700),
        (
            [b"Content-Type: text/plain; charset=latin1\r\n", &framed("{}")[..]].concat(),
            Value::Null,
            -32700,
        ),
        (framed("[1, 2]"), Value::Null, -32600),
        (framed(r#"{"jsonrpc": "2.0", "id": "a"}"#), json!("a"), -32600),
        (framed(r#"{"jsonrpc": "1.0", "id": "b", "method": "shutdown"}"#), json!("b"), -32600),
        (framed(r#"{"jsonrpc": "2.0", "id": "c", "method": "no/such"}"#), json!("c"), -32601),
        (framed(r#"{"jsonrpc": "2.0", "id": "d", "method": "$/no"}"#), json!("d"), -32601),
        (
            framed(
                r#"{"jsonrpc": "2.0", "id": "e", "method": "textDocument/hover", "params": {}}"#,
            ),
            json!("e"),
            -32602,
        ),
    ];
    for (bytes, id, code) in cases {
        client.write(&bytes);
        client.notify("no/such", json!({}));
        let error = client.wait(|message| message["error"].is_object());
        assert_eq!((&error["id"], &error["error"]["code"]), (&id, &json!(code)));
        assert!(client.ask("hover", 0, 6).is_object());
    }
    assert_eq!(client.command("cn.nothing", range(0, 0, 0))["error"]["code"], -32602);
    assert_eq!(client.command("cn.reduce", json!(7))["error"]["code"], -32602);
}

#[test]
fn a_lone_surrogate_keeps_its_width() {
    let mut client = Client::start(json!({}));
    let document =
        r#"{"uri": "untitled:a", "languageId": "cn", "version": 0, "text": "f(x) -> \ud835 y"}"#;
    let params = format!(r#"{{"textDocument": {document}}}"#);
    client.send(format!(
        r#"{{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {params}}}"#
    ));
    assert_eq!(client.diagnostics(URI)[0]["range"], range(0, 8, 9));
    client.edit(URI, range(0, 8, 10), "");
    assert_eq!(client.codes(URI), ["unbound-variable"]);
}

#[test]
fn a_closed_document_that_is_no_file_has_no_answers() {
    let mut client = Client::with("#eval x");
    client.close(URI);
    client.edit(URI, range(0, 0, 0), "(");
    for method in crate::fuzzing::REQUESTS.into_iter().filter(|it| *it != "rename") {
        assert_eq!(client.ask(method, 0, 6), Value::Null, "{method}");
    }
    assert_eq!(
        client.command("cn.reduce", range(0, 6, 6))["error"]["message"],
        "the document is not open"
    );
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let mut client = Client::with("#assert |x[]| == 0");
    let versions: Vec<u32> = (0..500)
        .map(|round| {
            client.edit(
                URI,
                range(0, 11 + round, 11 + round),
                if round % 2 == 0 { "s" } else { "a" },
            )
        })
        .collect();
    client.wait(|it| {
        it["params"]["diagnostics"][0]["message"].as_str().is_some_and(|it| it.contains("is 250"))
    });
    let published: Vec<u64> =
        client.forget().iter().filter_map(|it| it["params"]["version"].as_u64()).collect();
    assert!(published.is_sorted() && published.last() == Some(&versions[499].into()));
}

#[test]
fn requests_are_served_while_many_endless_reductions_run() {
    let (mut client, ids) = reducing_for_ever(json!({}), 30);
    assert!(client.ask("hover", 2, 1).is_object());
    for id in ids {
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(id)["error"]["code"], -32800);
    }
    assert_eq!(client.command("cn.reduce", range(2, 0, 0))["result"]["result"], "<A>");
}

#[test]
fn the_server_ends_with_its_input_even_in_mid_reduction() {
    let (mut client, _) = reducing_for_ever(json!({}), 1);
    client.server.stdin.take();
    assert_eq!(client.status(), 1);
}

#[test]
fn the_server_ends_with_its_editor() {
    let editor = &mut Client::start(json!({})).server;
    let (mut client, _) = reducing_for_ever(json!({ "processId": editor.id() }), 1);
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.status(), 1);
}

#[test]
fn the_life_cycle_has_the_protocols_errors_and_statuses() {
    let mut client = Client::uninitialized();
    assert_eq!(client.ask_in(URI, "hover", 0, 0)["error"]["code"], -32002);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), 1);

    let (mut client, _) = reducing_for_ever(json!({}), 1);
    assert_eq!(
        client.request("initialize", json!({ "capabilities": {} }))["error"]["code"],
        -32600
    );
    assert!(client.request("shutdown", json!({}))["error"].is_null());
    assert_eq!(client.ask_in(URI, "hover", 0, 0)["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), 0);
}

#[test]
fn trouble_with_a_selection_gets_a_message() {
    let mut client = Client::initialized(json!({
        "capabilities": {},
        "initializationOptions": { "cn": { "budget": { "steps": 9 } } },
    }));
    client.open(URI, "f(x) -> f(x)\ng(x) ->\n#eval f(x[0])");
    for (selection, message) in [
        (range(0, 0, 12), "not a term"),
        (range(1, 0, 4), "syntax error"),
        (range(2, 6, 13), "after 9 steps"),
    ] {
        assert!(
            client.command("cn.reduce", selection)["error"]["message"]
                .as_str()
                .unwrap()
                .contains(message)
        );
    }
}

#[test]
fn a_deep_numeral_survives_every_request() {
    let numeral: String = (1..=14_000).map(|index| format!("(x.{index} suc)(")).collect();
    let mut client = Client::with(&format!("#eval {numeral}x.0 0{}^1", ")".repeat(14_000)));
    assert_eq!(client.diagnostics(URI), json!([]));
    for method in crate::fuzzing::REQUESTS.into_iter().filter(|it| *it != "rename") {
        client.ask(method, 0, 6 + numeral.len() as u32);
    }
    assert_eq!(client.command("cn.reduce", range(0, 0, 0))["result"]["value"], 14_000);
}

#[test]
fn what_is_sent_to_the_editor_is_bounded() {
    let mut client = Client::with(&format!("#eval x[200000]\n{}", "(\n".repeat(5000)));
    let diagnostics = client.diagnostics(URI);
    assert!(
        each(&diagnostics, "code").len() < 1010
            && diagnostics.to_string().contains("more diagnostics")
    );
    let reduced = client.command("cn.reduce", range(0, 0, 0))["result"].take();
    assert_eq!((&reduced["elided"], &reduced["replacement"]), (&json!(true), &Value::Null));
    assert!(reduced["result"].as_str().unwrap().len() < 1 << 21);
}

#[test]
fn progress_on_a_clients_token_ends_before_the_response() {
    let (mut client, _) = reducing_for_ever(json!({}), 1);
    let argument = json!({ "uri": URI, "range": range(1, 8, 8) });
    let id = client.begin(
        "workspace/executeCommand",
        json!({ "command": "cn.reduce", "arguments": [argument], "workDoneToken": 7 }),
    );
    client.wait(|message| message["params"]["token"] == 7);
    client.notify("$/cancelRequest", json!({ "id": id }));
    client.response(id);
    assert!(
        client
            .forget()
            .iter()
            .any(|it| it["params"] == json!({ "token": 7, "value": { "kind": "end" } }))
    );
}

#[test]
fn a_text_past_the_limit_is_kept_in_step_until_it_fits() {
    let mut client = Client::with(&format!("f(x) -> y\n{}", "/".repeat(65 << 20)));
    assert!(client.diagnostics(URI)[0]["message"].as_str().unwrap().contains("limit of 64 MB"));
    assert_eq!(client.ask("hover", 0, 0), Value::Null);
    client.edit(URI, range(1, 0, u32::MAX), "");
    assert_eq!(client.codes(URI), ["unbound-variable"]);
}

#[test]
fn values_of_a_later_protocol_do_not_fail_the_start() {
    let capabilities = json!({
        "textDocument": {
            "hover": { "contentFormat": ["html", "markdown"] },
            "foldingRange": { "foldingRangeKind": { "valueSet": ["chapter"] } },
        },
        "workspace": {
            "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "ask" },
        },
    });
    let mut client =
        Client::initialized(json!({ "capabilities": capabilities, "trace": "compact" }));
    client.open(URI, "#eval A");
    assert_eq!(client.ask("hover", 0, 6)["contents"]["kind"], "markdown");
}

#[test]
fn progress_of_unknown_length_has_no_percentage() {
    let (mut client, _) = reducing_for_ever(json!({}), 1);
    client.begin_command("cn.reduce", range(1, 8, 8));
    let begin = client.wait(|message| message["params"]["value"]["kind"] == "begin");
    assert_eq!(begin["params"]["value"].get("percentage"), None);
}
