//! `cn explain`.

use serde_json::Value;

use crate::manual::fenced;
use crate::{cn, cn_with_input};

#[test]
fn each_example_has_its_code_and_each_repair_has_not() {
    let list = cn(&["explain"]).1;
    for code in list.lines().map(|line| line.split(' ').next().unwrap()) {
        let page = cn(&["explain", code]).1;
        let [faulty, repaired] =
            <[String; 2]>::try_from(fenced(&page, "cn")).unwrap().map(|example| {
                let report: Value = serde_json::from_str(
                    &cn_with_input(&["run", "-", "--format", "json"], &example).1,
                )
                .unwrap();
                let counts = |it: &&Value| it["severity"] != "hint" || it["code"] == code;
                Vec::from_iter(
                    report["diagnostics"]
                        .as_array()
                        .unwrap()
                        .iter()
                        .filter(counts)
                        .map(|it| it["code"].clone()),
                )
            });
        assert!(
            !faulty.is_empty() && faulty.iter().all(|it| it == code) && repaired.is_empty(),
            "{code}: {faulty:?} {repaired:?}"
        );
    }
    assert_eq!(list.lines().count(), std::fs::read_dir("cn-core/explanations").unwrap().count());
}

#[test]
fn the_manual_lists_the_pages_summaries() {
    let rows = cn_core::Code::ALL.iter().map(|code| {
        let (name, summary) = (code.as_str(), code.explanation().lines().nth(2).unwrap());
        format!(
            "| [`{name}`](../cn-core/explanations/{name}.md) | {} | {summary} |\n",
            code.severity().as_str()
        )
    });
    let table: String = rows.collect();
    assert!(
        std::fs::read_to_string("docs/diagnostics.md").unwrap().ends_with(&table),
        "the table must be:\n{table}"
    );
}

#[test]
fn an_unknown_code_is_bad_usage() {
    let (status, _, errors) = cn(&["explain", "copy-clahs"]);
    assert!(status == 2 && errors.contains("did you mean `copy-clash`?"), "{errors}");
}
