//! Each feature once, over the protocol.

use serde_json::{Value, json};

use crate::client::{Client, URI, able, each, position, range};

#[test]
fn a_hover_normalises_and_a_selection_reduces() {
    let mut client = Client::with("#eval <A B^0> <B^1->\nf(x) → 2!(x, ⟨f.1 f.2⟩ 0)");
    assert!(
        client.ask("hover", 0, 7)["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("```cn\n<A>\n```")
    );
    assert_eq!(client.command("cn.reduce", range(1, 7, 99))["result"]["result"], "<f.1 f.2> 0");
    for (notation, field, expected) in [
        ("auto", "replacement", "⟨f.1 f.2⟩ 0"),
        ("latex", "result", r"\langle ({f}1)\,({f}2)\rangle \,\mathsf{0}"),
    ] {
        let argument = json!({ "uri": URI, "range": range(1, 7, 99), "notation": notation });
        let response = client.request(
            "workspace/executeCommand",
            json!({ "command": "cn.reduce", "arguments": [argument] }),
        );
        assert_eq!(response["result"][field], expected);
    }
}

#[test]
fn names_are_found_and_renamed() {
    let mut client = Client::with("f(x) -> (x^0, x^1)\n#assert direct f");
    assert_eq!(client.ask("definition", 1, 15)["range"], range(0, 0, 1));
    assert_eq!(
        each(&client.ask("references", 0, 2), "range"),
        [range(0, 2, 3), range(0, 9, 10), range(0, 14, 15)]
    );
    assert_eq!(each(&client.ask("documentHighlight", 0, 0), "kind"), [3, 2]);
    assert_eq!(client.ask("documentSymbol", 0, 0)[0]["detail"], "nat -> nat * nat");
    assert_eq!(client.ask("prepareRename", 1, 16), range(1, 15, 16));
    let change = client.ask("rename", 0, 0)["documentChanges"][0].take();
    assert_eq!(
        (&change["textDocument"]["version"], &change["edits"][1]["range"]),
        (&json!(1), &range(1, 15, 16))
    );
    let refused =
        json!({ "textDocument": { "uri": URI }, "position": position(0, 2), "newName": "X" });
    assert!(
        client.request("textDocument/rename", refused)["error"]["message"]
            .as_str()
            .unwrap()
            .contains("lower-case")
    );
}

#[test]
fn a_half_typed_rule_gets_completions_a_signature_and_colours() {
    let mut client = Client::with("f(𝑥, y) -> y\ng((X suc)x) -> f(x, ");
    let items = client.ask("completion", 1, 20)["items"].take();
    assert_eq!(each(&items, "label")[..4], ["X", "x", "g.1", "(X suc)"]);
    assert_eq!(items[3]["textEdit"]["newText"], "(${1:X} suc)");
    let help = client.ask("signatureHelp", 1, 20);
    assert_eq!(
        (&help["activeParameter"], &help["signatures"][0]["parameters"][1]["label"]),
        (&json!(1), &json!([12, 19]))
    );
    let tokens = client.ask("semanticTokens/range", 1, 0)["data"].take();
    let legend = &client.offered["semanticTokensProvider"]["legend"]["tokenTypes"];
    let kinds = tokens
        .as_array()
        .unwrap()
        .chunks(5)
        .map(|token| legend[token[3].as_u64().unwrap() as usize].clone());
    assert_eq!(
        Vec::from_iter(kinds),
        ["function", "typeParameter", "macro", "parameter", "function", "parameter"]
    );
    assert_eq!(
        client.ask("semanticTokens/full", 0, 0)["data"].as_array().unwrap()[5..10],
        [0, 2, 2, 0, 1]
    );
}

#[test]
fn code_actions_come_by_kind() {
    let mut client = Client::with("f(x) -> (x, x, x)");
    let actions = client.ask("codeAction", 0, 12);
    assert_eq!(
        each(&actions, "kind"),
        [
            json!("quickfix"),
            json!("refactor.rewrite"),
            json!("refactor.rewrite"),
            json!("source"),
            Value::Null
        ]
    );
    assert_eq!(
        each(&actions[0]["edit"]["documentChanges"][0]["edits"], "newText"),
        ["^0", "^10", "^11"]
    );
    let params = json!({
        "textDocument": { "uri": URI },
        "range": range(0, 0, 17),
        "context": { "diagnostics": [], "only": ["quickfix"] },
    });
    let fixes = client.request("textDocument/codeAction", params)["result"].take();
    assert_eq!((each(&fixes, "kind").len(), each(&fixes[0]["diagnostics"], "code").len()), (1, 2));
}

#[test]
fn structure_and_formatting() {
    let mut client = Client::with("f(X 0) -> X 0\nf(x)->x\n  // the end\n");
    assert_eq!(client.ask("foldingRange", 0, 0), json!([{ "startLine": 0, "endLine": 1 }]));
    assert_eq!(client.ask("selectionRange", 0, 2)[0]["parent"]["range"], range(0, 2, 5));
    assert_eq!(each(&client.ask("formatting", 0, 0), "newText"), ["   ", " ", "\n"]);
}

#[test]
fn answers_stand_in_place_and_every_lens_runs() {
    let mut client = Client::start(json!({}));
    client.open(URI, "f((X suc)x) -> (X suc) f(x)\nf(X 0) -> X 0\n#eval f(x[1])");
    client.await_hint(2, "1 ⇝ (x.1 suc) x.0 0");
    let lenses = each(&client.ask("codeLens", 0, 0), "command");
    for (lens, shown) in lenses
        .iter()
        .zip(["by the rule at untitled:a:2, with X := x.0", "1 result\n(x.1 suc) x.0 0"])
    {
        assert!(
            client.offered["executeCommandProvider"]["commands"]
                .as_array()
                .unwrap()
                .contains(&lens["command"])
        );
        assert!(client.request("workspace/executeCommand", lens.clone())["error"].is_null());
        assert!(
            client.wait_for("window/showMessage")["message"].as_str().unwrap().ends_with(shown)
        );
    }
    assert_eq!(lenses.len(), 2);
    let step = client.command("cn.trace", range(2, 0, 0))["result"]["steps"][1].take();
    assert_eq!(step["rule"]["location"], json!({ "uri": URI, "range": range(1, 0, 0) }));
    assert_eq!(
        each(&client.command("cn.inspect", range(2, 7, 7))["result"]["sections"], "heading"),
        ["Result", "All results"]
    );
}

#[test]
fn settings_apply_at_once_and_a_lens_enlarges_the_budget() {
    let mut client = Client::with(
        "f((X suc)x) -> (X^0 suc) f(x)\nf(X 0) -> X 0\n#refute |f(x[20])| == 21\n#eval <A>",
    );
    let refuted = "✓ refuted: the plain value is 20, not 21";
    client.await_hint(2, refuted);
    client.forget();
    client.settings =
        json!({ "budget": { "steps": 5 }, "hints": { "types": false }, "symbols": "unicode" });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    client.wait(|message| message["params"]["diagnostics"][1]["code"] == "budget-exceeded");
    client.wait_for("workspace/inlayHint/refresh");
    client.await_hint(3, "⇝ ⟨A⟩");
    assert_eq!(client.ask("inlayHint", 0, 0), json!([]));

    let lens = client.ask("codeLens", 0, 0)[0]["command"].take();
    assert_eq!(client.request("workspace/executeCommand", lens)["result"]["verdict"], "passed");
    client.await_hint(2, refuted);

    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "cn": { "symbols": "greek" } } }),
    );
    assert!(client.wait_for("window/showMessage")["message"].as_str().unwrap().contains("greek"));
}

#[test]
fn a_long_claim_reports_progress_and_can_be_cancelled() {
    let settings = json!({ "budget": { "steps": u64::MAX } });
    let mut client =
        Client::initialized(json!({ "capabilities": able(), "initializationOptions": settings }));
    client.open(
        URI,
        "f((X suc)x) -> (X^0 suc) f(x)\nf(X 0) -> X 0\n#assert f(x) == f(x) upto 1000000 suc",
    );
    let token = client.wait_for("window/workDoneProgress/create")["token"].take();
    let report = client.wait(|message| message["params"]["value"]["kind"] == "report");
    assert!(
        report["params"]["value"]["message"].as_str().unwrap().ends_with("of 1000001 arguments")
    );
    client.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    client.wait(|message| message["params"]["value"]["kind"] == "end");
    client.wait_for("workspace/inlayHint/refresh");
    client.await_hint(2, "? cancelled");
}

#[test]
fn a_failed_claims_diagnostic_moves_with_it() {
    let mut client = Client::with("#assert x[0] == y[0]");
    client.wait(|message| message["params"]["diagnostics"][0]["code"] == "assertion-failed");
    client.forget();
    client.edit(URI, range(0, 0, 0), "f(x) -> x\n");
    assert_eq!(client.diagnostics(URI)[0]["range"], range(1, 0, 20));
}

#[test]
fn a_client_gets_only_what_it_can_take() {
    let tokens =
        json!({ "requests": {}, "tokenTypes": ["keyword"], "tokenModifiers": [], "formats": [] });
    let mut client = Client::start(
        json!({ "workspace": { "applyEdit": true }, "textDocument": { "semanticTokens": tokens } }),
    );
    client.open(URI, "f(x, x) -> x\n#eval <A>");
    assert_eq!(client.ask("semanticTokens/full", 0, 0)["data"], json!([1, 0, 5, 7, 0]));
    assert_eq!(client.diagnostics(URI)[0]["relatedInformation"], Value::Null);
    assert_eq!(
        (&client.offered["renameProvider"], &client.offered["codeActionProvider"]),
        (&json!(true), &json!(true))
    );
    assert_eq!(client.ask("hover", 1, 7)["contents"]["kind"], "plaintext");
    assert_eq!(client.ask("documentSymbol", 0, 0)[0]["location"]["uri"], URI);
    assert_eq!(client.ask("rename", 0, 0)["changes"][URI][0]["newText"], "g");
    assert!(
        each(&client.ask("completion", 0, 11)["items"], "insertTextFormat")
            .iter()
            .all(Value::is_null)
    );
    let fix = client.ask("codeAction", 0, 5)[0].take();
    client.request("workspace/executeCommand", fix);
    assert_eq!(client.wait_for("workspace/applyEdit")["edit"]["changes"][URI][0]["newText"], "x1");
    assert_eq!(client.forget(), [Value::Null; 0]);
}

#[test]
fn a_fix_is_offered_from_anywhere_on_its_line_and_one_action_mends_the_file() {
    let mut client = Client::with("X 0 + Y 0 -> <XY> 0 // sum\nf(X0) -> X0\n");
    for character in [0, 26] {
        assert_eq!(client.ask("codeAction", 0, character)[0]["title"], "Write `X Y`");
    }
    let context = json!({ "diagnostics": [], "only": ["source.fixAll"] });
    let params =
        json!({ "textDocument": { "uri": URI }, "range": range(2, 0, 0), "context": context });
    let actions = client.request("textDocument/codeAction", params)["result"].take();
    assert_eq!(each(&actions, "kind"), ["source.fixAll"]);
    assert_eq!(
        each(&actions[0]["edit"]["documentChanges"][0]["edits"], "newText"),
        [" ", " 0) -> X "]
    );
}

#[test]
fn a_diagnostic_leads_to_its_page() {
    let mut client = Client::with("f(x) -> (x, x)");
    let explain =
        client.ask("codeAction", 0, 0).as_array().unwrap().last().unwrap()["command"].clone();
    let page = client.request("workspace/executeCommand", explain)["result"]["markdown"].take();
    assert_eq!(page, crate::cn(&["explain", "copy-clash"]).1);
}

#[test]
fn a_backslash_offers_the_editors_table() {
    let table: serde_json::Map<String, Value> =
        serde_json::from_str(include_str!("../../editors/symbols.json")).unwrap();
    let items = Client::with("#eval \\").ask("completion", 0, 7)["items"].take();
    let offered = items.as_array().unwrap().iter().map(|item| {
        assert_eq!(item["textEdit"]["range"], range(0, 6, 7));
        (item["filterText"].as_str().unwrap()[1..].to_owned(), item["textEdit"]["newText"].clone())
    });
    assert_eq!(offered.collect::<serde_json::Map<_, _>>(), table);
}

#[test]
fn a_client_that_asks_is_told_each_querys_status() {
    let mut client = Client::start(json!({ "experimental": { "cnQueryStatus": true } }));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "cn": { "budget": { "steps": 1u64 << 50 } } } }),
    );
    client.open(
        URI,
        "f(x) -> f(x)\ng(x) -> y\n#assert A == A\n#assert A == B\n#eval g(x)\n#eval f(x)",
    );
    let expected = ["passed", "failed", "blocked", "running"];
    let told = client.wait(|it| {
        it["method"] == "cn/queryStatus" && each(&it["params"]["queries"], "status") == expected
    });
    assert_eq!(told["params"]["queries"][2]["range"], range(4, 0, 10));
    client.await_hint(4, "⊘ not run, as the definition of `g` has an error");
    client.await_hint(5, "… running");
}

/// The first diagnostic on a line, and the text after that line's first fix.
fn mended(text: &str, line: u32) -> (String, String) {
    let mut fix = Client::with(text).ask("codeAction", line, 0)[0].take();
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    for edit in fix["edit"]["documentChanges"][0]["edits"].as_array().unwrap().iter().rev() {
        let at = |end: &str, part: &str| edit["range"][end][part].as_u64().unwrap() as usize;
        let replaced = at("start", "character")..at("end", "character");
        lines[at("start", "line")].replace_range(replaced, edit["newText"].as_str().unwrap());
    }
    (fix["diagnostics"][0]["message"].take().to_string(), lines.join("\n"))
}

#[test]
fn a_binding_that_has_come_apart_is_joined_to_its_rule() {
    let right = "f(x) -> (b, c)\n  where (a, _d) = (x^0, x^1), // why\n  (b, c) = (a^0, a^1)";
    for (slip, line, help) in [
        (right.replace("  where", "where"), 1, "only if its line is indented"),
        (right.replace(", //", " //"), 2, "follows a comma"),
        (right.replace("  (b", "(b"), 2, "follows a comma"),
        (right.replace(", // why\n  ", " // why\n"), 2, "follows a comma"),
    ] {
        let (message, text) = mended(&slip, line);
        assert!(message.contains(help), "{message}");
        assert_eq!(text, right);
    }
    assert!(mended("f(x) -> b where a = x\n  b = a", 1).0.contains("follows a comma"));
    assert_eq!(mended("f(x) -> x\ng(x) = x", 1).1, "f(x) -> x\ng(x) -> x");
    let diagnostics = Client::with("f(x) -> a where a, b = x").diagnostics(URI).to_string();
    assert!(diagnostics.contains("several names stand in parentheses"), "{diagnostics}");
}

#[test]
fn a_slip_in_the_name_of_a_library_file_is_mended() {
    for slip in ["import number", "import \"numbers\"", "import \"numbers.cn\""] {
        assert_eq!(mended(slip, 0).1, "import numbers");
    }
}

#[test]
fn an_unknown_remainder_names_its_import() {
    let diagnostics = Client::with("#eval x[3] % y[2]").diagnostics(URI).to_string();
    assert!(diagnostics.contains("`import numbers` brings `%` in"), "{diagnostics}");
}

#[test]
fn a_bound_name_shows_its_term_once() {
    let hover = Client::with("g(X 0) -> X 0\nf(x) -> a where a = g(x)").ask("hover", 1, 8);
    assert_eq!(hover["contents"]["value"], "```cn\nwhere a = g(x)\n```");
}

#[test]
fn nothing_is_offered_for_the_names_that_a_where_binds() {
    let mut client = Client::with("f(x) -> a\n  where (a, \ng(x) -> a\n  where (a, b) = ");
    assert_eq!(client.ask("completion", 1, 12)["items"], json!([]));
    assert_eq!(client.ask("completion", 3, 17)["items"][0]["label"], "x");
}
