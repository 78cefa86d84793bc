use cn_core::HintKind;
use cn_syntax::{Span, Spelling};

use crate::{answer_queries, applied, with_arithmetic};

const ALL: [HintKind; 3] = [HintKind::Exponent, HintKind::Type, HintKind::Answer];

/// The text with each hint in braces.
fn hinted(text: &str, kind: HintKind) -> String {
    let (mut workspace, mut text) = (with_arithmetic(text), text.to_owned());
    answer_queries(&mut workspace, "main");
    for hint in workspace.hints("main", Span::new(0, text.len()), &[kind]).iter().rev() {
        text.insert_str(hint.offset as usize, &format!("{{{}}}", hint.label));
    }
    text
}

#[test]
fn each_query_shows_its_answer() {
    assert_eq!(
        hinted(
            "#eval x[0] + y[0] // sum\n#assert A == A\n#assert A == B\n#all x[1]\n#eval g(x)",
            HintKind::Answer
        ),
        "#eval x[0] + y[0]{0 ⇝ <x.0 y.0> 0} // sum\n#assert A == A{✓ holds}\n\
         #assert A == B{✗ fails: the normal forms differ}\n#all x[1]{⇝ 1 result}\n\
         #eval g(x){⊘ not run, as it has an error}"
    );
}

#[test]
fn a_query_without_an_answer_says_why() {
    let text = "f(x) -> y\n#eval f(x)\n#eval x[1]\n";
    assert_eq!(
        hinted(text, HintKind::Answer),
        "f(x) -> y\n#eval f(x){⊘ not run, as the definition of `f` has an error}\n\
         #eval x[1]{1 ⇝ (x.1 suc) x.0 0}\n"
    );
    let mut workspace = with_arithmetic(text);
    answer_queries(&mut workspace, "main");
    workspace.edit("main", 8..9, "x");
    workspace.update();
    let hints = workspace.hints("main", Span::new(0, text.len()), &[HintKind::Answer]);
    assert_eq!(hints[0].label, "… running");
}

#[test]
fn a_stuck_term_does_not_pass_for_a_result() {
    assert!(hinted("#eval x[0] - y[1]", HintKind::Answer).contains("{stuck ⇝ x.0 0 - "));
}

#[test]
fn the_hint_of_a_proved_claim_is_short() {
    for (claim, hint) in [
        ("#prove terminates -", "✓ proved for all numbers"),
        ("#prove total x - y if |y| <= |x|", "✓ proved"),
        ("#assert x == x", "✓ holds for 15 arguments; proved"),
        ("#assert x == x upto 99", "✓ proved"),
        ("#assert A == A", "✓ holds"),
    ] {
        let mut workspace = with_arithmetic(claim);
        answer_queries(&mut workspace, "main");
        assert_eq!(workspace.hints("main", Span::new(0, claim.len()), &ALL)[0].label, hint);
    }
}

#[test]
fn the_full_exponent_shows_where_it_differs() {
    assert_eq!(
        hinted("#eval ((X^0- Y suc)^1 y^10 + z)^0\nf(x) -> x^0^1", HintKind::Exponent),
        "#eval ((X^0-{=^010} Y{=^10} suc)^1 y^10{=^100} + z{=^0})^0\nf(x) -> x^0^1"
    );
}

#[test]
fn an_inferred_type_shows_once_and_can_be_written_down() {
    let text =
        "f(X 0) -> (X^0 0, X^1 0)\nf(x) -> f(x)\nfun g : nat -> nat\ng(x) -> x\nlet a = f(x)";
    let expected = text
        .replace("X^1 0)", "X^1 0){// fun f : nat -> nat * nat}")
        .replace("let a", "let a{: nat * nat}");
    assert_eq!(hinted(text, HintKind::Type), expected);
    let mut workspace = with_arithmetic(text);
    workspace.set_spelling(Some(Spelling::Unicode));
    let edits = workspace.hints("main", Span::new(0, 30), &ALL).remove(0).edits;
    assert_eq!(applied(text, "main", &edits), format!("fun f : ι → ι × ι\n{text}"));
}

#[test]
fn lenses_stand_where_there_is_something_to_do() {
    let text = "f(x) -> f(x)\n#eval f(y)\n#assert x == x\n#assert x == x^0\n#eval g(x)";
    let mut workspace = with_arithmetic(text);
    answer_queries(&mut workspace, "main");
    assert_eq!(
        Vec::from_iter(
            workspace.lenses("main").iter().map(|it| (it.title, &text[it.span.range()]))
        ),
        [
            ("Trace", "f(y)"),
            ("All results", "f(y)"),
            ("Run again with a larger budget", "#eval f(y)"),
            ("Trace the left side", "x"),
            ("Trace the right side", "x^0"),
        ]
    );
}
