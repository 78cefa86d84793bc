//! Proofs and the steps of traces on the command line.

use serde_json::Value;

use crate::{cn, cn_with_input};

const CLAIMS: &str = "import arithmetic\n#prove confluent -\n#prove A B == B A\n#assert x == x\n";

#[test]
fn a_run_shows_proofs_on_request() {
    let (status, short, _) = cn_with_input(&["run", "-"], CLAIMS);
    assert!(status == 1 && short.contains("✓ proved for all numbers\n"), "{short}");
    assert!(short.contains("warning[not-proved]") && !short.contains("closed form of"), "{short}");
    let long = cn_with_input(&["run", "-", "--proofs"], CLAIMS).1;
    let row =
        "X 0 - Y 0             none           none           <X Y^->         arithmetic.cn:18";
    assert!(long.contains("The closed form of `-`") && long.contains(row), "{long}");
}

#[test]
fn json_has_the_proof_and_the_old_verdicts() {
    let report: Value =
        serde_json::from_str(&cn_with_input(&["run", "-", "--format", "json"], CLAIMS).1).unwrap();
    let queries = report["queries"].as_array().unwrap();
    let summary =
        Vec::from_iter(queries.iter().map(|it| format!("{} {}", it["verdict"], it["proved"])));
    assert_eq!(summary, ["\"passed\" true", "\"undecided\" false", "\"passed\" true"]);
    let form = &queries[0]["proof"]["parts"][1];
    assert_eq!(
        (&form["columns"][3], &form["rows"][3]["rule"]["line"]),
        (&"Zero".into(), &18.into())
    );
}

#[test]
fn latex_has_each_proof_and_reports_a_missing_one() {
    let (status, latex, notes) = cn_with_input(&["latex", "-", "--proofs"], CLAIMS);
    assert!(status == 1 && notes.starts_with("-:3: there is no proof"), "{notes}");
    assert!(latex.matches("Claim.").count() == 1 && latex.contains(r"\begin{array}"), "{latex}");
}

#[test]
fn a_trace_folds_its_bookkeeping_unless_all_steps_are_asked_for() {
    let trace = |flags: &[&str]| cn(&[&["eval", "<A B> 0 + C 0", "--trace"], flags].concat()).1;
    assert_eq!([trace(&[]), trace(&["--all-steps"])].map(|it| it.matches(" by ").count()), [2, 4]);
    let json: Value = serde_json::from_str(&trace(&["--format", "json"])).unwrap();
    let steps = json["steps"].as_array().unwrap().iter();
    assert_eq!(
        Vec::from_iter(steps.map(|it| (it["law"].as_str().unwrap(), it["bookkeeping"] == true))),
        [("wrapping", true), ("rule", false), ("joining of brackets", true), ("unwrapping", true)]
    );
}
