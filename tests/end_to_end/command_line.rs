use crate::{ARITHMETIC, cn, cn_in, cn_with_input, folder_with};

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
fn a_term_alone_sees_the_library_and_flags_stand_anywhere() {
    let term = "min(x[2] * y[3], z[9])";
    for arguments in [
        &["eval", term, "--value"][..],
        &["eval", "--value", term],
        &["eval", "--max-steps", "999", term, "--value"],
        &["eval", "--value", "--", term],
        &["eval", ARITHMETIC, "--value", "x[6]"],
        &["eval", "--value", ARITHMETIC, "--max-steps=9", "x[6]"],
    ] {
        assert_eq!(cn(arguments), (0, "6\n".to_owned(), String::new()), "{arguments:?}");
    }
}

#[test]
fn a_term_may_start_with_a_hyphen_but_an_unknown_flag_is_no_term() {
    for arguments in [&["eval", "-.1 0"][..], &["eval", ARITHMETIC, "-.1 0"]] {
        assert_eq!(cn(arguments).1, "-.1 0\n");
    }
    for arguments in [&["eval", "x[1]", "-z"][..], &["eval", "-z", "x[1]"], &["eval", "-z"]] {
        let (status, _, notes) = cn(arguments);
        assert!(status == 2 && notes.contains("there is no flag `-z`"), "{notes}");
    }
}

#[test]
fn the_library_is_listed_and_printed() {
    let list = cn(&["library"]).1;
    let names = Vec::from_iter(list.lines().map(|line| line.split(' ').next().unwrap()));
    assert_eq!(names, ["arithmetic", "numbers"]);
    for name in names {
        let text = std::fs::read_to_string(format!("cn-core/library/{name}.cn")).unwrap();
        assert_eq!(cn(&["library", name]).1, text);
    }
}

#[test]
fn a_file_cannot_stand_in_for_the_library() {
    let folder = folder_with(&[
        ("arithmetic.cn", "_x + y -> y"),
        ("own.cn", "import \"arithmetic.cn\""),
        ("built_in.cn", "import arithmetic"),
    ]);
    let sum = |file| cn_in(folder.path(), &["eval", file, "A 0 + B 0"]).1;
    assert_eq!([sum("own.cn"), sum("built_in.cn")], ["B 0\n", "<A B> 0\n"]);
}

#[test]
fn trouble_has_a_message_and_a_status() {
    let cases = [
        (&["check", "nowhere.cn"][..], 2, "cannot read nowhere.cn"),
        (&["eval"], 2, "needs a term"),
        (&["eval", ARITHMETIC], 2, "a term must follow the file"),
        (&["eval", "nowhere.cn"], 2, "a term must follow the file"),
        (&["eval", "nowhere.cn", "x"], 2, "cannot read nowhere.cn"),
        (&["eval", "x[1]", "--nope"], 2, "there is no flag `--nope`"),
        (&["eval", "--nope", "x[1]"], 2, "--nope"),
        (&["eval", ARITHMETIC, "min(x, y)"], 1, "`import numbers` brings it in"),
        (&["library", "sets"], 2, "it has arithmetic, numbers"),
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
fn a_picture_is_all_that_is_printed() {
    let (status, svg, _) = cn(&["eval", ARITHMETIC, "x[1] - <A B> 0", "--svg"]);
    assert!(status == 0 && svg.starts_with("<svg ") && svg.trim_end().ends_with("</svg>"), "{svg}");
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

#[test]
fn every_command_describes_its_arguments_and_has_an_example() {
    let overview = cn(&["--help"]).1;
    let commands = overview
        .lines()
        .skip_while(|it| *it != "Commands:")
        .skip(1)
        .take_while(|it| !it.is_empty());
    let commands = Vec::from_iter(
        commands.filter_map(|it| it.split_whitespace().next()).filter(|it| *it != "help"),
    );
    assert!(commands.contains(&"examples"));
    for command in commands {
        let help = cn(&[command, "-h"]).1;
        assert!(help.contains(&format!("\n  cn {command}")), "{help}");
        for line in help
            .lines()
            .filter(|it| it.starts_with("  ") && it.trim_start().starts_with(['-', '<', '[']))
        {
            let described =
                line.trim().split_once("  ").is_some_and(|it| !it.1.trim_start().starts_with('['));
            assert!(described, "{command}: {line}");
        }
    }
}

#[test]
fn the_examples_are_listed_printed_and_written_out() {
    let (list, folder) = (cn(&["examples"]).1, folder_with(&[]));
    assert_eq!(list.lines().count(), std::fs::read_dir("examples").unwrap().count());
    for name in list.lines().map(|line| line.split(' ').next().unwrap()) {
        assert_eq!(
            cn(&["examples", name]).1,
            std::fs::read_to_string(format!("examples/{name}.cn")).unwrap()
        );
    }
    assert_eq!(
        cn_in(folder.path(), &["examples", "detour.cn", "--write"]).2,
        "1 example in examples\n"
    );
    assert_eq!(cn_in(folder.path(), &["run"]).0, 0);
    std::fs::write(folder.path().join("examples/detour.cn"), "mine").unwrap();
    let (status, _, notes) = cn_in(folder.path(), &["examples", "--write"]);
    assert!(
        status == 2 && notes.contains("detour.cn exists with another text, and is kept"),
        "{notes}"
    );
    assert_eq!(std::fs::read_to_string(folder.path().join("examples/detour.cn")).unwrap(), "mine");
    assert!(cn(&["examples", "sum"]).2.contains("there are arithmetic, "));
}

#[test]
fn eval_says_where_plain_values_and_claims_go() {
    for (text, help) in [
        ("|x[2]|", "`--value`"),
        ("x + y == y + x", "`cn repl`"),
        ("|x| <= |y|", "`cn repl`"),
        ("#assert total +", "`cn repl`"),
    ] {
        let (status, _, notes) = cn(&["eval", text]);
        assert!(status == 1 && notes.contains(help), "{notes}");
    }
}

#[test]
fn a_file_of_the_library_goes_by_the_command_that_prints_it() {
    let text = "import arithmetic\nx + _y -> x\n";
    for arguments in [&["check", "-"][..], &["check", "-", "--format=json"], &["repl"]] {
        let (_, output, notes) = cn_with_input(arguments, text);
        let all = output + &notes;
        assert!(all.contains("<cn library arithmetic>") && !all.contains("<library>"), "{all}");
    }
}
