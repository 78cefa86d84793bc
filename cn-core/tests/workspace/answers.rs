use cn_core::{Answer, Options, Verdict};

use crate::with_arithmetic;

fn answer_on(threads: usize, text: &str) -> Answer {
    let mut options = Options::default();
    options.threads = Some(threads);
    with_arithmetic(text).queries("main").next().unwrap().1.unwrap().answer(&options)
}

fn answer(text: &str) -> Answer {
    answer_on(2, text)
}

fn marked(answer: &Answer) -> Vec<&str> {
    answer
        .details
        .iter()
        .flat_map(|it| it.marks.iter().map(|[start, end]| &it.term[*start..*end]))
        .collect()
}

#[test]
fn a_failed_claim_marks_the_difference_in_the_smallest_counterexample() {
    let failed = answer("#assert (A suc)x + y == (A suc)x");
    assert_eq!(failed.summary, "fails for x = x[0], y = y[0]: the normal forms differ");
    assert_eq!(marked(&failed), ["<x.0 y.0> 0", "x.0 0"]);
}

#[test]
fn a_failed_equation_says_if_one_side_is_among_the_others_results() {
    let rules = "e(x, _y) -> x\ne(_x, y) -> y\n(X suc)x * y -> X => y^0 + x * y^1\nX 0 * _y -> X 0";
    let cases = [
        ("(x + y) * z == (y + x) * z upto 1 suc", Some("right side is among the left")),
        ("e(x, y) == y", Some("right side is among the left")),
        ("y == e(x, y)", Some("left side is among the right")),
        ("e(x, y) == e(z, y)", None),
        ("e(x, y) != x", None),
    ];
    for (claim, expected) in cases {
        let failed = answer(&format!("{rules}\n#assert {claim}"));
        let remark =
            failed.summary.split_once(", but the ").and_then(|it| it.1.split_once(" side's"));
        assert_eq!((failed.verdict, remark.map(|it| it.0)), (Verdict::Failed, expected), "{claim}");
    }
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let rules = "f((A suc)(B suc)(C suc)(D suc)(E suc)(F suc)(G suc)x) -> x\nf(x) -> x";
    let claim = format!("{rules}\n#assert f(x + y) == y + x upto 6");
    assert_eq!(answer_on(1, &claim).verdict, Verdict::Failed);
    assert_eq!(answer_on(1, &claim), answer_on(4, &claim));
}

#[test]
fn a_failed_confluence_shows_where_the_ways_part() {
    let failed = answer("p((X suc)x) -> x\nf(x) -> p(x)\n#assert confluent f");
    let labels: Vec<_> = failed.details.iter().map(|it| it.label.as_str()).collect();
    let ways = ["to the first, by the rule at main:1", "to the second, by the rule at main:1"];
    assert_eq!(
        labels,
        ["first result", "second result", "the ways part at step 2", ways[0], ways[1]]
    );
}

#[test]
fn a_claim_says_where_it_holds_for_lack_of_results() {
    let holds = "holds for 3 arguments of up to 1 constructor";
    for claim in ["confluent f", "direct f", "algo f <= algo f"] {
        let summary = |rules| {
            let summary = answer(&format!("{rules}\n#assert {claim} upto 1")).summary;
            summary.trim_end_matches("; proved for all numbers").to_owned()
        };
        assert_eq!(summary("fun f : nat -> nat"), format!("{holds}; none of them has a result"));
        assert_eq!(summary("f(X 0) -> X 0"), format!("{holds}; there is no result for 2 of them"));
        assert_eq!(summary("f(x) -> x"), holds);
    }
}

#[test]
fn warnings_name_their_cause() {
    let twice = "ill-formed result: `s.1` occurs twice; step 2 made it, by the rule at main:1";
    let cases = [
        (
            "#eval x[1] - y[2]",
            "stuck: no rule of `-` matches when argument 1 is a zero and argument 2 has 1 suc",
        ),
        ("s(x) -> (s.1 suc)x\n#eval s(s(x[0]))", twice),
        ("s(x) -> (s.1 suc)x\n#all s(s(x[0]))", twice),
        (
            "f(x) -> f(x)\n#assert confluent f",
            "undecided: every way of reducing it goes round in a circle, so no budget \
             is enough for x = x[0]",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(answer(text).warnings[0].message, expected);
    }
    assert_eq!(answer("#assert x + y == x upto 40").verdict, Verdict::Undecided);
    assert_eq!(answer("f(x) -> f(x^0 + x^1)\n#eval f(x[1])").verdict, Verdict::Undecided);
}

#[test]
fn laws_are_steps_of_a_trace() {
    let laws = |term| {
        let trace =
            with_arithmetic("").subject_of("main", term).unwrap().trace(&Options::default());
        assert_eq!(trace.result.as_ref(), trace.steps.last().map(|step| &step.term));
        trace
            .folded()
            .steps
            .iter()
            .map(|step| step.law)
            .filter(|law| *law != "rule")
            .collect::<Vec<_>>()
    };
    assert_eq!(
        laws("(x[1] + y[1]^0) - y[1]^1"),
        ["copy", "cancel", "exchange", "inversion-simplification"]
    );
    assert_eq!(
        laws("<A B^0> <B^1>^-"),
        ["distribution of exponents", "joining of brackets", "cancel"]
    );
}

#[test]
fn large_terms_share_their_work() {
    assert_eq!(answer("#all x[14] + y[14]").count, Some(1));
    assert_eq!(answer("#all A => (C^0, C^1 ann) B 0").count, Some(2));
    assert_eq!(
        answer("#assert (x[200000] + y[200000]^0) - y[200000]^1 == x[200000]").verdict,
        Verdict::Passed
    );
    let numeral: String = (1..=100_000).rev().map(|index| format!("(x.{index} suc)")).collect();
    assert_eq!(answer(&format!("#assert {numeral} x.0 0 == x[100000]")).verdict, Verdict::Passed);
}

#[test]
fn a_search_that_tries_each_kind_of_argument_once_still_counts_them_all() {
    let numbers = || (0..=5).flat_map(|length| (0..1u32 << length).map(|sucs| sucs.count_ones()));
    let stuck = numbers().flat_map(|x| numbers().filter(move |&y| y > x)).count();
    assert_eq!(
        answer("#refute confluent - upto 5").summary,
        format!(
            "not refuted: the claim holds for 3969 arguments of up to 5 constructors; there is no \
             result for {stuck} of them"
        )
    );
    let late = answer("f((A, B ann)(C, D ann)(E suc)x) -> x\n#assert confluent f upto 4");
    assert_eq!(late.counterexample.unwrap()[0].value, "x[ssaa]");
}
