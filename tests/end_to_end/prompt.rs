//! `cn repl`.

use crate::cn_with_input;

/// A file with the rules themselves, since imported ones cannot be replaced.
const ARITHMETIC: &str = "cn-core/library/arithmetic.cn";

/// What is printed, and then the notes.
fn typed(lines: &str) -> String {
    let (_, output, notes) = cn_with_input(&["repl", ARITHMETIC], lines);
    output + &notes
}

#[test]
fn the_prompt_keeps_rules_and_drops_faulty_ones() {
    let output = typed("f(x) -> y\nf(x) -> x^0 + x^1\n:reload\nf(a[0])\n");
    assert!(
        output.contains("unbound-variable") && output.contains("  a.0 0   // plain value 0"),
        "{output}"
    );
}

#[test]
fn the_prompt_says_what_it_drops_and_replaces_a_let() {
    let output =
        typed("f(x) -> g(x)\nlet a = x[0]\nlet b = a\nlet a = y[0]\nlet a = b\nb\n:types\n");
    let expected = [
        "<prompt>:1:9",
        "needs its `fun` line first",
        "circular-let",
        "  y.0 0   //",
        "no command `:types`",
    ];
    assert!(expected.iter().all(|it| output.contains(it)), "{output}");
}

#[test]
fn an_unfinished_item_waits_for_its_rest() {
    assert_eq!(
        typed("g(x,\ny) ->\n// why\nx + y\ng(a[0],\nb[0])\n"),
        "  <a.0 b.0> 0   // plain value 0\n"
    );
    for end in ["\n", "#eval A\n", ""] {
        assert!(typed(&format!("g(x) ->\n{end}")).contains("expected a term after `->`"), "{end}");
    }
}

#[test]
fn a_bare_claim_is_asserted() {
    let output = typed("A B == B A\n|x[2]| == 3\nconfluent + upto 1\nalgo + <= algo + upto 0\n");
    let marks: String = output.matches(['✓', '✗']).collect();
    assert_eq!(marks, "✓✗✓✓", "{output}");
}

#[test]
fn so_is_a_comparison_of_plain_values() {
    let output =
        typed("|x| <= |x + y|\n2 * |x| ≤ 1\n1 + 1 == 2\n(x - y^0) + y^1 == x if |y| <= |x|\n");
    assert_eq!(String::from_iter(output.matches(['✓', '✗'])), "✓✗✓✓", "{output}");
}

#[test]
fn total_starts_a_claim_unless_it_starts_a_term() {
    let output = typed("total + upto 1\n#prove total - upto 1\nterminates x - y upto 1\n");
    assert_eq!(String::from_iter(output.matches(['✓', '✗'])), "✓✗✓", "{output}");
    assert_eq!(typed("total(x) -> x\ntotal(A 0)\n"), "  A 0   // plain value 0\n");
}

#[test]
fn a_where_is_a_term_and_may_wait_for_its_bindings() {
    for lines in
        ["a + b where (a, b) = (x[0], y[0])\n", "f(x) -> b where a = x,\nb = a + f.1 0\nf(x[0])\n"]
    {
        let output = typed(lines);
        assert!(
            output.starts_with("  <") && output.ends_with("> 0   // plain value 0\n"),
            "{output}"
        );
    }
    assert_eq!(typed("where(if) -> if\nwhere(A 0)\n"), "  A 0   // plain value 0\n");
}

#[test]
fn the_library_is_imported_at_the_prompt() {
    let lines = "half(x[0])\nimport numbers\nhalf(x[0])\nhalf(x) -> x\n";
    let (_, output, notes) = cn_with_input(&["repl"], lines);
    let expected = ["`import numbers` brings it in", "  x.0 0   //", "defined in the library's"];
    assert!(expected.iter().all(|it| format!("{output}{notes}").contains(it)), "{output}{notes}");
}

#[test]
fn a_rule_with_the_same_left_side_takes_the_old_ones_place() {
    assert_eq!(
        typed("A 0 + B 0 -> <A^- B> 0\n:reload\nx[0] + y[0]\n:reset\nx[0] + y[0]\n"),
        "  replaced X 0 + Y 0 -> <X Y> 0\n  <x.0^- y.0> 0   // plain value 0\n  \
         <x.0 y.0> 0   // plain value 0\n"
    );
    assert!(
        typed("c(x, _) -> x\n:add c(_, y) -> y\n#all c(a[0], b[0])\n").starts_with("  2 results")
    );
}

#[test]
fn rules_are_listed_and_removed() {
    let (_, output, notes) = cn_with_input(
        &["repl"],
        "f(X 0) -> X 0\nf(x) -> x\nlet a = x\n:remove 1\n:rules\n:remove f\n:remove f\n",
    );
    assert_eq!(
        output,
        "  removed f(X 0) -> X 0\n  1  f(x) -> x\n  2  let a = x\n  removed f(x) -> x\n"
    );
    assert!(notes.contains("no definition has the number or name `f`"), "{notes}");
}

#[test]
fn types_help_and_leaving() {
    assert_eq!(
        typed(":type +\n:type (x, y + z)\n:type A\n"),
        "  + : nat * nat -> nat\n  (x, y + z) : nat * nat\n  A : a condition\n"
    );
    assert!(typed("help\n").contains(":remove"));
    assert_eq!([typed("quit\nx\n"), typed("exit\nx\n")], ["", ""]);
}

/// Only a terminal hands over several lines at once.
#[cfg(target_os = "linux")]
#[test]
fn every_item_of_a_paste_counts() {
    use std::io::{Read, Write};
    use std::process::{Command, Stdio};

    let home = crate::folder_with(&[]);
    let mut command = Command::new("script");
    command.args(["-qec", &format!("'{}' repl", env!("CARGO_BIN_EXE_cn")), "/dev/null"]);
    command
        .env("TERM", "xterm")
        .env("HOME", home.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut keys, mut screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut seen = Vec::new();
    while !seen.ends_with(b"cn> ") {
        seen.push(0);
        let last = seen.len() - 1;
        screen.read_exact(&mut seen[last..]).unwrap();
    }
    keys.write_all(b"\x1b[200~g(x) -> h(x)\rh(x)\r  -> x\r#eval g(q[0])\rh(r[0])\rquit\x1b[201~\r")
        .unwrap();
    let mut output = String::new();
    screen.read_to_string(&mut output).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(
        output.contains("  q.0 0   // plain value 0\r\n  r.0 0   // plain value 0"),
        "{output}"
    );
}

#[test]
fn a_where_or_an_if_takes_up_the_line_before() {
    for clause in
        ["  where (q, r) = (x, f.1 0)", "where q = x,\nr = f.1 0", "  where\n(q, r) = (x, f.1 0)"]
    {
        let output = typed(&format!("f(x) -> (r, q)\n{clause}\nf(A 0)\n"));
        assert_eq!(output.matches("not kept").count(), 1, "{output}");
        assert!(output.contains("\n  (f.1 0, A 0)"), "{output}");
    }
    let output = typed("1 <= |x|\n  if 2 <= |x|\n");
    assert_eq!(String::from_iter(output.matches(['✓', '✗'])), "✗✓", "{output}");
    assert_eq!(
        typed("f(x) -> x\n  where(x) -> x\n  where(f(A 0))\n"),
        "  A 0   // plain value 0\n"
    );
    assert!(typed("f(x) -> a\n\n  where a = x\n").contains("error[syntax]"));
}

#[test]
fn a_lone_plain_value_is_printed() {
    assert_eq!(typed("|x[2]|\n| x[1] + y[sas] | // why\n"), "  2\n  3\n");
    assert!(typed("|x|\n").contains("has no plain value"));
    assert!(typed("|x[0] - y[1]|\n").starts_with("warning[stuck]"));
}
