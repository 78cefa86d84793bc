use cn_core::Severity;

use crate::{with_arithmetic, workspace};

#[test]
fn one_fault_gives_one_code_at_its_token() {
    let cases = [
        ("f(x, x) -> (x, x)", "non-linear x"),
        ("f(x -> x\ng(x) -> f(x)", "syntax ->"),
        ("import \"none\"\ng(x) -> f(x)", "import-failed \"none\""),
        ("import \"main\"", "import-failed \"main\""),
        ("limit 4\nlimit 5", "limit-value 5"),
        ("limit 1000000", "limit-value 1000000"),
        ("let a = x[1]\n#eval a + a", "copy-clash a"),
        ("let a = (x, x)\n#eval a", "copy-clash x"),
        ("#eval (x.2 suc) x[2]", "copy-clash x[2]"),
        ("#assert (x.7 suc)x == x", "copy-clash x"),
        ("#assert A == x", "type-mismatch x"),
        ("f(x) -> g(x)\ng(x) -> (x^0, x^1)\nh(x) -> x^0 + f(x^1)", "type-mismatch f(x^1)"),
        ("p(x, y) -> (x, y)\nf(x) -> p(p(x^0, x^1))", "arity p"),
        ("f(x) -> (f.1 suc) g(x)\ng(x) -> f(x)", "atom-repeats f.1"),
        ("let a = x\n#eval a where a = y", "non-linear a"),
        ("#eval a where a = x, a = a", "non-linear a"),
        ("#eval (a, b) where a = x[1], b = x[1]", "copy-clash x[1]"),
        ("#eval (a^0, a^01) where a = x", "copy-clash a"),
        ("#eval _ where _ = x", "unbound-variable _"),
        ("#eval a where (a, _) = x", "type-mismatch x"),
        ("f(x) -> (a^0, a^1) where a = x\n#eval x + f(y)", "type-mismatch f(y)"),
        ("#assert 1 <= |x| + |(x, y)|", "type-mismatch (x, y)"),
        ("#assert |x + x| <= 1", "copy-clash x"),
        ("#assert x == x if |x| <= |y|", "unbound-variable y"),
        ("#assert (v where v = x) == x if |v| <= 1", "unbound-variable v"),
        ("let a = x\n#assert a == x if |a| <= 1", "unbound-variable a"),
        ("#assert x == x if |x^0| <= 1", "syntax x^0"),
        ("import nothing", "import-failed nothing"),
        ("let a = x\n#assert a == a if |x| <= 1", ""),
        ("let a = x\nf(y) -> a where a = y", ""),
        ("let a = v where v = x\n#eval (a, v)", ""),
        ("#eval ((x where x = y), x)", ""),
        ("#assert |x| + |x| <= |x| * |x|", ""),
        ("#eval (x.3 suc) x[2]", ""),
        ("f(x) -> f(x)\ng(x) -> 7!f(x)", ""),
    ];
    for (text, expected) in cases {
        let found = with_arithmetic(text).diagnostics("main");
        let found = found.iter().filter(|it| it.code.severity() != Severity::Hint);
        let found: Vec<_> =
            found.map(|it| format!("{} {}", it.code.as_str(), &text[it.span.range()])).collect();
        assert_eq!(found.join(", "), expected, "{text}");
    }
}

#[test]
fn hints_name_a_missing_case_and_a_lost_variable() {
    let found =
        workspace(&[("main", "f(X 0, _y) -> X 0\nf((X suc)x, _y) -> x")]).diagnostics("main");
    let messages: Vec<_> = found.iter().map(|it| it.message.as_str()).collect();
    assert_eq!(
        messages,
        [
            "no rule of `f` matches `f(x[a], y[0])`",
            "the right side drops `X`, and its history with it"
        ]
    );
}

#[test]
fn so_do_they_name_a_function_without_rules_and_an_unused_binding() {
    let text = "fun g : nat -> nat^3\nf(x) -> a where (a, b, _c) = g(x)";
    let found = workspace(&[("main", text)]).diagnostics("main");
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| it.message.as_str())),
        [
            "`g` has no rules, so every call of it is stuck",
            "the `where` drops `b`, and its history with it"
        ]
    );
}

#[test]
fn a_query_does_not_run_if_it_reaches_an_error() {
    let workspace = with_arithmetic("f(x) -> g(x)\ng(x) -> y\n#eval f(x)\n#eval x + y");
    let runs: Vec<bool> = workspace.queries("main").map(|(_, query)| query.is_ok()).collect();
    assert_eq!(runs, [false, true]);
}
