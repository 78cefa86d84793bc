//! Claims on plain values, and preconditions.

use cn_core::Options;
use cn_core::Verdict::{self, Failed, Passed, Undecided};

use crate::workspace;

/// In a claim, `MAX` stands for 2^64 - 1.
fn check(cases: &[(&str, Verdict, &str)]) {
    for &(claim, verdict, summary) in cases {
        let text = format!("import numbers\n{}", claim.replace("MAX", &u64::MAX.to_string()));
        let query = workspace(&[("main", &text)]).queries("main").next().unwrap().1.unwrap();
        let answer = query.answer(&Options::default());
        let tested = answer.summary.split("; proved").next().unwrap();
        assert_eq!((answer.verdict, tested), (verdict, summary), "{claim}");
    }
}

#[test]
fn a_failed_comparison_shows_both_numbers() {
    check(&[
        ("#assert 1 + 2 * 3 == 7", Passed, "holds"),
        (
            "#assert |x[sas]| * |y[3]| <= 5",
            Failed,
            "fails: the left side is 6, and the right side is 5",
        ),
        (
            "#refute |x + y| <= |x|",
            Passed,
            "refuted for x = x[0], y = y[1]: the left side is 1, and the right side is 0",
        ),
        (
            "#assert |x - y| <= |x| upto 1 suc",
            Undecided,
            "undecided for x = x[0], y = y[1]: the term is stuck; it holds for 3 of 4 arguments",
        ),
    ]);
}

#[test]
fn only_arguments_that_meet_the_preconditions_are_tried_and_counted() {
    check(&[
        (
            "#assert |x - y| <= |x| if |y| <= |x| upto 2 suc",
            Passed,
            "holds for 6 arguments of up to 2 sucs that meet the precondition",
        ),
        (
            "#assert |y| == 2 + 0 * |x| if |x| == 1, |y| == |x| + 1 upto 2 suc",
            Passed,
            "holds for 1 argument of up to 2 sucs that meets the precondition",
        ),
        (
            "#assert x != x if 2 <= |x|",
            Failed,
            "fails for x = x[2]: both sides have the same normal form",
        ),
        (
            "#assert x != x if 4 <= |x|",
            Passed,
            "holds, but no argument of up to 3 constructors meets the precondition",
        ),
        (
            "#refute x != x if 1 <= |x|, |x| == 0 upto 1",
            Failed,
            "not refuted: the claim holds trivially, as no argument of up to 1 constructor meets \
             the precondition",
        ),
        ("#assert A == B if 1 <= 0", Passed, "holds, but only because the precondition is false"),
    ]);
}

#[test]
fn a_number_past_128_bits_decides_nothing() {
    let overflow = "a sum or product is past the limit of 2^128 - 1";
    check(&[
        ("#assert 1 <= MAX * MAX + 2 * MAX", Passed, "holds"),
        ("#assert MAX * MAX * MAX * 0 == 0", Passed, "holds"),
        ("#assert 1 <= MAX * MAX + 2 * MAX + 1", Undecided, &format!("undecided: {overflow}")),
        ("#refute 0 <= MAX * MAX * |x|", Undecided, &format!("undecided: {overflow} for x = x[2]")),
        (
            "#assert x != x if MAX * MAX * |x| <= 0",
            Undecided,
            &format!("undecided: in the precondition, {overflow}"),
        ),
    ]);
}
