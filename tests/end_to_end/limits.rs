//! Past a limit there is a refusal, and the rest of the file is still checked. Below, all works.

use serde_json::Value;

use crate::client::each;
use crate::{cn, cn_with_input, folder_with};

#[test]
fn each_limit_refuses_by_name() {
    let lets: String = (0..30).map(|n| format!("let a{} = 1!(a{n}^0, a{n}^1)\n", n + 1)).collect();
    let cases = [
        (format!("#eval {}", "(".repeat(2_000_000)), "nested more than 200000 deep"),
        ("#eval x[99999999999999999999]".to_owned(), "the limit is 10000000"),
        ("#assert x + y == y upto 40".to_owned(), "more arguments than the limit"),
        ("limit 1000000".to_owned(), "at most 1000"),
        ("d(x) -> d(x^0 + x^1)\n#eval d(x[1])".to_owned(), "limit of 20000000 constructors"),
        ("d(X 0) -> d(<X^00 X^1> 0)\n#eval d(x[0])".to_owned(), "no answer"),
        ("d(x) -> (d.1 suc) d(x)\n#eval d(x[1])".to_owned(), "20 MB of memory"),
        ("d(x) -> d(x^0)\n#all d(x[1])".to_owned(), "1000 search states"),
        (lets, "past the limit of 2000000 symbols"),
        (format!("#eval {} X 0", "(X suc)".repeat(20_000)), "more faults"),
    ];
    for (text, refusal) in cases {
        let text = format!("import \"examples/arithmetic.cn\"\n{text}\nlast(x, x) -> x\n");
        let (status, output, _) =
            cn_with_input(&["run", "-", "--max-memory", "20", "--max-states", "1000"], &text);
        assert!(
            status == 1 && output.contains(refusal) && output.contains("non-linear"),
            "{refusal}: {output:.2000}"
        );
    }
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(65 << 20).unwrap();
    let (status, _, errors) = cn(&["check", file.path().to_str().unwrap()]);
    assert!(status == 2 && errors.contains("limit of 64 MB"), "{errors}");
}

#[test]
fn a_numeral_of_100_000_constructors_is_checked_reduced_formatted_and_printed() {
    let numeral =
        (1..=100_000).rev().map(|index| format!("(x.{index} suc)")).collect::<String>() + " x.0 0";
    let folder = folder_with(&[("a.cn", &format!("let  a={numeral}\n#assert a == x[100000]\n"))]);
    let path = folder.path().join("a.cn");
    let path = path.to_str().unwrap();
    assert_eq!([cn(&["fmt", path]).0, cn(&["run", path]).0], [0, 0]);
    assert!(std::fs::read_to_string(path).unwrap().starts_with(&format!("let a = {numeral}\n")));
    assert!(cn(&["eval", path, "a"]).1.trim_end() == numeral);
}

#[test]
fn long_and_deep_wheres_and_sums_are_answered_formatted_and_set() {
    const SIZE: usize = 10_000;
    let numbered = |piece: fn(usize) -> String| String::from_iter((0..SIZE).map(piece));
    let chain = numbered(|n| format!(", v{} = v{n}", n + 1));
    let bodies = numbered(|n| format!(" where (v{n}, _) = g(v{}))", n + 1));
    let (open, close) = ("(".repeat(SIZE), ")".repeat(SIZE));
    let cases = [
        (format!("f(x) -> v{SIZE} where v0 = x{chain}\n#assert f(x) ~> x upto 1"), "✓ holds"),
        (format!("#eval v{SIZE} where (v0, _) = g(x){chain}"), "stuck call: g(x)"),
        (format!("#eval {}x[1]{close}", "(v where v = ".repeat(SIZE)), "plain value 1"),
        (format!("#all {open}v0{bodies}"), "1 way ended stuck"),
        (
            "f((_X suc)x) -> (b, a) where (a, b) = f(x)\nf(X 0)       -> g(X 0)\n\
             #eval f(x[50000])"
                .to_owned(),
            "stuck call: g(x.0 0)",
        ),
        (format!("#assert {}0 == {SIZE} * |x| upto 1", "|x| + ".repeat(SIZE)), "✓ holds"),
        (format!("#assert {}1 <= 1", "2 * ".repeat(SIZE)), "past the limit of 2^128 - 1"),
        (format!("#assert x == x if {}1 <= 1", "|x| <= 2, ".repeat(SIZE)), "✓ holds"),
    ];
    for (text, expected) in cases {
        let text = format!("fun g : nat -> nat^2\n{text}\n");
        let output = cn_with_input(&["run", "-"], &text).1;
        assert!(output.contains(expected), "{expected}: {output:.2000}");
        assert!(cn_with_input(&["fmt", "-"], &text).1 == text, "{text:.100}");
        assert_eq!(cn_with_input(&["latex", "-"], &text).0, 0, "{text:.100}");
    }
}

#[test]
fn each_broken_item_of_a_long_indented_block_is_found() {
    let text = " f(x) -> ?\n f(x)\n  -> x\n f(x) -> (x\n".repeat(500);
    let report: Value =
        serde_json::from_str(&cn_with_input(&["check", "-", "--format", "json"], &text).1).unwrap();
    let lines = each(&report["diagnostics"], "line");
    assert!(
        lines.len() >= 500 && lines.iter().all(|line| line.as_u64().unwrap() % 4 < 2),
        "{lines:?}"
    );
}
