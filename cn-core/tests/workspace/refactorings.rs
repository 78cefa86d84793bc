use cn_syntax::Spelling;

use crate::{applied, marked};

/// The text after the refactoring whose title starts with `title`.
fn refactored(source: &str, title: &str) -> Option<String> {
    let (workspace, text, selection) = marked(source);
    let fix = workspace
        .refactorings("main", selection)
        .into_iter()
        .find(|it| it.title.starts_with(title))?;
    Some(applied(&text, "main", &fix.edits))
}

fn check(title: &str, cases: &[(&str, Option<&str>)]) {
    for (source, expected) in cases {
        assert_eq!(refactored(source, title).as_deref(), *expected, "{source}");
    }
}

#[test]
fn a_condition_becomes_its_normal_form() {
    check(
        "Replace the condition",
        &[
            ("#eval <A $B^0> <B^1->", Some("#eval <A>")),
            ("f(X 0) -> <X^0 $X^1> 0", Some("f(X 0) -> X 0")),
            ("f(X 0, Y 0) → ⟨Y $X⟩¹ 0", Some("f(X 0, Y 0) → ⟨X¹ Y¹⟩ 0")),
            ("#eval <A^0 $A^1> => x", Some("#eval <A> => x")),
            ("#eval <A $B> 0", None),
            ("f(<Y $X> 0) -> <X Y> 0", None),
        ],
    );
}

#[test]
fn a_term_becomes_its_result() {
    check(
        "Replace the term",
        &[
            ("#eval x[1] $+ y[0]", Some("#eval (x.1 suc) <x.0 y.0> 0")),
            ("f(x) -> x\n#eval $f(x[1])$^0", Some("f(x) -> x\n#eval ((x.1 suc) x.0 0)^0")),
            ("f(x) -> x\n#eval z - $f(x + y)$", Some("f(x) -> x\n#eval z - (x + y)")),
            ("f(x) -> f(x)\n#eval $f(x)", None),
            ("f($x) -> x", None),
            ("#eval (z, $(a where a = x[0])$)", Some("#eval (z, x.0 0)")),
            ("f(x) -> x\n#eval $f(a + y)$ where a = x", Some("f(x) -> x\n#eval a + y where a = x")),
            ("#eval $x[0] - y[1]", None),
        ],
    );
}

#[test]
fn no_where_captures_a_variable_that_a_result_takes_from_a_let() {
    check(
        "Replace the term",
        &[
            ("let t = a\n#eval ($t$, y) where a = z", None),
            ("let t = b\n#eval ($t$, y) where a = z", Some("let t = b\n#eval (b, y) where a = z")),
        ],
    );
}

#[test]
fn a_replacement_says_if_it_may_change_the_meaning() {
    let cases = [
        ("g(Z 0) -> $f(Z 0)", " (may change the function)"),
        ("#assert $f(x) == x", " (may change an answer)"),
        ("#all $f(x[0])", " (may change an answer)"),
        ("#assert $f(x[0]) == x[0]", ""),
        ("#eval $f(x)", ""),
    ];
    for (source, caveat) in cases {
        let (workspace, _, cursor) = marked(&format!("f(x) -> x\n{source}"));
        let title = &workspace.refactorings("main", cursor)[0].title;
        assert_eq!(title.rsplit_once('`').unwrap().1, caveat, "{source}");
    }
}

#[test]
fn an_eval_becomes_an_assertion() {
    check(
        "Turn into",
        &[
            ("$#eval x[0] + y[0] // sum", Some("#assert x[0] + y[0] == <x.0 y.0> 0 // sum")),
            ("#eval A⁰ $A¹", Some("#assert A⁰ A¹ ≃ A")),
            ("$#eval a where a = x[0]", Some("#assert (a where a = x[0]) == x.0 0")),
            ("#all $x", None),
            ("$#eval (X suc)x + y", Some("#assert (X suc)x + y == (X suc)(x + y)")),
            ("$#eval x - y", None),
            ("k(X 0) -> X 0\nk(_x) -> k.1 0\n$#eval k(x)", None),
        ],
    );
}

#[test]
fn the_inferred_type_becomes_a_line() {
    check(
        "Add `fun",
        &[
            (
                "/// Doc.\nf(X 0) -> (X^0 0, X^1 0)\nf($x) -> f(x)",
                Some("/// Doc.\nfun f : nat -> nat * nat\nf(X 0) -> (X^0 0, X^1 0)\nf(x) -> f(x)"),
            ),
            ("x $× _y → x", Some("fun × : ι × ι → ι\nx × _y → x")),
            ("f($x) -> f(x)", None),
            ("f($x) -> x\nfun f : nat -> nat", None),
        ],
    );
}

#[test]
fn symbols_are_respelled_in_an_item_or_the_file() {
    check(
        "Use the paper",
        &[
            ("f(x) -> $x^0 - x^1\ng(x) -> x", Some("f(x) → x⁰ − x¹\ng(x) -> x")),
            ("f(x) → $x", None),
        ],
    );
    check("Use ASCII", &[("$f(x) → x\ng(x) → x$ // →", Some("f(x) -> x\ng(x) -> x // →"))]);
    let (workspace, text, _) = marked("$f(x) -> x\n#assert <A> != B");
    let edits = workspace.respelling("main", Spelling::Unicode).unwrap().edits;
    assert_eq!(applied(&text, "main", &edits), "f(x) → x\n#assert ⟨A⟩ ≠ B");
}
