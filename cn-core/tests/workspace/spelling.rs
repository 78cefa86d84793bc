//! The paper's spelling, numerals and foreign comments: their messages and their fixes.

use cn_core::{Code, Diagnostic, Severity, Workspace};

use crate::{answer_queries, applied, with_arithmetic, workspace};

fn faults(workspace: &Workspace) -> Vec<Diagnostic> {
    let mut all = workspace.diagnostics("main");
    all.retain(|it| !matches!(it.code, Code::MissingCase | Code::LostCondition));
    all
}

/// The first diagnostic with its help, and the text after each of its repairs.
fn first_fault(text: &str) -> (String, Vec<String>) {
    let workspace = workspace(&[("main", text)]);
    let fault = faults(&workspace).into_iter().next().unwrap_or_else(|| panic!("{text} is right"));
    let fixes =
        workspace.fixes("main", &fault).into_iter().filter(|it| !it.title.starts_with("Silence"));
    let repaired = fixes.map(|fix| applied(text, "main", &fix.edits)).collect();
    (format!("{}; {}", fault.message, fault.help.unwrap_or_default()), repaired)
}

fn fix_all(text: &str) -> String {
    let fix = workspace(&[("main", text)]).fix_all("main");
    applied(text, "main", &fix.map(|it| it.edits).unwrap_or_default())
}

#[test]
fn a_misspelling_with_one_reading_is_named_and_mended() {
    let cases = [
        ("X 0 + Y 0 -> <XY> 0", "write `X Y`", "X 0 + Y 0 -> <X Y> 0"),
        ("X0 + Y0 → ⟨XY⟩0", "write `X 0`", "X 0 + Y 0 → ⟨X Y⟩0"),
        ("X0 - Y0 -> <XY^->0", "write `X 0`", "X 0 - Y 0 -> <X Y^->0"),
        ("X 0 − Y 0 → ⟨XY −⟩0", "write `^-`", "X 0 − Y 0 → ⟨X Y⁻⟩0"),
        ("X 0 - Y 0 -> <X Y->0", "write `^-`", "X 0 - Y 0 -> <X Y^->0"),
        (
            "f(Left 0, Right 0) -> <LeftRight> 0",
            "`Left Right`",
            "f(Left 0, Right 0) -> <Left Right> 0",
        ),
        ("f(X₀ 0, X₁ 0) -> <X₀X₁> 0", "`X₀ X₁`", "f(X₀ 0, X₁ 0) -> <X₀ X₁> 0"),
        ("f(X10, Y0) -> (X10, Y0)", "`X1 0`", "f(X1 0, Y 0) -> (X1 0, Y 0)"),
        ("f((Xsuc)x) -> x", "write `X suc`", "f((X suc)x) -> x"),
        ("f((Xsuc)Y 0) -> (Xsuc)Y 0", "write `X suc`", "f((X suc)Y 0) -> (X suc)Y 0"),
        ("#eval (Asuc)<B C>0", "write `A suc`", "#eval (A suc)<B C>0"),
        ("f((X,Yann)x) -> x", "write `Y ann`", "f((X,Y ann)x) -> x"),
        ("f(<X1X2> 0) -> (X1 suc) X2 0", "write `X1 X2`", "f(<X1 X2> 0) -> (X1 suc) X2 0"),
        ("f(<XY Z> 0) -> <X Y Z> 0", "write `X Y`", "f(<X Y Z> 0) -> <X Y Z> 0"),
        ("f(<XY> 0) -> <YX> 0", "write `X Y`", "f(<X Y> 0) -> <Y X> 0"),
        ("#eval (x3 suc) x0 0", "write `x.3`", "#eval (x.3 suc) x.0 0"),
        ("#eval (x3suc)(x2+,x2−ann)y", "write `x.3`", "#eval (x.3 suc)(x.2+,x.2−ann)y"),
        ("#eval ((x1)suc)((x0)0)", "write `x.1`", "#eval ((x.1)suc)((x.0)0)"),
        ("f(x) -> (f1 suc)x", "write `f.1`", "f(x) -> (f.1 suc)x"),
        ("f2(x) -> f21 0", "write `f2.1`", "f2(x) -> f2.1 0"),
        ("f(X 0) -> <Xf1> 0", "write `X f.1`", "f(X 0) -> <X f.1> 0"),
        ("x + _y -> (+1 suc)x", "write `+.1`", "x + _y -> (+.1 suc)x"),
        ("f(X 0, y) → X→y", "`X => y`", "f(X 0, y) → X => y"),
        ("#assert A0 -> y == y", "`X => y`", "#assert A0 => y == y"),
        ("#assert x[0] == X0", "as in `X 0`", "#assert x[0] == X 0"),
        ("#assert A B = B A", "written `==`", "#assert A B == B A"),
        ("#eval <AB>", "not the product `A B`", "#eval <A B>"),
        ("let a = <A0A1'I> 0", "`A0 A1' I`", "let a = <A0 A1' I> 0"),
        ("#refute AB == BA", "not the product `A B`", "#refute A B == B A"),
        ("f: ι → ι", "write `fun f`", "fun f: ι → ι"),
        ("f(X0) → X0 (2.1)", "write `X 0`", "f(X 0) → X 0 // (2.1)"),
        ("(7) f(x) → x\r\n", "rule's number", "// (7)\r\nf(x) → x\r\n"),
        ("[f(x) → x]", "brackets", "f(x) → x"),
        ("f((X\\suc)Y\\0) \\re Y\\0", "is LaTeX", "f((X suc)Y 0) -> Y 0"),
        ("f(x) --> x", "write `->`", "f(x) -> x"),
        ("-- one", "write `//`", "// one"),
        ("f(x) -> x\n  -- x is kept", "write `//`", "f(x) -> x\n  // x is kept"),
        ("f(x) -> x --- it is 0", "write `//`", "f(x) -> x // it is 0"),
        ("#assert A−− ≃ A", "write `^-`", "#assert A⁻⁻ ≃ A"),
        ("#assert (AB)− ≃ A−B−", "write `^-`", "#assert (A B)⁻ ≃ A⁻B⁻"),
        ("% f(X0) -> 0", "write `//`", "// f(X0) -> 0"),
        ("f(x) -> x % the identity", "write `//`", "f(x) -> x // the identity"),
        ("*** Addition", "write `//`", "// Addition"),
        ("# Addition", "write `//`", "// Addition"),
        ("f(x) /* why */ -> x", "write `//`", "f(x) -> x // why"),
        ("/*\n * one\n * X0\n */ f(x) -> x", "write `//`", "// one\n// X0\nf(x) -> x"),
    ];
    for (text, named, expected) in cases {
        let (message, repaired) = first_fault(text);
        assert!(message.contains(named), "{text}: {message}");
        assert_eq!(repaired, [expected], "{text}");
        assert_eq!(fix_all(text), expected);
        assert_eq!(faults(&workspace(&[("main", expected)])), [], "{expected}");
    }
}

#[test]
fn what_has_several_readings_or_needs_a_choice_is_offered_but_not_made() {
    let cases: [(_, _, &[&str]); 20] = [
        (
            "#refute A0A1 ≃ A",
            "`A^0 A^1` if the digits",
            &["#refute A^0 A^1 ≃ A", "#refute A0 A1 ≃ A"],
        ),
        (
            "#assert A0B0 ≃ (AB)0",
            "`A^0 B^0` if the digits",
            &["#assert A^0 B^0 ≃ (AB)0", "#assert A0 B0 ≃ (AB)0"],
        ),
        (
            "f(<A AB>0, <BC C>0) -> <ABC> 0",
            "`A BC` or `AB C`",
            &["f(<A AB>0, <BC C>0) -> <A BC> 0", "f(<A AB>0, <BC C>0) -> <AB C> 0"],
        ),
        ("f(X0 0) -> X0", "`X0 0` or `X 0`", &["f(X0 0) -> X0 0", "f(X0 0) -> X 0"]),
        ("f(X 0, Y 0) -> XY^- 0", "write `X Y`", &["f(X 0, Y 0) -> <X Y^-> 0"]),
        ("#eval (AB suc)x", "not the product", &["#eval (<A B> suc)x"]),
        ("#eval <LHS RHS>", "not the product", &["#eval <L H S RHS>"]),
        ("f(x) -> (x3 suc)x", "write `x.3`", &["f(x) -> (x.3 suc)x"]),
        ("f(x) -> f1", "`f.1 0`", &["f(x) -> f.1 0"]),
        ("f(y) -> y1", "`y^1`", &["f(y) -> y^1"]),
        ("f(x, y) -> x -- y", "write `//`", &["f(x, y) -> x // y"]),
        (
            "f(x) -> x % identity",
            "starts with `//`",
            &["f(x) -> x // identity", "import numbers\n\nf(x) -> x % identity"],
        ),
        ("#eval 3", "no plain numerals", &["#eval x[3]"]),
        ("#eval 2+1", "no plain numerals", &["#eval x[2]+y[1]"]),
        (
            "let a = (x.1 suc) 0 + 2!(y, 12)",
            "no plain numerals",
            &["let a = (x.1 suc) z[0] + 2!(y, u[12])"],
        ),
        ("#assert 2 + z == 3", "no plain numerals", &["#assert |x[2] + z| == 3"]),
        ("#assert 2 - 1 == 1", "no plain numerals", &["#assert |x[2] - y[1]| == 1"]),
        ("f(x) -> 0", "no plain numerals", &[]),
        ("f(X_0 0) -> X0 0", "`X0` and `X_0` are two names", &["f(X_0 0) -> X_0 0"]),
        ("#refute A_0 == A0", "`A0` and `A_0` are two names", &["#refute A_0 == A_0"]),
    ];
    for (text, named, expected) in cases {
        let (message, repaired) = first_fault(text);
        assert!(message.contains(named), "{text}: {message}");
        assert_eq!(repaired, expected, "{text}");
        assert_eq!(fix_all(text), text);
    }
}

#[test]
fn an_operand_is_never_made_a_comment_unasked() {
    let texts = [
        "f(x, Y 0) -> x -- Y0",
        "f(x, y) -> x -- (Ysuc)y",
        "f(x, rest) -> x\n  -- rest",
        "f(x, y) -> x %% y",
        "#assert x == x -- y upto 2",
        "#assert x -- y == x",
        "#eval x[2] -- 1",
        "#eval x[2] *** y[1]",
        "#eval x -- <A B> 0",
        "(X suc)x -- (Y suc)y -> x",
    ];
    for text in texts {
        assert!(first_fault(text).0.contains("write `//`") && fix_all(text) == text, "{text}");
    }
}

#[test]
fn no_fix_loses_a_variable_in_silence() {
    for text in ["f(X 0, Y 0) -> <XZ> 0", "f(X 0, Y 0) -> <XYZ> 0", "f(x, y) -> xy", "f(x, y) -> z"]
    {
        assert_eq!(first_fault(text).1, [""; 0], "{text}");
    }
    let workspace = workspace(&[("main", "f(rest, y) -> rset")]);
    assert_eq!(
        workspace.fixes("main", &faults(&workspace)[0])[0].title,
        "Replace `rset` by `rest`, so that the rule drops `y`"
    );
}

#[test]
fn one_fault_gives_one_diagnostic() {
    for text in [
        "f((<X1X2> suc)x) -> (X1 suc)(X2 suc)x",
        "f((Xsuc)Y 0) -> (Xsuc)Y 0",
        "-- sum\n#eval x - y",
    ] {
        assert_eq!(faults(&with_arithmetic(text)).len(), 1, "{text}");
    }
}

#[test]
fn names_that_are_meant_as_they_stand_are_left_alone() {
    let text = "f(XY 0) -> XY 0\n#eval <Left MyName X0>\n#eval (Xsuc) 0\n\
                // cn: allow(joined-variables)\n#eval AB";
    assert_eq!(faults(&workspace(&[("main", text)])), []);
    assert_eq!(fix_all(text), text);
}

#[test]
fn a_warning_on_a_let_blocks_no_query_and_two_names_meet_through_it() {
    let mut workspace = workspace(&[("main", "let a = <AB C_1> 0\n#refute a == C1 0")]);
    answer_queries(&mut workspace, "main");
    let codes = Vec::from_iter(faults(&workspace).iter().map(|it| it.code));
    assert_eq!(codes, [Code::JoinedVariables, Code::SimilarNames]);
    assert_eq!(workspace.unanswered_queries("main"), [0; 0]);
}

#[test]
fn an_unknown_code_gets_a_hint() {
    let text = "// cn: allow( stuck ,lost_conditon, arity)\nf(x) -> x";
    let found = faults(&workspace(&[("main", text)]));
    let found = found.iter().map(|it| (it.code.severity(), &text[it.span.range()]));
    assert_eq!(
        Vec::from_iter(found),
        [(Severity::Hint, "lost_conditon"), (Severity::Hint, "arity")]
    );
    assert_eq!(first_fault(text).1, [text.replace("lost_conditon", "lost-condition")]);
}
