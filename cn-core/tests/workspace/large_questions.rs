//! Searches that cannot finish, and plain values whose conditions would be too large.

use cn_core::{Answer, Budget, Code, Options, PlainValue, Subject, Verdict};

use crate::model::random;
use crate::workspace;

const COLLATZ: &str = "import numbers
parity((_X suc)(_Y suc)x) -> parity(x)
parity((X suc) Y 0) -> (X suc) Y 0
parity(X 0) -> X 0
next(x) -> if_zero(parity(x^0), half(x^10), up(x^11))
up((X suc)x) -> (X^00 suc)(X^01 suc)(X^10 suc)(X^11 suc)(x^0 + double(x^1))
steps((_X suc) Y 0) -> Y 0
steps((X suc)(Y suc)x) -> (X^0 suc) steps(next((X^1 suc)(Y suc)x))
";

fn subject(program: &str, term: &str) -> Subject {
    workspace(&[("main", program)]).subject_of("main", term).unwrap()
}

fn answer(text: &str, options: &Options) -> Answer {
    let workspace = workspace(&[("main", text)]);
    workspace.queries("main").last().unwrap().1.unwrap().answer(options)
}

fn with_budget(budget: Budget) -> Options {
    let mut options = Options::default();
    options.budget = budget;
    options
}

#[test]
fn a_search_that_runs_out_shows_results() {
    let options = with_budget(Budget::new(None, Some(100_000), None));
    for (term, sucs, fewest) in
        [("half(x[16])", 8, 1000), ("x[4] * y[4]", 16, 10), ("half(x[60])", 30, 10)]
    {
        let all = subject("import numbers", term).all_results(&options);
        assert!(!all.complete && all.count >= fewest, "{term}: {}", all.summary);
        assert!(all.results.iter().all(|it| it.matches(" suc)").count() == sucs), "{term}");
    }
}

#[test]
fn a_search_that_runs_out_of_effort_says_what_it_has_spent() {
    let all = subject("import numbers", "half(x[2000])").all_results(&Options::default());
    let message = &all.warnings[0].message;
    assert!(all.count > 1, "{}", all.summary);
    let expected = "there may be more results: the budget of 100000000 units of effort ran out";
    assert!(message.starts_with(expected), "{message}");
}

#[test]
fn the_results_of_a_search_that_runs_out_are_among_all_results() {
    let (mut early, cut_short) = (0, with_budget(Budget::new(None, Some(1), None)));
    for seed in 0..1000 {
        let (program, term) = random::case(seed).source();
        let Ok(subject) = workspace(&[("main", &program)]).subject_of("main", &term) else {
            continue;
        };
        let all = subject.all_results(&with_budget(Budget::new(Some(20_000), Some(20_000), None)));
        if all.complete && all.warnings.is_empty() {
            let some = subject.all_results(&cut_short);
            assert!(some.results.iter().all(|it| all.results.contains(it)), "seed {seed}");
            assert!(some.stuck <= all.stuck, "seed {seed}");
            early += usize::from(!some.complete && some.count > 1);
        }
    }
    assert!(early >= 20, "{early}");
}

#[test]
fn claims_are_decided_by_the_first_results_of_a_large_search() {
    let program = "import numbers\nwide(x) -> half(double(double(double(double(x)))))\n";
    let refuted = answer(&format!("{program}#refute confluent wide"), &Options::default());
    assert_eq!(refuted.verdict, Verdict::Passed, "{}", refuted.summary);
    let options = with_budget(Budget::new(None, Some(100_000), None));
    let found = subject(program, "half(x[16])").all_results(&options).results.pop().unwrap();
    let reached = answer(&format!("{program}#assert half(x[16]) ~> {found}"), &Options::default());
    assert_eq!(reached.verdict, Verdict::Passed, "{}", reached.summary);
}

#[test]
fn a_plain_value_is_found_though_its_conditions_are_too_large() {
    let options = with_budget(Budget::new(None, None, Some(16)));
    // With an atom in a rule, the conditions could give a warning, and are tried first.
    for program in [COLLATZ.to_owned(), COLLATZ.replace("-> Y 0", "-> <Y steps.1> 0")] {
        let collatz = subject(&program, "steps(x[27])");
        assert!(collatz.reduce(&options).is_err());
        assert_eq!(collatz.plain_value(&options).unwrap().value, Some(PlainValue::Number(111)));
        let claim = |claim: &str| answer(&format!("{program}#assert {claim}"), &options);
        assert_eq!(claim("|steps(x[27])| == 111").verdict, Verdict::Passed);
        let failed = claim("|steps(x[27])| <= |steps(x[6])|");
        assert_eq!(failed.summary, "fails: the left side is 111, and the right side is 8");
    }
}

#[test]
fn a_plain_value_has_the_warnings_of_its_result() {
    for (program, term, code) in [
        ("f((X suc)x) -> (X suc)x", "f(x[0])", Code::Stuck),
        ("f(X 0, Y 0) -> <X Y^-> 0\ng(x) -> f(x^0, x^1)", "g(x[0])", Code::IllFormedResult),
        ("f(x) -> (f.1 suc)x", "f(f(x[0]))", Code::IllFormedResult),
    ] {
        let reduction = subject(program, term).plain_value(&Options::default()).unwrap();
        assert_eq!(Vec::from_iter(reduction.warnings.iter().map(|it| it.code)), [code], "{term}");
    }
}

#[test]
fn runs_on_counts_agree_with_runs_in_full() {
    let (mut on_counts, options) = (0, with_budget(Budget::new(Some(20_000), None, None)));
    for seed in 0..10_000 {
        let (program, term) = random::case(seed).source();
        // Few random programs are without anns and inverses.
        let is_kept = |rule: &&str| !rule.contains("ann)") || seed % 10 == 0;
        let program = Vec::from_iter(program.lines().filter(is_kept)).join("\n");
        let Ok(subject) = workspace(&[("main", &program)]).subject_of("main", &term) else {
            continue;
        };
        let Ok(full) = subject.reduce(&options) else { continue };
        let plain = subject.plain_value(&options).unwrap();
        on_counts += usize::from(plain.result.is_empty());
        assert_eq!(
            (plain.value, plain.steps, plain.warnings),
            (full.value, full.steps, full.warnings),
            "seed {seed}"
        );
    }
    assert!(on_counts >= 100, "{on_counts}");
}
