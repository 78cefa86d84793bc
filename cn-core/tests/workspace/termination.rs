//! The bounded tests of `terminates` and `total`, and their names in the editor.

use cn_core::Verdict::{Failed, Passed, Undecided};
use cn_core::{Answer, Budget, Options};

use crate::{applied, marked, with_arithmetic};

const RULES: &str = "
loop(x) -> loop(x)
first(x, _y) -> x
zero(X 0) -> X 0
spin(x) -> x
spin((A suc)(B suc)x) -> spin((B suc)(A suc)x)
grow(x) -> grow((grow.1 suc)x^0)
wild(x) -> grow(x)
wild(x) -> loop(x)
drift(x) -> drift(x^0)
pile(x) -> x
pile(x) -> (pile.1 suc) pile(x)^0
shadow(x) -> x
shadow((_A suc)(_B suc)x) -> zero((shadow.1 suc)x)
seesaw((A suc)(B suc)x) -> seesaw((A, B ann)x)
seesaw((A, B ann)x) -> seesaw((A suc)(B suc)x)
seesaw(x) -> x
again(X 0) -> again(first(X 0, again.1 0))
lazy(x, y) -> lazy(x, y)
late((_X suc)x) -> late(x)
late(X 0) -> loop(X 0)
";

fn answer(claim: &str) -> Answer {
    let workspace = with_arithmetic(&format!("{RULES}{claim}"));
    let mut options = Options::default();
    options.budget = Budget::new(Some(200), Some(2000), None);
    workspace.queries("main").next().unwrap().1.unwrap().answer(&options)
}

#[test]
fn a_call_inside_itself_is_found_whatever_the_other_ways_do() {
    for (claim, place, call) in [
        ("terminates loop", " for x = x[0]", "loop(x.0 0)"),
        ("total loop", " for x = x[0]", "loop(x.0 0)"),
        ("terminates spin", " for x = x[2]", "spin((x.2 suc)(x.1 suc) x.0 0)"),
        ("terminates wild", " for x = x[0]", "loop(x.0 0)"),
        ("terminates pile", " for x = x[0]", "pile(x.0 0)"),
        ("terminates seesaw", " for x = x[a]", "seesaw((x.1+, x.1- ann) x.0 0)"),
        ("terminates again", " for x = x[0]", "again(x.0 0)"),
        ("terminates lazy(A 0, zero(B 0))", "", "lazy(A 0, zero(B 0))"),
        // Long enough for the shortcuts and symmetry. The call has the claim's own symbols.
        ("terminates late(y[12] + z[0])", "", "loop(<y.0 z.0> 0)"),
    ] {
        let answer = answer(&format!("#assert {claim}"));
        let summary = format!("fails{place}: a way never ends, as a call comes back to itself");
        assert_eq!((answer.verdict, answer.summary), (Failed, summary), "{claim}");
        let shown: Vec<_> = answer.details.iter().map(|it| (&*it.label, &*it.term)).collect();
        assert_eq!(shown, [("repeated call", call)]);
    }
}

#[test]
fn only_total_minds_a_stuck_way() {
    assert_eq!(answer("#assert terminates shadow").verdict, Passed);
    let answer = answer("#refute total shadow");
    assert_eq!(answer.summary, "refuted for x = x[2]: a way ends stuck");
    let cause = "stuck, as no rule of `zero` matches when its argument has 1 suc";
    let shown: Vec<_> = answer.details.iter().map(|it| (&*it.label, &*it.term)).collect();
    assert_eq!(shown, [(cause, "zero((shadow.1 suc) x.0 0)")]);
}

#[test]
fn terms_take_preconditions_and_unused_arguments_are_not_run() {
    for (claim, verdict) in [
        ("#assert total + upto 2", Passed),
        ("#assert total - upto 2", Failed),
        ("#assert total x - y if |y| <= |x| upto 2", Passed),
        ("#prove total x - y if |y| <= |x| + 1 upto 2", Failed),
        ("#assert total first(x, loop(y)) upto 1", Passed),
        ("#assert total (x, zero(y)) if 0 == |y| upto 2 suc", Passed),
    ] {
        assert_eq!(answer(claim).verdict, verdict, "{claim}");
    }
}

#[test]
fn an_endless_way_that_repeats_no_call_decides_nothing() {
    for claim in ["#assert terminates grow(A 0)", "#refute total drift(A 0)"] {
        assert_eq!(answer(claim).verdict, Undecided, "{claim}");
    }
}

#[test]
fn a_lone_name_is_a_function() {
    let workspace = with_arithmetic("let a = x[1]\n#assert total a\n#assert total (a)");
    let helps: Vec<_> = workspace.diagnostics("main").into_iter().map(|it| it.help).collect();
    assert_eq!(helps, [Some("a lone name is a function here, and `(a)` is a term".to_owned())]);

    let (workspace, text, at) = marked("f(x) -> x\n#prove total $f upto 1\n#prove total f + f(y)");
    let edits = workspace.rename("main", at.start, "g").unwrap();
    assert_eq!(
        applied(&text, "main", &edits),
        "g(x) -> x\n#prove total g upto 1\n#prove total f + g(y)"
    );
}
