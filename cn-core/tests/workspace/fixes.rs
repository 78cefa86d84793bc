use cn_core::{Code, Diagnostic, Severity};
use proptest::prelude::*;

use crate::{answer_queries, applied, workspace};

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    workspace(&[("main", text)]).diagnostics("main")
}

/// Each fix of each diagnostic, having checked that the diagnostic goes and no new error comes.
fn fixed(text: &str) -> Vec<String> {
    let before = workspace(&[("main", text)]);
    let faults = before.diagnostics("main");
    let fixes = faults
        .iter()
        .flat_map(|fault| before.fixes("main", fault).into_iter().map(move |fix| (fault, fix)));
    let texts = fixes.map(|(fault, fix)| {
        let fixed = applied(text, "main", &fix.edits);
        let left = diagnostics(&fixed);
        let counts = |code: Code| {
            [&faults, &left].map(|all| all.iter().filter(|it| it.code == code).count())
        };
        let [had, has] = counts(fault.code);
        assert!(has < had, "{text}\nbecame\n{fixed}");
        // An item that could not be read, or that calls the wrong function, can hide other faults.
        for error in left.iter().filter(|it| it.code.severity() == Severity::Error) {
            let [had, has] = counts(error.code);
            assert!(
                has <= had || matches!(fault.code, Code::Syntax | Code::UnknownFunction),
                "{text}\nbecame\n{fixed}"
            );
        }
        fixed
    });
    texts.collect()
}

#[test]
fn a_fix_removes_its_diagnostic_and_adds_no_error() {
    let cases = [
        ("f(x) -> (x, x, x)", "f(x) -> (x^0, x^10, x^11)"),
        ("f(x) -> (x^0, x^01)", "f(x) -> (x^0, x^1)"),
        ("f(X 0) → (X suc)X 0", "f(X 0) → (X⁰ suc)X¹ 0"),
        ("f(X 0) -> <X X^-> 0", "f(X 0) -> <X^00 X^10-> 0"),
        ("#eval (x.2 suc) x[2]", "#eval (x.2^0 suc) x[2]^1"),
        ("f(X 0, Y 0) -> X Y 0", "f(X 0, Y 0) -> <X Y> 0"),
        ("#eval A B C D 0", "#eval <<A B C> <D>> 0"),
        ("#eval <A B C D>", "#eval <A B C> <D>"),
        ("#eval <A B C D>^0 0", "#eval <<A B C> <D>>^0 0"),
        ("#eval <E <A B C D>> 0", "#eval <E <A B C> <D>> 0"),
        ("#eval <A B C D>", "limit 4\n#eval <A B C D>"),
        ("limit 4\n#eval <A B C D E>", "limit 5\n#eval <A B C D E>"),
        ("f(x) -> (f.1 suc)(f.1 suc)x", "f(x) -> (f.1 suc)(f.2 suc)x"),
        ("f(x) -> (g.1 suc)x", "f(x) -> (f.1 suc)x"),
        ("f(x, x) -> x", "f(x, x1) -> x"),
        ("f(rest) -> rset", "f(rest) -> rest"),
        ("half(x) -> hafl(x)", "half(x) -> half(x)"),
        ("f(x) –> x", "f(x) -> x"),
        ("f(x, y) -> x", "f(x, _y) -> x"),
        ("f(x) -> (v, v) where v = x", "f(x) -> (v^0, v^1) where v = x"),
        ("f(x) -> (v, x) where v = x", "f(x) -> (v, x^0) where v = x^1"),
        ("f(x) -> x where x = x", "f(x) -> x1 where x1 = x"),
        ("f(x) -> rset where rest = x", "f(x) -> rest where rest = x"),
        ("f(x, y) -> x where v = y", "f(x, y) -> x where _v = y"),
        ("#eval x + y", "import arithmetic\n\n#eval x + y"),
        (
            "// Top.\n\n/// Doc.\nlet a = min(x, y)",
            "// Top.\n\nimport numbers\n\n/// Doc.\nlet a = min(x, y)",
        ),
        (
            "import arithmetic // why\r\n#eval x * y",
            "import arithmetic // why\r\nimport numbers\r\n#eval x * y",
        ),
        ("/// Doc.\r\nf(X 0) -> X 0", "/// Doc.\r\n// cn: allow(missing-case)\r\nf(X 0) -> X 0"),
    ];
    for (text, expected) in cases {
        let all = fixed(text);
        assert!(all.iter().any(|it| it == expected), "{text}: {all:?}");
    }
}

#[test]
fn missing_cases_become_rules() {
    let added = |text: &str| {
        fixed(text)[0].replace(" // TODO: check this right side", "")[text.len()..].to_owned()
    };
    assert_eq!(
        added(
            "(X suc)x + y -> (X suc)(x + y)\nX 0 + (Y suc)y -> (Y suc)(X 0 + y)\n\
             X 0 + Y 0 -> <X Y> 0 // last"
        ),
        "\nX 0 + (Y0, Y1 ann)y -> (Y0, Y1 ann)(X 0 + y)\n(X0, X1 ann)x + y -> (X0, X1 ann)(x + y)"
    );
    assert_eq!(
        added("f((X suc)x) → (X 0, x)"),
        "\nf(X 0) → (f.1 0, f.2 0)\nf((X0, X1 ann)x) → (f.3 0, f.4 0)"
    );
    assert_eq!(added("fun f : nat^2 -> nat").matches("\nf(").count(), 3);
}

#[test]
fn no_import_is_offered_that_would_define_a_function_twice() {
    assert_eq!(fixed("half(x) -> x\n#eval min(x, y)"), [""; 0]);
    assert_eq!(
        fixed("half(x) -> x\n#eval x + y")[0],
        "import arithmetic\n\nhalf(x) -> x\n#eval x + y"
    );
}

#[test]
fn a_querys_warning_can_be_silenced() {
    let text = "// cn: allow(missing-case)\nfun f : nat -> nat\n#eval f(x[0])";
    let warnings = |text: &str| {
        let mut workspace = workspace(&[("main", text)]);
        answer_queries(&mut workspace, "main");
        let all = workspace.worst_diagnostics("main", 10).0;
        Vec::from_iter(
            all.iter().map(|it| applied(text, "main", &workspace.fixes("main", it)[0].edits)),
        )
    };
    assert_eq!(warnings(&warnings(text)[0]), [""; 0]);
}

fn condition() -> impl Strategy<Value = String> {
    let leaf = "(X|Y|Z|W|f\\.1|g\\.1)(\\^[01-]{1,2})?";
    leaf.prop_recursive(2, 8, 5, |inner| {
        let product = prop::collection::vec(inner, 1..6).prop_map(|it| it.join(" "));
        (product, 0..3).prop_map(|(it, kind)| {
            [format!("<{it}>"), format!("({it})^0"), it][kind as usize].clone()
        })
    })
}

fn term() -> impl Strategy<Value = String> {
    let leaf = prop_oneof!["[xyv](\\^[01]{1,2})?", condition().prop_map(|it| format!("{it} 0"))];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (condition(), inner.clone()).prop_map(|(it, below)| format!("({it} suc){below}")),
            (inner.clone(), "[vxw]", inner.clone())
                .prop_map(|(body, name, bound)| format!("({body} where {name} = {bound})")),
            (inner.clone(), inner).prop_map(|(a, b)| format!("f({a}, {b})^1")),
        ]
    })
}

proptest! {
    #[test]
    fn so_does_every_fix_of_a_random_rule(right in term()) {
        fixed(&format!("f((X suc)(Y suc)x, (Z, W ann)y) -> {right}"));
    }

    #[test]
    fn missing_cases_are_completed_for_any_patterns(
        rules in prop::collection::vec(["s{0,2}a?[zv]", "s?a?[zv]"], 1..4),
    ) {
        let pattern = |shape: &str, name: char| -> String {
            let pieces = shape.chars().enumerate().map(|(at, kind)| match kind {
                's' => format!("(_{name}{at} suc)"),
                'a' => format!("(_{name}{at}, _{name}{at}' ann)"),
                'z' => format!(" _{name} 0"),
                _ => "_".to_owned(),
            });
            pieces.collect()
        };
        let rules = rules.iter().enumerate().map(|(at, [x, y])| {
            format!("f({}, {}) -> f.{at} 0\n", pattern(x, 'X'), pattern(y, 'Y'))
        });
        let text: String = rules.collect();
        prop_assert_eq!(fixed(&text).len(), 2 * diagnostics(&text).len());
    }
}
