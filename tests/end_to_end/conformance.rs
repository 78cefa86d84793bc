use std::collections::BTreeSet;

use serde_json::Value;

use crate::cn;

fn report(command: &str, path: &str) -> Value {
    serde_json::from_str(&cn(&[command, path, "--format", "json"]).1).unwrap()
}

fn faults(report: &Value) -> BTreeSet<(u64, &str)> {
    let faults =
        report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] != "hint");
    faults.map(|it| (it["line"].as_u64().unwrap(), it["code"].as_str().unwrap())).collect()
}

#[test]
fn every_claim_passes() {
    for path in ["tests/conformance/holds", "examples", "cn-core/library"]
        .iter()
        .flat_map(|it| std::fs::read_dir(it).unwrap())
    {
        let path = path.unwrap().path();
        let (report, text) =
            (report("run", path.to_str().unwrap()), std::fs::read_to_string(&path).unwrap());
        assert_eq!(faults(&report), BTreeSet::new(), "{path:?}");
        let claims = text
            .lines()
            .filter(|line| ["#assert", "#refute", "#prove"].iter().any(|it| line.starts_with(it)));
        let passed =
            report["queries"].as_array().unwrap().iter().filter(|it| it["verdict"] == "passed");
        assert_eq!(passed.count(), claims.count(), "{path:?}");
    }
}

#[test]
fn diagnostics_are_exactly_those_expected() {
    for (command, name) in [
        ("check", "rules"),
        ("check", "files"),
        ("check", "sharing"),
        ("run", "queries"),
        ("run", "recovery"),
    ] {
        let path = format!("tests/conformance/diagnostics/{name}.cn");
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = (1..)
            .zip(text.lines())
            .filter_map(|(number, line)| Some((number, line.split_once("// expect: ")?.1)));
        assert_eq!(faults(&report(command, &path)), expected.collect(), "{path}");
    }
}

/// Whether each `#prove` of the file is proved. None may be skipped.
fn proved_in(path: &str) -> Vec<(Value, bool)> {
    let (report, text) = (report("run", path), std::fs::read_to_string(path).unwrap());
    let lines: Vec<&str> = text.lines().collect();
    let queries = report["queries"].as_array().unwrap().iter();
    let is_to_prove =
        |it: &&Value| lines[it["line"].as_u64().unwrap() as usize - 1].starts_with("#prove");
    let proved = Vec::from_iter(
        queries.filter(is_to_prove).map(|it| (it.clone(), it["proved"].as_bool().unwrap())),
    );
    assert_eq!(proved.len(), lines.iter().filter(|it| it.starts_with("#prove")).count());
    proved
}

#[test]
fn the_true_claims_are_proved() {
    for (query, is_proved) in proved_in("tests/conformance/proofs/proved.cn") {
        assert!(is_proved && query["verdict"] == "passed" && query["proof"].is_object(), "{query}");
    }
}

#[test]
fn no_trap_is_proved() {
    for (query, is_proved) in proved_in("tests/conformance/proofs/traps.cn") {
        assert!(!is_proved && query["verdict"] != "passed" && query["proof"].is_null(), "{query}");
        assert!(!query.to_string().contains("at fault"), "{query}");
    }
}
