//! LaTeX that can go into a paper.

use crate::{cn, cn_with_input};

#[test]
fn rules_with_an_error_are_not_printed() {
    for (text, code) in [
        ("f(x) -> y", "unbound-variable"),
        ("f(x) ->", "syntax"),
        ("import \"none.cn\"", "import-failed"),
    ] {
        let (status, output, notes) = cn_with_input(&["latex", "-"], text);
        assert!(status == 1 && output.is_empty() && notes.contains(code), "{notes}");
    }
}

#[test]
fn breaking_a_term_loses_nothing() {
    let arguments = ["eval", "examples/multiplication.cn", "x[3] * y[3]", "--latex"];
    let json: serde_json::Value =
        serde_json::from_str(&cn(&[&arguments[..], &["--format", "json"]].concat()).1).unwrap();
    let broken = cn(&arguments).1;
    let layout = [r"\begin{aligned}", r"\end{aligned}", r"\\", r"\quad{}", "&", " ", "\n"];
    let ink =
        |text: &str| layout.iter().fold(text.to_owned(), |text, piece| text.replace(piece, ""));
    assert!(
        broken.contains(r"\\") && ink(&broken) == ink(json["result"].as_str().unwrap()),
        "{broken}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn long_results_traces_and_rules_fit_the_page() {
    use crate::ARITHMETIC;

    let sucs: String = (0..12).map(|number| format!("(Wide{number} suc)")).collect();
    let source = format!("f({sucs}x) -> {sucs} f(x)\nf(X 0) -> X^{} 0\n", "01".repeat(100));
    let folder = crate::folder_with(&[(&format!("{}.cn", "a_Wordy_NAME".repeat(8)), &source)]);
    let long = folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
    let (long, times) = (long.to_str().unwrap(), "examples/multiplication.cn");
    let cases = [
        &["eval", times, "x[3] * y[3]", "--latex"][..],
        &["eval", times, "x[30] * y[9]", "--latex"],
        &["eval", times, "x[3] * y[3]", "--latex", "--trace"],
        &["eval", ARITHMETIC, "x[1] + y[0]", "--latex", "--trace"],
        &["eval", ARITHMETIC, "x[sasas] + y[9]", "--latex", "--all"],
        &["eval", long, "f(x[12])", "--latex", "--trace"],
        &["latex", ARITHMETIC],
        &["latex", long],
        &["latex", "cn-core/library/arithmetic.cn"],
        &["latex", "cn-core/library/numbers.cn"],
        &["latex", "examples/sorting.cn"],
        &["latex", "--proofs", "tests/conformance/proofs/proved.cn"],
        &["latex", "--proofs", "cn-core/library/numbers.cn"],
        &["eval", "double(x[sa]) - y[as]", "--latex", "--trace", "--all-steps"],
        &["eval", "(a + b where (a, b) = divide(x[9], y), _ = z)^0", "--latex"],
        &["eval", "a + b where (a, b) = divide(x[1], y[1])", "--latex", "--trace"],
    ];
    for arguments in cases {
        std::fs::write(folder.path().join("a.tex"), cn(&[arguments, &["--standalone"]].concat()).1)
            .unwrap();
        let mut command = std::process::Command::new("pdflatex");
        let (status, log, _) = crate::outcome(
            command.args(["-halt-on-error", "a.tex"]).current_dir(folder.path()),
            "",
        );
        assert!(status == 0 && !log.contains("Overfull"), "{arguments:?}: {log}");
    }
}
