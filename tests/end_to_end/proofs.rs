//! Proofs, facts and folded traces over the protocol.

use serde_json::{Value, json};

use crate::client::{Client, URI, each, eventually, range};

const CLAIMS: &str = "import numbers
#prove confluent -
#assert |x + y| == |x| + |y| upto 2
#prove confluent * upto 1
#prove |x + y| == |x|
#eval (x[1] + y[1]^0) - y[1]^1";

/// The result of a command at the start of a line.
fn run(client: &mut Client, command: &str, line: u32, mut argument: Value) -> Value {
    (argument["uri"], argument["range"]) = (json!(URI), range(line, 0, 0));
    let params = json!({ "command": command, "arguments": [argument] });
    let mut response = client.request("workspace/executeCommand", params);
    assert!(response["error"].is_null(), "{response}");
    response["result"].take()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("no text: {value}"))
}

fn hover(client: &mut Client, line: u32, character: u32) -> String {
    text(&client.ask("hover", line, character)["contents"]["value"]).to_owned()
}

#[test]
fn hints_hovers_and_lenses_tell_proved_from_not_proved() {
    let mut client = Client::with(CLAIMS);
    client.await_hint(1, "✓ proved for all numbers");
    client.await_hint(2, "✓ holds for 49 arguments; proved");
    client.await_hint(3, "? not proved, but it holds for 9 arguments of up to 1 constructor");
    eventually(|| [text(&client.ask("inlayHint", 4, 0)[0]["label"]).starts_with("✗ fails"), true]);
    assert!(hover(&mut client, 3, 2).contains("\n\nnot proved: "));

    let lenses = each(&client.ask("codeLens", 0, 0), "command");
    let of_proofs: Vec<_> = lenses.iter().filter(|it| it["title"] == "Show the proof").collect();
    assert_eq!(of_proofs.len(), 1);
    client.request("workspace/executeCommand", of_proofs[0].clone());
    assert!(text(&client.wait_for("window/showMessage")["message"]).starts_with("confluent -\n"));
}

#[test]
fn the_rules_of_a_proof_lead_into_the_library() {
    let mut client = Client::with(CLAIMS);
    let panel = run(&mut client, "cn.inspect", 1, json!({}));
    assert_eq!(panel["proved"], true);
    let table = each(&panel["sections"], "rules").into_iter().find(Value::is_array).unwrap();
    for rule in each(&table, "rule") {
        let line = rule["location"]["range"]["start"]["line"].as_u64().unwrap() as usize;
        assert!(text(&rule["location"]["uri"]).ends_with("/arithmetic.cn"));
        let source = std::fs::read_to_string(text(&rule["path"])).unwrap();
        let words = source.lines().nth(line).unwrap().split_whitespace();
        assert_eq!(words.collect::<String>(), text(&rule["text"]).replace(' ', ""));
    }
    let answer = run(&mut client, "cn.runWithLargerBudget", 1, json!({}));
    assert!(answer["proof"].to_string().contains("\"location\""));
    assert!(!format!("{panel}{answer}").contains("<library>"));
}

#[test]
fn a_proof_is_exported_if_there_is_one() {
    let mut client = Client::with(CLAIMS);
    let plain = run(&mut client, "cn.exportProof", 1, json!({}));
    assert!(text(&plain["text"]).contains("   arithmetic.cn:"));
    let latex = run(&mut client, "cn.exportProof", 2, json!({ "notation": "latex" }));
    assert!(text(&latex["text"]).contains("\\begin{"));
    for (line, reason) in
        [(0, "there is no query"), (3, "there is no proof"), (4, "there is no proof"), (5, "only")]
    {
        let response = client.command("cn.exportProof", range(line, 0, 0));
        assert!(text(&response["error"]["message"]).starts_with(reason), "{response}");
    }
}

#[test]
fn a_trace_has_all_steps_and_says_which_stay_when_it_is_folded() {
    let mut client = Client::with(CLAIMS);
    let steps = run(&mut client, "cn.trace", 5, json!({}))["steps"].take();
    let (all, mut kept) = (each(&steps, "justification"), each(&steps, "foldedJustification"));
    kept.retain(Value::is_string);
    assert!(kept.len() < all.len() && kept.iter().any(|it| text(it).contains(", then ")));
    for (all_steps, justifications) in [(false, kept), (true, all)] {
        let export = run(&mut client, "cn.exportTrace", 5, json!({ "allSteps": all_steps }));
        let lines = text(&export["text"]).lines().map(str::trim);
        assert_eq!(justifications, Vec::from_iter(lines.filter(|it| it.starts_with("by "))));
    }
}

#[test]
fn facts_come_unasked_and_go_with_an_edit() {
    let mut client = Client::with("import arithmetic\nf(x, y) -> x - y");
    let proved = "Proved: plain value `|x| - |y|` where `|y| <= |x|`; terminates; confluent";
    for character in [0, 13] {
        eventually(|| [hover(&mut client, 1, character).contains(proved), true]);
    }
    let actions = client.ask("codeAction", 1, 0);
    let mut edits = each(&actions, "edit").into_iter().map(|it| it.to_string());
    assert!(edits.any(|it| it.contains("\\n#prove confluent f")), "{actions}");

    client.edit(URI, range(1, 13, 14), "+");
    assert!(!hover(&mut client, 1, 0).contains(proved));
    eventually(|| [hover(&mut client, 1, 0).contains("plain value `|x| + |y|`"), true]);
}
