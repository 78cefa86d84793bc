use crate::{ARITHMETIC, cn, cn_with_input};

#[test]
fn eval_prints_just_the_answer() {
    let cases = [
        (&["x[2] + y[1]"][..], "(x.2 suc)(x.1 suc)(y.1 suc) <x.0 y.0> 0"),
        (&["x[sas]"], "(x.3 suc)(x.2+, x.2- ann)(x.1 suc) x.0 0"),
        (&["x[sas] + y[3]", "--value"], "5"),
        (&["x[0] - y[0]", "--unicode"], "⟨x.0 y.0⁻⟩ 0"),
        (&["A_b^0 0", "--latex"], r"\textit{A\_b}^{0}\,\mathsf{0}"),
        (&["(x[0] + y[0]^0) - y[0]^1", "--direct"], "<x.0 y.0^0 y.0^1-> 0"),
        (&["A => (C^0, C^1 ann) B 0", "--all"], "<A B> 0\n<A^1 B> 0"),
    ];
    for (arguments, expected) in cases {
        let (status, output, _) = cn(&[&["eval", ARITHMETIC], arguments].concat());
        assert_eq!((status, output.trim_end()), (0, expected));
    }
}

#[test]
fn trouble_has_a_message_and_a_status() {
    let cases = [
        (&["check", "nowhere.cn"][..], 2, "cannot read nowhere.cn"),
        (&["eval", ARITHMETIC, "x +"], 1, "expected a term after `+`"),
        (&["eval", ARITHMETIC, "2+1"], 1, "there are no plain numerals"),
        (&["eval", ARITHMETIC, "(Asuc)B 0"], 1, "write `A suc`"),
        (&["eval", ARITHMETIC, "x[100] + y[0]", "--max-steps", "50"], 1, "after 50 steps"),
        (&["eval", ARITHMETIC, "x[0] - y[1]"], 0, "warning[stuck]"),
    ];
    for (arguments, expected, message) in cases {
        let (status, _, errors) = cn(arguments);
        assert!(status == expected && errors.contains(message), "{status} {errors}");
    }
}

#[test]
fn a_picture_has_a_line_for_each_leaf_and_escapes_its_title() {
    let (_, svg, _) = cn(&["eval", ARITHMETIC, "x[1] - <A B> 0", "--svg"]);
    assert!(svg.contains("<title>History of x[1] - &lt;A B&gt; 0</title>"));
    // One more is in the legend.
    assert_eq!(svg.matches("class=\"whole inverse\"").count(), 3);
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let utf16 = |text| cn_core::Encoding::Utf16LittleEndian.encode(text);
    std::fs::write(&file, utf16("f( x )→x\r\n")).unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!([cn(&["fmt", "--check", path]).0, cn(&["fmt", path]).0], [1, 0]);
    assert_eq!(std::fs::read(path).unwrap(), utf16("f(x) → x\r\n"));
}

#[test]
fn the_prompt_keeps_rules_and_drops_faulty_ones() {
    let (_, output, _) =
        cn_with_input(&["repl", ARITHMETIC], "f(x) -> y\nf(x) -> x^0 + x^1\n:reload\nf(a[0])\n");
    assert!(
        output.contains("unbound-variable") && output.contains("  a.0 0   // plain value 0"),
        "{output}"
    );
}

#[test]
fn the_prompt_says_what_it_drops_and_replaces_a_let() {
    let typed = "f(x) -> g(x)\nlet a = x[0]\nlet b = a\nlet a = y[0]\nlet a = b\nb\n:type\n";
    let (_, output, notes) = cn_with_input(&["repl", ARITHMETIC], typed);
    for expected in ["<prompt>:1:9", "needs its `fun` line first", "circular-let", "  y.0 0   //"] {
        assert!(output.contains(expected), "{expected} is not in {output}");
    }
    assert!(notes.contains("there is no command `:type`"), "{notes}");
}

#[test]
fn the_plain_value_of_a_stuck_term_shows_the_call() {
    let (_, _, notes) = cn_with_input(&["eval", ARITHMETIC, "x[1] - y[2]", "--value"], "");
    assert!(notes.contains("x.0 0 - (y.1 suc) y.0 0"), "{notes}");
}

#[test]
fn check_fix_turns_the_printed_rules_into_the_papers_program() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let utf16 =
        |text: &str| cn_core::Encoding::Utf16LittleEndian.encode(&text.replace('\n', "\r\n"));
    std::fs::write(&file, utf16(include_str!("../paper/printed.txt"))).unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!(cn(&["check", path]).0, 1);
    let (status, _, notes) = cn(&["check", "--fix", "--deny-warnings", path]);
    assert!(status == 0 && notes.contains("mended the spelling of 11 items"), "{notes}");
    assert_eq!(std::fs::read(path).unwrap(), utf16(include_str!("../paper/mended.cn")));
    assert_eq!(cn(&["eval", path, "(x[1] + y[1]^0) - y[1]^1"]).1, "(x.1 suc) x.0 0\n");
}

#[test]
fn check_fix_filters_standard_input_and_reports_what_is_left() {
    let (status, output, notes) = cn_with_input(&["check", "--fix", "-"], "f(X0) -> X0\ng(x) -> 0");
    assert_eq!((status, output.as_str()), (1, "f(X 0) -> X 0\ng(x) -> 0"));
    assert!(notes.contains("there are no plain numerals"), "{notes}");
}
