use cn_core::{Budget, Code, Notation, Options, Verdict};

use super::answer;
use crate::with_arithmetic;

const RULES: &str = "\
(X suc)x * y -> (X => y^0) + x * y^1
(_X0, _X1 ann)x * y -> x * y
X 0 * _y -> X 0
min((X suc)x, (Y suc)y) -> (<X Y> suc) min(x, y)
min(X 0, _y) -> X 0
min(_x, Y 0) -> Y 0
half((X suc)(Y suc)x) -> (<X Y> suc) half(x)
half((_X suc) Y 0) -> Y 0
half(X 0) -> X 0
ackermann(X 0, y) -> (X suc)y
ackermann((X suc)x, Y 0) -> ackermann(x, (X suc) Y 0)
ackermann((X suc)x, (_Y suc)y) -> ackermann(x^0, ackermann((X suc)x^1, y))
order((X suc)x, (Y suc)y) -> ((X suc)a, (Y suc)b) where (a, b) = order(x, y)
order(X 0, y) -> (X 0, y)
order((X suc)x, Y 0) -> (Y 0, (X suc)x)
triangle((X suc)x) -> (X suc)(x^0 + triangle(x^1))
triangle(X 0) -> X 0
power((_X suc)x) -> power(x^0) + power(x^1)
power(X 0) -> (X^0 suc) X^1 0
either((X suc)x, _y) -> (X suc)x
either(_x, (Y suc)y) -> (Y suc)y
there_and_back(x, y) -> (x + y^0) - y^1
first(x, _y) -> x
three(x, y, z) -> (x + y) + z
up(x) -> up((up.1 suc)x)
let two = c[2]
grow(X 0) -> X 0
grow((X suc)x) -> grow((X suc)(grow.1 suc)x)
";

#[test]
fn proofs_are_written_for_a_reader() {
    let claims = [
        "confluent -",
        "algo there_and_back == algo first",
        "min(x, y) ~> min(y, x) upto 3 suc",
        "total ackermann upto 2 suc",
        "2 * |half(x)| <= |x| upto 3 suc",
        "three(x, y, z) == three(z, y, x)",
    ];
    let proofs = claims.map(|claim| {
        let answer = answer(&format!("{RULES}#prove {claim}"));
        format!("#prove {claim}\n{}\n\n{}", answer.summary, answer.proof.expect(claim))
    });
    insta::assert_snapshot!(proofs.join("\n\n"));
}

#[test]
fn the_lack_of_a_proof_is_explained() {
    let claims = [
        "terminates up",
        "total half upto 0",
        "total x - y if |y| <= |x| + 1 upto 0",
        "|x| * |x| <= |power(x)| + 1 upto 3 suc",
        "|x| <= |x * x'| if 1 <= |x'| upto 2",
        "confluent half upto 2 suc",
        "confluent * upto 1",
        "direct there_and_back upto 0",
        "(x^0, x.1^1 0) == (x^0, x.1^1 0) upto 0",
        "A B == B A",
        "algo first <= algo either upto 0 suc",
    ];
    let mut options = Options::default();
    options.budget = Budget::new(Some(2000), None, None);
    let shown = claims.map(|claim| {
        let workspace = with_arithmetic(&format!("{RULES}#prove {claim}"));
        let answer = workspace.queries("main").next().unwrap().1.unwrap().answer(&options);
        let warnings = answer.warnings.iter().filter(|it| it.code == Code::NotProved);
        let causes = warnings.map(|it| {
            let rules = it.details.iter().map(|it| format!("\n    {}", it.term));
            format!("\n  {}{}", it.message, rules.collect::<String>())
        });
        format!("#prove {claim}\n  {}{}", answer.summary, causes.collect::<String>())
    });
    insta::assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn the_methods_reach_tuples_fractions_lets_and_either_domain() {
    for claim in [
        "|1!order(x, y)| + |2!order(x, y)| == |x| + |y| upto 3 suc",
        "|1!order(x, y)| <= |2!order(x, y)| upto 3 suc",
        "2 * |triangle(x)| == |x| * |x| + |x| upto 3 suc",
        "|two * x| == 2 * |x|",
        "(x + two) - x' == (two + x) - x' if |x'| <= |x| + 2",
        "(a + b where (a, b) = (y, x)) == x + y",
        "total either(x, y) if 1 <= |x|",
        "total either(x, y) if 1 <= |y|",
        "1 <= |power(x)| upto 3 suc",
        "total grow(x) if |x| == 0 upto 3 suc",
        "|x - y| == 0 if |x| == |y|",
    ] {
        let answer = answer(&format!("{RULES}#prove {claim}"));
        assert_eq!(answer.proved, Some(true), "{claim}: {answer:?}");
    }
}

#[test]
fn each_keyword_has_its_verdicts() {
    let cases = [
        ("#prove x + y == y + x", Verdict::Passed, true, "proved for all numbers"),
        (
            "#prove total x - y if |y| <= |x| upto 2 suc",
            Verdict::Passed,
            true,
            "proved for all numbers without anns, if `|y| <= |x|`",
        ),
        (
            "#assert x + y == y + x upto 1",
            Verdict::Passed,
            true,
            "holds for 9 arguments of up to 1 constructor; proved for all numbers",
        ),
        (
            "#assert x + y == y + x upto 40",
            Verdict::Passed,
            true,
            "proved for all numbers, though its test is beyond the budget",
        ),
        ("#assert A B == B A", Verdict::Passed, false, "holds"),
        ("#prove A B == B A", Verdict::Undecided, false, "not proved, but it holds"),
        (
            "#prove x + y == x",
            Verdict::Failed,
            false,
            "fails for x = x[0], y = y[0]: the normal forms differ",
        ),
        (
            "#refute x + y == y + x upto 0",
            Verdict::Failed,
            false,
            "not refuted: the claim holds for 1 argument of up to 0 constructors",
        ),
    ];
    for (text, verdict, proved, summary) in cases {
        let answer = answer(text);
        assert_eq!(
            (answer.verdict, answer.proved, &*answer.summary),
            (verdict, Some(proved), summary)
        );
        assert_eq!(answer.proof.is_some(), proved, "{text}");
    }
}

#[test]
fn a_proved_claim_still_warns_of_ill_formed_results() {
    let answer = answer("#prove |x^0 - x^1| == 0");
    assert_eq!((answer.proved, answer.warnings[0].code), (Some(true), Code::IllFormedResult));
}

#[test]
fn a_proof_is_exported_and_can_be_cancelled() {
    let workspace = with_arithmetic("#prove confluent -\n#prove x == x + y\n#eval x");
    let queries = Vec::from_iter(workspace.queries("main").map(|it| it.1.unwrap()));
    let mut options = Options::default();
    options.notation = Notation::Latex;
    insta::assert_snapshot!(queries[0].export_proof(&options).unwrap());
    assert!(queries[1].export_proof(&options).unwrap_err().starts_with("there is no proof: "));
    assert!(queries[2].export_proof(&options).is_err());
    options.cancel.cancel();
    let cancelled = queries[0].answer(&options);
    assert_eq!((cancelled.verdict, cancelled.proved), (Verdict::Undecided, Some(false)));
}

#[test]
fn large_claims_and_programs_end_without_a_proof_or_with_one() {
    let arguments = Vec::from_iter((0..40).map(|it| format!("x{it}"))).join(", ");
    let chain =
        String::from_iter((0..400).map(|it| format!("f{it}(x) -> f{}(x^0 + x^1)\n", it + 1)));
    let texts = [
        format!("f((_X suc){arguments}) -> f({arguments})\n#prove total f upto 0"),
        format!("{chain}f400(x) -> x\n#prove confluent f0 upto 0"),
        format!("{chain}f400(x) -> x\n#prove 1 + |f0(x)| <= |x| upto 0"),
        format!("#prove {}x{} == x upto 0", "(".repeat(1900), ")^0".repeat(1900)),
        format!("f(x) -> x\n#prove {}x{} == y upto 0", "f(".repeat(1900), ")".repeat(1900)),
        "#prove x[500000] + y == y upto 0".to_owned(),
        format!("#prove {} <= 0 upto 1", vec!["|x|"; 5000].join(" * ")),
    ];
    let mut options = Options::default();
    options.budget = Budget::new(Some(1000), None, None);
    for text in texts {
        let workspace = with_arithmetic(&text);
        let answer = workspace.queries("main").next().unwrap().1.unwrap().answer(&options);
        assert_eq!(answer.proved, Some(false), "{:.200}", answer.summary);
    }
}
