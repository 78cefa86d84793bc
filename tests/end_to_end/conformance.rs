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
        let claims =
            text.lines().filter(|line| line.starts_with("#assert") || line.starts_with("#refute"));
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
