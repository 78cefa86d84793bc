use cn_core::{Cancel, Markup};

use crate::marked;
use crate::snapshot::{assert_cases, case};

fn hover(source: &str) -> String {
    let (workspace, _, cursor) = marked(source);
    let hover = workspace.hover("main", cursor.start).unwrap();
    let mut text = hover.text(Markup::Markdown, &Cancel::default());
    // How far a budget of effort reaches is the evaluator's business.
    if let Some((before, after)) = text.split_once("ran out after ") {
        text = format!("{before}ran out after [N]{}", after.trim_start_matches(char::is_numeric));
    }
    case(source, &text)
}

#[test]
fn normal_forms_types_and_results_are_shown() {
    assert_cases!([
        hover("#eval (<A $B^0-> <B^1>)^1"),
        hover("#eval x[1] $+ y[0]"),
        hover("#ev$al x[9000]"),
        hover("f(x) -> f(x)\n#ev$al f(x)"),
        hover("#as$sert x + y == y + x upto 1"),
    ]);
}

#[test]
fn the_languages_words_are_explained() {
    assert_cases!([
        hover("f((X s$uc)x) -> x"),
        hover("f((X, Y $ann)x) -> "),
        hover("f(X $0) -> X 0"),
        hover("#eval A $I"),
        hover("#ev$al x[1]"),
        hover("#a$ll x[1]"),
        hover("#as$sert x =="),
        hover("#re$fute A == B"),
        hover("#assert x == x up$to 2"),
        hover("#assert x == x upto 2 s$uc"),
        hover("#assert dir$ect +"),
        hover("#assert con$fluent +"),
        hover("#assert al$go + == algo +"),
    ]);
}

#[test]
fn bound_names_plain_values_and_the_library_are_explained() {
    assert_cases!([
        hover("#eval $a where a = x[0] + y[0]"),
        hover("#eval (b, a) where (a, $b) = (x[0], y[0])"),
        hover("#eval a wh$ere a = x[0]"),
        hover("where(x) -> x\n#eval wh$ere(x[0])"),
        hover("#assert x == x i$f |x| <= 1"),
        hover("#assert $|x| <= 1"),
        hover("#assert |x| $+ 1 <= 9"),
        hover("#assert |x| $≤ 9"),
        hover("import arith$metic"),
    ]);
}

#[test]
fn symbols_say_how_they_are_typed() {
    assert_cases!([
        hover("f(x) $→ x"),
        hover("#eval $⟨A B⟩"),
        hover("#eval A$¹⁰⁻"),
        hover("f($x₁₂) -> x₁₂"),
    ]);
}
