use cn_core::Options;
use cn_syntax::Span;

use crate::{answer_queries, marked, with_arithmetic};

/// `$` is the cursor, or each end of the selection.
fn reduce(text: &str) -> String {
    let start = text.find('$').unwrap();
    let selection = Span::new(start, text.rfind('$').unwrap().saturating_sub(1).max(start));
    match with_arithmetic(&text.replace('$', "")).select("main", selection) {
        Ok(selected) => selected.subject.reduce(&Options::default()).unwrap().result,
        Err(message) => message,
    }
}

#[test]
fn a_selection_snaps_to_a_term() {
    assert_eq!(reduce("#eval (x[$1] + y[0$], z[0])"), "(x.1 suc) <x.0 y.0> 0");
    assert_eq!(reduce("$#eval x[0] + y[0]\n$#eval z[0]"), "<x.0 y.0> 0");
    assert_eq!(reduce("#eval x[0] + y$[0]"), "<x.0 y.0> 0");
    assert_eq!(reduce("f((X suc)x, y) -> $(X suc)x + y$"), "(X suc)(x + y)");
    assert_eq!(reduce("#eval $a + y[0]$ where a = x[0]"), "a + y.0 0");
    assert_eq!(reduce("#eval a where $a$ = x[0] + y[0]"), "<x.0 y.0> 0");
    assert_eq!(reduce("#assert 1 + |y| <= |$x[0] + y[0]$|"), "<x.0 y.0> 0");
    assert!(reduce("f($x) -> x$").starts_with("the selection is not a term"));
    assert!(reduce("$limit 3$").starts_with("the selection is not a term"));
    assert!(reduce("f(x) -> $x +$").starts_with("this item has a syntax error"));
}

#[test]
fn a_counterexample_is_put_in_for_free_variables_only() {
    let (mut workspace, _, selection) = marked("#assert $(x + y where x = x^0)$ == x");
    answer_queries(&mut workspace, "main");
    assert_eq!(
        workspace.select_instance("main", selection).unwrap().subject.source(),
        "(x + y[0] where x = x[0]^0)"
    );
}

#[test]
fn a_side_of_a_failed_claim_is_traced_at_the_counterexample() {
    let (mut workspace, _, selection) = marked("#assert $x + y$ == x");
    answer_queries(&mut workspace, "main");
    assert_eq!(
        workspace.select_instance("main", selection).unwrap().subject.source(),
        "x[0] + y[0]"
    );
}
