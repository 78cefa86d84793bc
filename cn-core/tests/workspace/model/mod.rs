//! The evaluator against a slow model of `docs/semantics.md` that shares no code with it, on random
//! programs. Other tests may use those too: `random::case(seed).source()`.

mod condition;
mod number;
pub(crate) mod random;
mod reduce;
mod syntax;

use std::collections::BTreeSet;

use cn_core::{Code, Options};
use number::{Number, Tail, Value};
use reduce::Mode;

use crate::workspace;

fn is_stuck(printed: &str) -> bool {
    ["f0(", "f1(", "f2(", "=>", "!", "where"].iter().any(|it| printed.contains(it))
}

/// Gives the results that were compared.
fn compare(seed: u64, mode: Mode) -> BTreeSet<Value> {
    let case = random::case(seed);
    let (program, term) = case.source();
    let shown = format!("seed {seed}, {mode:?}:\n{program}#all {term}");
    let workspace = workspace(&[("main", &format!("{program}#all {term}"))]);
    let Ok(subject) = workspace.subject_of("main", &term) else {
        let faults = workspace.diagnostics("main");
        assert!(faults.iter().any(|it| it.code == Code::NeutralCondition), "{shown}\n{faults:?}");
        return BTreeSet::new();
    };
    let Some(expected) = reduce::results(&case, mode) else { return BTreeSet::new() };
    let mut options = Options::default();
    (options.direct, options.max_listed) = (mode == Mode::Direct, usize::MAX);
    let printed = if mode == Mode::OneResult {
        let (one, trace) = (subject.reduce(&options).unwrap(), subject.trace(&options));
        assert_eq!(trace.result.as_ref(), Some(&one.result), "{shown}");
        // A stuck term may be ill-formed, and is then refused.
        if one.result.contains("where")
            && let Ok(again) = workspace.subject_of("main", &one.result)
        {
            assert_eq!(again.reduce(&options).unwrap().result, one.result, "{shown}");
        }
        Vec::from_iter(Some(one.result).filter(|it| !is_stuck(it)))
    } else {
        let all = subject.all_results(&options);
        assert!(all.complete && all.count == all.results.len(), "{shown}");
        all.results
    };
    let is_neutral = |text: &String| text.split(|it: char| !it.is_alphabetic()).any(|it| it == "I");
    let arranged = |it: Number| if mode == Mode::Direct { it.normal_form() } else { it.sorted() };
    let read = |text: &String| Vec::from_iter(number::read(text).into_iter().map(arranged));
    assert!(!printed.iter().any(is_neutral), "{shown}");
    assert_eq!(BTreeSet::from_iter(printed.iter().map(read)), expected, "{shown}");
    assert_eq!(printed.len(), expected.len(), "{shown}");
    expected
}

fn agrees(mode: Mode) {
    let setting = |name| std::env::var(name).ok().map(|it| it.parse::<u64>().unwrap());
    let cases = setting("CN_FUZZ_CASES").map_or(1000, |cases| cases / 10);
    let first = setting("CN_FUZZ_SEED").unwrap_or(0) << 32;
    let results =
        Vec::from_iter((first..first + cases).filter_map(|seed| compare(seed, mode).pop_first()));
    let count = |test: fn(&&Value) -> bool| results.iter().filter(test).count() as u64;
    let (compared, tuples) = (results.len() as u64, count(|it| it.len() > 1));
    let open = count(|it| it.iter().any(|it| matches!(it.tail, Tail::Free(_))));
    println!("{mode:?}: {compared} of {cases} cases had results, {tuples} tuples and {open} open");
    assert!(compared >= cases / 5 && tuples >= cases / 50 && open >= cases / 500);
}

#[test]
fn the_one_result_and_its_trace_agree_with_it() {
    agrees(Mode::OneResult);
}

#[test]
fn all_results_agree_with_it() {
    agrees(Mode::AllResults);
}

#[test]
fn direct_results_agree_with_it() {
    agrees(Mode::Direct);
}
