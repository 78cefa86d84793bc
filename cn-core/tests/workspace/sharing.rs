//! What a `where` evaluates, and how a stuck one is printed.

use cn_core::{Notation, Options, PlainValue, Subject};

use crate::with_arithmetic;

const RULES: &str = "
fun g : nat -> nat^2
let taken = t[0]
either(x, _y) -> x
either(_x, y) -> y
forever(x) -> forever(x)
keep(x, y) -> (a, b, y) where (a, b) = g(x)
first(x, y) -> a + y where (a, _) = g(x)
hide(x) -> taken where (taken, _) = g(x)
inner(x) -> (a, (c where (c, _) = g(b))) where (a, b) = g(x)
both(X 0) -> (X^0 0, (X^10 suc) X^11 0)
both((_X suc)x) -> (b^0, a + b^1) where (a, b) = both(x)
div(x, y) -> take(x^0, y^0, x^1, y^1)
take((_X suc)rest, (_Y suc)due, x, y) -> take(rest, due, x, y)
take(rest, Y 0, _x, y) -> ((Y suc)q, r) where (q, r) = div(rest, y)
take(X 0, (_Y suc)_due, x, _y) -> (X 0, x)
";

fn subject(term: &str) -> Subject {
    with_arithmetic(RULES).subject_of("main", term).unwrap()
}

#[test]
fn a_stuck_where_parses_back_and_captures_nothing() {
    let cases = [
        ("keep(x, y)", "(a, b, y) where (a, b) = g(x)"),
        ("keep(x, a)", "(a', b, a) where (a', b) = g(x)"),
        ("keep(a, a')", "(a'2, b, a') where (a'2, b) = g(a)"),
        ("hide(x)", "taken' where (taken', _) = g(x)"),
        ("inner(x)", "(a, (c where (c, _) = g(b))) where (a, b) = g(x)"),
        ("first(x, first(y, z))", "a + first(y, z) where (a, _) = g(x)"),
        (
            "first(x, v) where v = first(y, z)",
            "a + (a' + z where (a', _) = g(y)) where (a, _) = g(x)",
        ),
        ("(A suc) first(x, y)^0", "(A suc)(a + y where (a, _) = g(x))^0"),
        ("2!keep(x, y)", "2!((a, b, y) where (a, b) = g(x))"),
        ("c where v = x[0], (a, _) = g(v), c = a + y", "c where (a, _) = g(x.0 0), c = a + y"),
        ("x[0] + y[0] where (_, _) = g(z)", "x.0 0 + y.0 0 where (_, _) = g(z)"),
        ("(v^0, v^1) where v = x - y", "((x - y)^0, (x - y)^1)"),
    ];
    for (term, expected) in cases {
        let printed = |term: &str, notation| {
            let mut options = Options::default();
            options.notation = notation;
            subject(term).reduce(&options).unwrap().result
        };
        for text in [term, expected, &printed(term, Notation::Unicode)] {
            assert_eq!(printed(text, Notation::Ascii), expected, "{text}");
        }
    }
}

#[test]
fn every_use_of_a_name_sees_the_same_choice() {
    assert_eq!(
        subject("(v^0, v^1) where v = either(A 0, B 0)").all_results(&Options::default()).results,
        ["(A^0 0, A^1 0)", "(B^0 0, B^1 0)"]
    );
}

#[test]
fn an_unused_binding_is_evaluated_unless_its_where_is_not() {
    let ends = |term| {
        let mut options = Options::default();
        options.budget = cn_core::Budget::new(Some(1000), None, None);
        subject(term).reduce(&options).is_ok()
    };
    assert!(!ends("x where _ = forever(y)"));
    assert!(ends("either(x, (z where _ = forever(y)))"));
    assert!(ends("x where (_, _) = g(z), _ = forever(y)"));
}

#[test]
fn a_recursion_through_a_tuple_fits_the_default_budget() {
    let value = |term| subject(term).reduce(&Options::default()).unwrap().value;
    assert_eq!(value("1!both(x[25])"), Some(PlainValue::Number(75_025)));
    assert_eq!(value("div(x[3000], y[1])"), Some(PlainValue::Tuple(vec![3000, 0])));
}

#[test]
fn one_number_is_not_taken_apart() {
    let faults = with_arithmetic("f(x) -> (a, b) where (a, b) = x").diagnostics("main");
    assert!(faults[0].help.as_ref().unwrap().starts_with("this is one number"), "{faults:?}");
}
