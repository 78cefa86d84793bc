use std::collections::BTreeSet;

use cn_core::{Code, Options, Trace, Verdict};
use cn_kernel::System;

use super::replay::{Because, LAWS, ReadStep, read_term, replay};
use super::seeds;
use crate::model::random;
use crate::{with_arithmetic, workspace};

/// The steps of a random term, once the kernel has replayed them.
pub(super) fn replayed(case: &random::Case, direct: bool) -> Option<(Vec<ReadStep>, System)> {
    let (program, term) = case.source();
    let shown = format!("direct: {direct}\n{program}#eval {term}");
    let workspace = workspace(&[("main", &program)]);
    let mut options = Options::default();
    (options.direct, options.max_listed) = (direct, 400);
    let trace = workspace.subject_of("main", &term).ok()?.trace(&options);
    let system = System { limit: if program.starts_with("limit 3") { 3 } else { 4 }, direct };
    assert_eq!(read_term(&trace.start), read_term(&term), "{shown}");
    let steps =
        replay(&trace, &workspace, system).unwrap_or_else(|cause| panic!("{cause}\n{shown}"));
    if let Some(result) = trace.result.filter(|_| trace.warnings.is_empty()) {
        let errors = workspace.subject_of("main", &result).err();
        assert!(errors.is_none(), "{result} does not check: {errors:?}\n{shown}");
    }
    Some((steps, system))
}

#[test]
fn the_kernel_replays_the_traces_of_random_terms() {
    let (mut terms, mut traces, mut steps, mut laws) = (0, 0, 0, BTreeSet::new());
    for seed in seeds(1500) {
        let case = if seed % 2 == 0 { random::case(seed) } else { random::clashing_case(seed) };
        let modes = [false].into_iter().chain((seed % 8 < 2).then_some(true));
        for (replayed, system) in modes.filter_map(|direct| replayed(&case, direct)) {
            terms += usize::from(!system.direct);
            (traces, steps) = (traces + 1, steps + replayed.len());
            laws.extend(replayed.iter().filter_map(|step| match step.because {
                Because::Law(law) => LAWS.iter().position(|it| it.1 == law),
                Because::Rule(..) => None,
            }));
        }
    }
    println!("{terms} terms: {traces} traces with {steps} steps, and {} kinds of law", laws.len());
    assert!(traces >= seeds(1500).count() && laws.len() >= 17);
}

#[test]
fn the_one_result_is_among_all_results_even_where_copies_clash() {
    let mut compared = 0;
    for seed in seeds(600) {
        let (program, term) = random::clashing_case(seed).source();
        // A claim would put other numbers in for the free variable.
        if term.contains("v1") {
            continue;
        }
        let workspace = workspace(&[("main", &program)]);
        let Ok(subject) = workspace.subject_of("main", &term) else { continue };
        let mut options = Options::default();
        options.budget = cn_core::Budget::new(Some(2000), None, None);
        let Some(one) = subject.reduce(&options).ok().filter(|it| it.value.is_some()) else {
            continue;
        };

        let claim = format!("{program}#assert {term} ~> {term}");
        let workspace = crate::workspace(&[("main", &claim)]);
        let Ok(query) = workspace.queries("main").next().unwrap().1 else { continue };
        assert_ne!(query.answer(&options).verdict, Verdict::Failed, "{claim}\n{}", one.result);
        compared += 1;
    }
    assert!(compared >= seeds(600).count() / 10);
}

const RULES: &str = "\
double((<X1 X2> suc)x) -> (X1 suc)(X2 suc) double(x)
double((X0, X1 ann)x) -> (X0, X1 ann) double(x)
double(X 0) -> X 0
g(u) -> (g.1 suc)u
k(_x) -> k.1 0
f(X 0, Y 0, Z 0) -> (<X^00 X^1-> suc)(Y^00-, X^01- ann) Z 0
f'(X 0, Y 0, Z 0) -> (Y^00- suc)(<X^00 X^1->, X^01- ann) Z 0
late(X 0, Y 0, Z 0) -> (Y^00- suc) hold((<X^00 X^1->, X^01- ann) Z 0)
hold((X, Y ann)x) -> (X, Y ann)x
hold(x) -> x
";

fn trace(term: &str) -> Trace {
    let workspace = with_arithmetic(RULES);
    let trace = workspace.subject_of("main", term).unwrap().trace(&Options::default());
    replay(&trace, &workspace, System { limit: 3, direct: false }).unwrap();
    trace
}

#[test]
fn no_step_is_silent() {
    let terms = [
        "(x[1] + y[1]^0) - y[1]^1",
        "double(x[sa]) - y[1]",
        "g(c[a])",
        "<A^0 A^1>^0 0",
        "<A B> 0 + C 0",
        "(x[as] + y, (v^0)^1)",
        "(x[0] + y[a]^0) - y[a]^1",
        "<T^0 T^1-> => x",
        "(B (A^0- I) A^1-)^-",
    ];
    let shown = terms.map(|term| format!("{term}\n{}", trace(term)));
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn folding_names_the_laws_that_it_hides() {
    let folded = trace("<A B> 0 + C 0").folded();
    let reasons = Vec::from_iter(folded.steps.iter().map(|step| step.justification()));
    assert_eq!(
        reasons,
        [
            "by wrapping, then the rule at lib:6, with X := <A B>, Y := <C>",
            "by joining of brackets, then unwrapping"
        ]
    );
    assert_eq!(folded.result.as_ref(), folded.steps.last().map(|step| &step.term));
}

#[test]
fn a_choice_between_two_partners_does_not_depend_on_places_and_is_reported() {
    let workspace = with_arithmetic(RULES);
    let results = ["f", "f'", "late"].map(|function| {
        let term = format!("{function}(k(x[0]), k(y[0]), z[0])");
        let subject = workspace.subject_of("main", &term).unwrap();
        let all = subject.all_results(&Options::default());
        let one = trace(&term);
        assert!(all.results.contains(one.result.as_ref().unwrap()), "{term}");
        assert_eq!(all.warnings[0].code, Code::IllFormedResult, "{term}");
        (one.result, one.warnings.into_iter().map(|it| it.message).collect::<String>())
    });
    assert_eq!(results[0], results[1]);
    assert!(results[0].1.contains("`k.1^01-` was the inverse of both"), "{results:?}");
}

#[test]
fn direct_is_undecided_where_an_unsimplified_condition_stands_at_another_depth() {
    let verdict = |rules: &str| {
        let workspace = with_arithmetic(&format!("{rules}\n#assert direct f upto 1"));
        workspace.queries("main").next().unwrap().1.unwrap().answer(&Options::default()).verdict
    };
    for rules in [
        "f(A 0, B 0) -> A => <B^0 B^1> 0",
        "f(B 0) -> stamp(<B^0 B^1> 0)\nstamp(X 0) -> <X stamp.1> 0",
        "f(A 0, B 0, C 0) -> <A^0 A^1- <B>> 0 + C 0",
        "f(A 0, B 0) -> parts(<A^0 A^1- B> 0)\nparts(<X Y> 0) -> (X 0, Y 0)",
    ] {
        assert_eq!(verdict(rules), Verdict::Undecided, "{rules}");
    }
    assert_eq!(verdict("f(x, y) -> zero((x + y^0) - y^1)\nzero(X 0) -> X 0"), Verdict::Failed);
}

#[test]
fn a_direct_result_that_equals_the_neutral_condition_has_a_warning() {
    let mut options = Options::default();
    options.direct = true;
    let subject = with_arithmetic("").subject_of("main", "y[0]^0 - y[0]^1").unwrap();
    assert_eq!(subject.reduce(&options).unwrap().warnings[0].code, Code::IllFormedResult);
}

#[test]
fn a_term_that_is_too_large_for_the_kernel_still_has_its_result() {
    let deep = format!("{}x[0]{}", "g(".repeat(3000), ")".repeat(3000));
    for term in ["x[400000] + y[0]", &deep] {
        let subject = with_arithmetic(RULES).subject_of("main", term).unwrap();
        let trace = subject.trace(&Options::default());
        assert!(trace.truncated && trace.steps.is_empty() && trace.result.is_some());
    }
    let nested = format!("{}x[0]{}", "k(".repeat(1990), ")".repeat(1990));
    let brackets = format!("{}A{} 0", "<".repeat(1990), ">".repeat(1990));
    for term in [nested, brackets] {
        let subject = with_arithmetic(RULES).subject_of("main", &term).unwrap();
        assert_eq!(subject.trace(&Options::default()).steps.len(), 1);
    }
}

#[test]
fn a_trace_ends_in_the_printed_result_where_a_pending_copy_reorders_a_clash() {
    let program = "k(_x) -> k.1 0\nj(X 0, Y 0, z) -> (<X Y^0> suc)z";
    let workspace = workspace(&[("main", program)]);
    let subject = workspace.subject_of("main", "j(k(a[0]), k(b[0]), z[ssss])^1").unwrap();
    let trace = subject.trace(&Options::default());
    assert!(trace.result.as_ref().unwrap().starts_with("(<k.1^01 k.1^1> suc)"));
    replay(&trace, &workspace, System { limit: 3, direct: false }).unwrap();
}
