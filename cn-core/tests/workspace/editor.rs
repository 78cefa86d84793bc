use cn_core::{Cancel, Markup, Options};
use cn_syntax::Span;

use crate::with_arithmetic;

fn hover(text: &str) -> String {
    let workspace = with_arithmetic(&text.replace('$', ""));
    workspace
        .hover("main", text.find('$').unwrap() as u32)
        .unwrap()
        .text(Markup::Markdown, &Cancel::default())
}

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
fn hover_shows_normal_forms_types_and_results() {
    assert_eq!(
        hover("#eval (<A $B^0-> <B^1>)^1"),
        "Normal form:\n\n```cn\n<A^1>\n```\n\nSize 1 (2 as written), limit 3\n\nCopy exponent of `B`: `01`"
    );
    assert_eq!(
        hover("#eval x[1] $+ y[0]"),
        "```cn\nfun + : nat * nat -> nat\n```\n\nAdds \\*two\\* numbers.\n\n```cn\n(x.1 suc) <x.0 y.0> 0\n```\n\nPlain value: 1"
    );
    assert!(hover("#ev$al x[9000]").contains(" more … x.0 0"));
    assert!(hover("f(x) -> f(x)\n#ev$al f(x)").starts_with("No result"));
    assert!(hover("#as$sert x + y == y + x upto 1").starts_with("holds for 9 arguments"));
}

#[test]
fn a_selection_snaps_to_a_term() {
    assert_eq!(reduce("#eval (x[$1] + y[0$], z[0])"), "(x.1 suc) <x.0 y.0> 0");
    assert_eq!(reduce("$#eval x[0] + y[0]\n$#eval z[0]"), "<x.0 y.0> 0");
    assert_eq!(reduce("#eval x[0] + y$[0]"), "<x.0 y.0> 0");
    assert_eq!(reduce("f((X suc)x, y) -> $(X suc)x + y$"), "(X suc)(x + y)");
    assert!(reduce("f($x) -> x$").starts_with("the selection is not a term"));
    assert!(reduce("$limit 3$").starts_with("the selection is not a term"));
    assert!(reduce("f(x) -> $x +$").starts_with("this item has a syntax error"));
}

#[test]
fn the_languages_words_have_hovers_and_symbols_say_how_they_are_typed() {
    let cases = [
        ("f((X s$uc)x) -> x", "is the number `a` plus one"),
        ("f((X, Y $ann)x) -> ", "two sucs that have met"),
        ("f(X $0) -> X 0", "is a zero"),
        ("#eval A $I", "the neutral condition"),
        ("#ev$al x[1]", "Plain value: 1\n\n`#eval t` shows one result"),
        ("#a$ll x[1]", "lists every result"),
        ("#as$sert x ==", "no proof"),
        ("#re$fute A == B", "smallest counterexample"),
        ("#assert x == x up$to 2", "at most N constructors"),
        ("#assert x == x upto 2 s$uc", "leaves out anns"),
        ("#assert dir$ect +", "nothing cancels"),
        ("#assert con$fluent +", "at most one result"),
        ("#assert al$go + == algo +", "set of all results"),
        ("f(x) $→ x", "Type `→` as `\\to` or `\\->` or `\\rightarrow`."),
        ("#eval $⟨A B⟩", "Type `⟨` as `\\<` or `\\langle`."),
        ("#eval A$¹⁰⁻", "Type `¹⁰⁻` as `\\^10-`."),
        ("f($x₁₂) -> x₁₂", "Type `₁₂` as `\\_12`."),
    ];
    for (text, expected) in cases {
        assert!(hover(text).contains(expected), "{text}: {}", hover(text));
    }
}
