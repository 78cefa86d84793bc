//! What goes into a paper: text, LaTeX and SVG.

use cn_core::Notation::{self, Ascii, Latex};
use cn_core::{Options, Subject, latex_formula, latex_of_rules};
use cn_syntax::File;

use crate::marked;
use crate::snapshot::{assert_cases, case};

fn options(notation: Notation) -> Options {
    let mut options = Options::default();
    options.notation = notation;
    options
}

fn selected(source: &str) -> Subject {
    let (workspace, _, selection) = marked(source);
    workspace.select("main", selection).unwrap().subject
}

fn text_or_refusal(export: Result<String, String>) -> String {
    export.unwrap_or_else(|reason| format!("(refused) {reason}"))
}

#[test]
fn traces_come_whole_or_not_at_all() {
    let trace = |source, notation| {
        case(source, &text_or_refusal(selected(source).export_trace(&options(notation))))
    };
    let limited = |source, steps, bytes| {
        let mut options = options(Latex);
        (options.max_listed, options.max_length) = (steps, bytes);
        let outcome = text_or_refusal(selected(source).export_trace(&options));
        case(source, &format!("(max_listed = {steps}, max_length = {bytes})\n{outcome}"))
    };
    assert_cases!([
        trace("#eval $x[3] + y[0]$", Ascii),
        trace("#eval $x[0] + y[0]$", Latex),
        limited("#eval $x[3] + y[0]$", 1, 10_000),
        limited("#eval $x[3] + y[0]$", 100, 10),
    ]);
}

#[test]
fn only_a_failed_claim_has_a_counterexample() {
    let counterexample = |source, notation| {
        let (workspace, _, cursor) = marked(source);
        let (query, _) = workspace.query_at("main", cursor.start).unwrap();
        case(source, &text_or_refusal(query.export_counterexample(&options(notation))))
    };
    assert_cases!([
        counterexample("$#assert x_a + y == y\n#assert x == x", Ascii),
        counterexample("$#assert x_a + y == y\n#assert x == x", Latex),
        counterexample("#assert x_a + y == y\n#ass$ert x == x", Ascii),
    ]);
}

#[test]
fn results_and_rules_are_set_in_latex() {
    let result = |source| {
        case(source, &latex_formula(&selected(source).reduce(&options(Latex)).unwrap().result))
    };
    let rules = |source| case(source, &latex_of_rules(&File::parse(source)));
    assert_cases!([
        // An atom must not run into its zero.
        result("#eval $x[1]$"),
        result("#eval $A_b^0 0$"),
        // Too wide for a page.
        result("#eval $x[9]$"),
        rules("(X suc)x * y -> X => y^0 + x * y^1\nX 0 * _y -> X 0\nhalf(X 0) -> <X half.1> 0"),
    ]);
}

#[test]
fn a_picture_has_a_line_for_each_leaf_and_escapes_its_title() {
    let source = "#eval $x[1] - <A B> 0$";
    assert_cases!([case(source, &selected(source).picture(&Options::default()).unwrap().result)]);
}

const STUCK: &str = "fun g : nat -> nat^2\nf(x, y) -> a + y where (a, _) = g(x)";

#[test]
fn a_where_is_set_as_the_paper_writes_it() {
    let result =
        |source: &str| case(source, &selected(source).reduce(&options(Latex)).unwrap().result);
    let rules = |source| case(source, &latex_of_rules(&File::parse(source)));
    assert_cases!([
        result("fun g : nat -> nat^2\n#eval $a where (a, _) = g(x), b = y$"),
        result("fun g : nat -> nat^2\n#eval $(a + b where (a, b) = g(x))^0$"),
        rules("f(x) -> a where a = x"),
        rules("f(x) -> (X suc)a + c where (a, b) = g(x), c = (d^0 where d = b)^1"),
        rules("where(if) -> if"),
    ]);
}

#[test]
fn a_picture_shows_the_inputs_of_a_where_and_not_its_names() {
    let picture = |source: &str| selected(source).picture(&Options::default()).unwrap().result;
    let lines = |source| picture(source).matches("<path").count();
    let shared = lines("#eval $a^0 + a^1 where a = x[1]$");
    assert!(shared > 0 && shared == lines("#eval $x[1]^0 + x[1]^1$"));
    let stuck = picture(&format!("{STUCK}\n#eval $f(x, a)$"));
    assert!(stuck.replace("&apos;", "'").contains("a' + a where"), "{stuck}");
}
