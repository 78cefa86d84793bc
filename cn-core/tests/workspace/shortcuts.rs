//! A function that calls itself through a second one gets none of the evaluator's shortcuts.

use cn_core::Options;
use proptest::prelude::*;

use crate::workspace;

const RULES: [&str; 16] = [
    "f((X suc)x, y) -> (X suc) next(x, y)",
    "f((X, Z ann)x, y) -> (X, Z ann) next(x, y)",
    "f((X suc)(Y suc)x, y) -> (<X Y> suc) next(x, y)",
    "f((X suc)(Y suc)(Z suc)x, y) -> (X, Y ann)(Z^0 suc) next(x, y)",
    "f((X suc)x, (Y suc)y) -> (X, Y ann) next(x, y)",
    "f((X suc)(Z suc)x, (Y suc)y) -> (<X Y^-> suc) next(x, y)",
    "f((<X Y> suc)x, Z 0) -> (X suc)(Y^1 suc) next(x, Z 0)",
    "f(x, (Y suc)y) -> next(x, y)",
    "f(X 0, (Y suc)(Z suc)y) -> (<Y f.1> suc) next(X 0, y)",
    "f((X suc)x, y) -> (X suc) next(x^0, y)",
    "f(X 0, y) -> X => y",
    "f(X 0, Y 0) -> <X Y> 0",
    "f((X suc) Z 0, y) -> <X Z> 0",
    "f((X suc)(Y suc) Z 0, W 0) -> X 0",
    "f(x, Y 0) -> x",
    "f((X suc) Z 0, y) -> same((X suc) Z 0)",
];
const NUMBER: &str = r"@\[[0-4]\]|@\[[sa]{1,2}\]|\(A@ suc\)\(B@ suc\)@|\(A@\^0 suc\)\(A@\^1 suc\)\(<B@ C@> suc\)@\[0\]";

proptest! {
    #[test]
    fn they_change_no_answer(
        rules in prop::sample::subsequence(&RULES[..], 1..4).prop_shuffle(),
        [x, y] in [NUMBER, NUMBER],
        direct in any::<bool>(),
    ) {
        let term = format!("f({}, {})", x.replace('@', "x"), y.replace('@', "y"));
        let mut options = Options::default();
        options.direct = direct;
        let [short, long] = [("f", ""), ("next", "same")].map(|(next, same)| {
            let rules = rules.join("\n").replace("next", next).replace("same", same);
            let program = format!("{rules}\nnext(x, y) -> f(x, y)\nsame(x) -> x");
            let subject = workspace(&[("main", &program)]).subject_of("main", &term).unwrap();
            let all = subject.all_results(&options);
            // Direct results with one normal form may be shown as any one of them.
            (all.complete, all.count, all.stuck, if direct { Vec::new() } else { all.results }, subject.reduce(&options).unwrap().result)
        });
        prop_assume!(long.0);
        prop_assert_eq!(short, long);
    }
}
