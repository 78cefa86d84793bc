//! False claims at the edges of the side conditions, beside those of the conformance files. The
//! prover alone is asked, so that no test on small arguments can catch its mistake.

use cn_core::{Options, Verdict};

use crate::with_arithmetic;

const RULES: &str = "\
first(x, _y) -> x
second(_, _1) -> _1
zero(X 0) -> X 0
walk((X suc)x) -> (X suc) walk(x)
walk((X, Y ann)x) -> (X, Y ann) walk(x)
walk(X 0) -> X 0
top((X suc)_x) -> X 0
ignore(x, _y) -> x
inspect(x, (_Y suc)y) -> inspect(x, y)
inspect(x, (_Y, _Z ann)y) -> inspect(x, y)
inspect(x, _Y 0) -> x
hidden(x, y) -> x where _unused = spin(y)
spin(x) -> spin(x)
stuck_pair(x, y) -> a where (a, _b) = stuck_pair.1 => (x, y)
with_ignored(x, y) -> ignore(x, (a where (a, _b) = with_ignored.1 => (y^0, y^1)))
grow((X suc)x, y) -> grow(x, (X suc)y)
grow(x, (Y suc)y) -> grow((Y suc)x, y)
select(x) -> 1!(x^0, spin(x^1))
regroup(X 0, Y 0, Z 0) -> <X Y Z> 0
in_turn(X 0, Y 0, Z 0) -> (X 0 + Y 0) + Z 0
cancel(X 0, Y 0) -> <X^0 X^1- <Y>> 0
";

/// Both functions have one closed form, so a clash must not tell them apart.
#[test]
fn a_double_inverse_makes_no_difference_even_in_a_clash() {
    let workspace = with_arithmetic(
        "f(X 0, Y 0) -> <X^0 X^1 Y> 0\ng(X 0, Y 0) -> <((X^0 X^1)^-)^- Y> 0\n\
         k(_) -> k.1 0\nn(X 0) -> X^1- 0",
    );
    let results = ["f", "g"].map(|function| {
        let subject = workspace.subject_of("main", &format!("{function}(k(x), n(k(y)))")).unwrap();
        subject.trace(&Options::default()).result.unwrap()
    });
    assert_eq!(results, ["k.1^1 0"; 2]);
}

#[test]
fn false_claims_have_no_proof() {
    for claim in [
        "algo second == algo first",
        "terminates hidden",
        "total stuck_pair",
        "total with_ignored(x, y) + stuck_pair(z, w)",
        "terminates grow",
        "terminates select",
        "x ~> zero(x)",
        "algo walk <= algo zero",
        "confluent top",
        "ignore(x, zero(y)) ~> inspect(x, zero(y)) + top(z)",
        "inspect(x, zero(y)) ~> ignore(x, zero(y))",
        "x + y != y + x",
        "(A suc)x != (A suc) walk(x)",
        "regroup(cancel(x, y), z, w) != in_turn(y, z, w) if |x| + |y| + |z| + |w| == 0 upto 0 suc",
        "|x - y| <= |x| if |x| <= |y|",
        "|x| + 1 <= |x + y|",
    ] {
        let workspace = with_arithmetic(&format!("{RULES}#assert {claim}"));
        let query = workspace.queries("main").next().unwrap().1.expect(claim);
        let cause = query.proof(&Options::default()).expect_err(claim);
        assert!(!cause.contains("at fault"), "{claim}");
        assert_ne!(query.answer(&Options::default()).verdict, Verdict::Passed, "{claim}");
    }
}
