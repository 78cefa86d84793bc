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
const NUMBER: &str = concat!(
    r"@\[[0-4]\]|@\[[sa]{1,2}\]|\(A@ suc\)\(B@ suc\)@|",
    r"\(A@\^0 suc\)\(A@\^1 suc\)\(<B@ C@> suc\)@\[0\]"
);

proptest! {
    /// A function that calls itself through a second one neither peels nor carries.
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
            let results = if direct { Vec::new() } else { all.results };
            let result = subject.reduce(&options).unwrap().result;
            (all.complete, all.count, all.stuck, results, result)
        });
        prop_assume!(long.0);
        prop_assert_eq!(short, long);
    }
}

const TURNS: &str = "
turn((X suc)x, y) -> turn(x, (X suc)y)
turn((X, Z ann)x, y) -> turn(x, (X, Z ann)y)
turn(X 0, y) -> join(X 0, y)
join(X 0, (Y suc)y) -> (Y suc) join(X 0, y)
join(X 0, (Y, Z ann)y) -> (Y, Z ann) join(X 0, y)
join(X 0, Y 0) -> <X Y> 0
stamp((X suc)x) -> (X suc) again(x)
stamp(X 0) -> <X stamp.1^1> 0
again(x) -> stamp(x)
same(x) -> x
forever(x) -> forever(x)
forget((X suc)x, y) -> forget(x, (X suc)y)
forget(X 0, _) -> X 0
wait((X suc)x, y) -> wait(x, (X suc)y)
either(x) -> either(x^0)
either(x) -> x
grow(x) -> (grow.1 suc) grow(x)
grow(x) -> x
";

/// The answer's summary.
fn summary(query: &str) -> String {
    let workspace = workspace(&[("main", &format!("{TURNS}{query}"))]);
    let (_, query) = workspace.queries("main").next().unwrap();
    query.unwrap().answer(&Options::default()).summary
}

#[test]
fn calls_that_differ_only_in_their_symbols_are_searched_once() {
    assert_eq!(summary("#all turn(x[40], y[0])"), "1 result");
}

#[test]
fn a_symbol_still_meets_the_copy_that_a_rule_or_the_query_brings_in() {
    let sucs = String::from_iter((1..20).map(|index| format!("(x.{index} suc)")));
    for (term, zero) in [
        (format!("stamp({sucs} stamp.1^0 0)"), "stamp.1"),
        (format!("turn({sucs} A^0 0, same(A^1 0))"), "A"),
        (format!("turn({sucs} y[0]^0, same(y[0]^1))"), "y.0"),
    ] {
        assert_eq!(summary(&format!("#assert {term} ~> {sucs} {zero} 0")), "holds");
    }
}

#[test]
fn constructors_go_onto_an_argument_that_stays_unevaluated() {
    assert_eq!(
        summary("#eval turn(x[sas], same(y[1]))"),
        "(x.2+, x.2- ann)(x.1 suc)(x.3 suc)(y.1 suc) <x.0 y.0> 0"
    );
    assert_eq!(summary("#eval forget(x[3], forever(y[0]))"), "x.0 0");
    assert_eq!(
        summary("#eval wait(x[2], forever(y[0]))"),
        "wait(x.0 0, (x.1 suc)(x.2 suc) forever(y.0 0))"
    );
}

#[test]
fn results_beside_an_endless_way_are_found() {
    for function in ["either", "grow"] {
        assert!(summary(&format!("#refute confluent {function}")).starts_with("refuted"));
    }
}

fn one_result(program: &str, term: &str) -> String {
    let subject = workspace(&[("main", program)]).subject_of("main", term).unwrap();
    subject.reduce(&Options::default()).unwrap().result
}

#[test]
fn the_first_rule_is_found_among_many_and_long_patterns() {
    let exactly = |sucs: usize, name: usize| {
        let pattern = String::from_iter((0..sucs).map(|it| format!("(_X{it} suc)")));
        format!("f({pattern} _Z 0) -> f.{name} 0\n")
    };
    let long = String::from_iter([2, 6, 7, 9, 0, 8].map(|it| exactly(it, it)));
    let many = String::from_iter((0..70).map(|it| exactly(it / 65, it)));
    for (rules, names) in [(long, &[0, 99, 2, 99, 99, 99, 6, 7, 8, 9][..]), (many, &[0, 65])] {
        for sucs in 0..12 {
            let name = names.get(sucs).unwrap_or(&99);
            let program = format!("{rules}f(_x) -> f.99 0");
            assert_eq!(one_result(&program, &format!("f(x[{sucs}])")), format!("f.{name} 0"));
        }
    }
}

#[test]
fn a_loop_that_only_drops_sucs_leaves_the_lowest_of_a_shared_number() {
    let program = "import numbers
drop((_X suc)x, (_Y suc)y) -> next(x, y)
drop(x, _Y 0) -> x
again(x, y) -> drop(x, y)
many(x, y) -> ((x^00 + y^0)^0 + x^01)^1 + y^1";
    for count in [2, 39, 40, 41, 95, 179, 180] {
        let term = format!("drop(many(x[40], y[50])^0, z[{count}])");
        let [short, long] =
            ["drop", "again"].map(|it| one_result(&program.replace("next", it), &term));
        assert_eq!(short.matches(" suc)").count(), 180 - count);
        assert_eq!(short, long);
    }
}

#[test]
fn a_call_that_only_appends_gives_what_its_steps_give() {
    const CALLERS: &str = "
last((X suc)(Y suc)x) -> plus((X^0 suc)x^0, (Y suc)(X^1 suc) last(x^1))
last(x) -> x
inner((X suc)(Y suc)x) -> (X^0 suc) plus(x^0, (<Y X^1> suc) inner(x^1))^0
inner(X 0) -> X 0
both(x, y) -> plus(x^0, plus(last(x^1), y))";
    let (carry, end) = ("plus((X suc)x, y) -> (X suc) plus(x, y)", "plus(_X 0, y) -> y");
    for rules in [
        [carry, end, ""],
        [end, carry, "plus((X, Y ann)x, y) -> (Y, X ann) plus(x, y)"],
        ["plus((X suc)(_Y suc)(_Z suc) _W 0, y) -> (X suc)y", carry, end],
        [carry, "plus(X 0, y) -> (X suc)y", ""],
        [carry, "plus(X 0, _y) -> X 0", ""],
        [carry, "plus(_x, y) -> y", ""],
        ["plus(_x, y) -> y", carry, end],
        [carry, "", ""],
    ] {
        let short = rules.join("\n") + CALLERS;
        let long = short.replace(" plus(x, y)", " next(x, y)") + "\nnext(x, y) -> plus(x, y)";
        let workspace = workspace(&[("short", &short), ("long", &long)]);
        for number in ["x[0]", "x[3]", "x[5]", "x[12]", "x[ssass]", "(A suc)(B suc)(C suc)x"] {
            for term in ["last(@)", "inner(@)", "both(@, inner(y[2]))"] {
                let reduced = |file: &str, direct: bool| {
                    let mut options = Options::default();
                    options.direct = direct;
                    let subject = workspace.subject_of(file, &term.replace('@', number)).unwrap();
                    subject.reduce(&options).unwrap()
                };
                let (quick, case) = (reduced("short", false), format!("{rules:?} {term} {number}"));
                assert_eq!(quick.result, reduced("long", false).result, "{case}");
                // Direct reduction skips no call.
                if !number.contains('a') {
                    assert_eq!(quick.steps, reduced("short", true).steps, "{case}");
                }
            }
        }
    }
}

/// Step by step, this takes most of the default budget.
#[test]
fn appending_takes_no_more_effort_than_its_steps() {
    let program = "plus((X suc)x, y) -> (X suc) plus(x, y)
plus(_X 0, y) -> y
inner((_X suc)x) -> plus(inner.1 0, inner(x))
inner(X 0) -> X 0
outer((_X suc)x, y) -> next(inner(y^0), x, y^1)
outer(X 0, _y) -> X 0
next(_X 0, x, y) -> outer(x, y)";
    assert_eq!(one_result(program, "outer(x[3300], y[5000])"), "x.0 0");
}
