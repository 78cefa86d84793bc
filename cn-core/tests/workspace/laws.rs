//! Each law of the paper leaves the normal form unchanged. Every placeholder has symbols of its
//! own, which keeps exponents unique and leaves out the copying of what would cancel or merge.

use cn_core::{Notation, Options, Verdict};
use proptest::prelude::*;

use crate::with_arithmetic;

/// `P`, `Q`, `R` and `S` are conditions of size 1, and `$` is a number.
const LAWS: [&str; 30] = [
    "(P Q) R == P (Q R)",
    "P Q == Q P",
    "P I == P",
    "P^-- == P",
    "(P Q)^- == P^- Q^-",
    "(P Q)^0 == P^0 Q^0",
    "(P Q)^1 == P^1 Q^1",
    "<P> <Q> == <P Q>",
    "P <I> == P",
    "P^0 P^1- == I",
    "P^1 P^0- == I",
    "P^0 P^1 == P",
    "<P>^- == <P^->",
    "<P>^0 == <P^0>",
    "<P>^1 == <P^1>",
    "P 0 == <P> 0",
    "(P suc)$ == (<P> suc)$",
    "(P, Q ann)$ == (<P>, <<Q>> ann)$",
    "(P suc)(Q suc)$ == (Q suc)(P suc)$",
    "(P, Q ann)(R suc)$ == (R suc)(P, Q ann)$",
    "(P, Q ann)(R, S ann)$ == (R, S ann)(P, Q ann)$",
    "(P, Q ann)(R, S ann)$ == (P, S ann)(R, Q ann)$",
    "(P suc)(Q, R ann)$ == (Q suc)(P, R ann)$",
    "(P 0)^0 == P^0 0",
    "((P suc)$)^1 == (P^1 suc)$^1",
    "((P, Q ann)$)^0 == (P^0, Q^0 ann)$^0",
    "($, P 0)^1 == ($^1, (P 0)^1)",
    "2!(P 0, $) == $",
    "(P^0, P^1 ann)$ == $",
    "A^1 => (B suc) Z 0 == (<A^10 B> suc)(A^11 => Z 0)",
];

fn condition(name: char) -> impl Strategy<Value = String> {
    let leaf = "(\\^[01-]{1,20})?".prop_map(|exponent| format!("@{exponent}"));
    let tree = leaf.prop_recursive(3, 8, 3, |inner| {
        (prop::collection::vec(inner, 1..=3), "(\\^[01-]{1,3})?")
            .prop_map(|(factors, exponent)| format!("<{}>{exponent}", factors.join(" ")))
    });
    tree.prop_map(move |tree| {
        let mut pieces = tree.split('@');
        let first = pieces.next().unwrap().to_owned();
        format!(
            "({})",
            pieces
                .enumerate()
                .fold(first, |text, (index, piece)| format!("{text}{name}.{index}{piece}"))
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn laws_keep_the_normal_form(
        conditions in ['p', 'q', 'r', 's'].map(condition),
        shape in "[sa]{1,4}",
    ) {
        for law in LAWS {
            let mut claim = law.replace('$', &format!("n[{shape}]"));
            for (placeholder, condition) in "PQRS".chars().zip(&conditions) {
                claim = claim.replace(placeholder, condition);
            }
            let workspace = with_arithmetic(&format!("#assert {claim}"));
            let query = workspace.queries("main").next().unwrap().1.unwrap();
            let verdict = query.answer(&Options::default()).verdict;
            prop_assert_eq!(verdict, Verdict::Passed, "{}", claim);
        }
    }

    #[test]
    fn a_printed_result_parses_back_to_itself(
        [p, q, r] in ['p', 'q', 'r'].map(condition),
        rest in prop::sample::select(vec![
            "x",
            "x[sas]",
            "x[1]^0 - y[2]",
            "A => (x + y[1])^1",
            "(x[as] - y[1]) + z[2]",
        ]),
    ) {
        let workspace = with_arithmetic("");
        for notation in [Notation::Ascii, Notation::Unicode] {
            let mut options = Options::default();
            options.notation = notation;
            let reduce = |term: &str| {
                workspace.subject_of("main", term).unwrap().reduce(&options).unwrap().result
            };
            let printed = reduce(&format!("(({p}, {q} ann)({rest}), {r} => w[1])"));
            prop_assert_eq!(reduce(&printed), printed);
        }
    }
}
