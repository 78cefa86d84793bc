//! The evaluator against a slow model of `docs/semantics.md` that shares no code with it, on random
//! programs. The model has no tuples and no free number variables.

mod condition;
mod number;
mod random;
mod reduce;
mod syntax;

use std::collections::BTreeSet;

use cn_core::Options;
use number::Number;
use reduce::Mode;

use crate::workspace;

/// Whether the case had a result to compare.
fn compare(seed: u64, mode: Mode) -> bool {
    let case = random::case(seed);
    let rules = String::from_iter(case.rules.iter().map(ToString::to_string));
    let (program, term) = (format!("limit {}\n{rules}", case.limit), case.term.to_string());
    // Some have a condition that equals `I`.
    let Ok(subject) = workspace(&[("main", &program)]).subject_of("main", &term) else {
        return false;
    };
    let Some(expected) = reduce::results(&case, mode) else { return false };
    let shown = format!("seed {seed}, {mode:?}:\n{program}#all {term}");
    let mut options = Options::default();
    (options.direct, options.max_listed) = (mode == Mode::Direct, usize::MAX);
    let printed = if mode == Mode::OneResult {
        let (one, trace) = (subject.reduce(&options).unwrap(), subject.trace(&options));
        assert_eq!(trace.result.as_ref(), Some(&one.result), "{shown}");
        Vec::from_iter(one.value.map(|_| one.result))
    } else {
        let all = subject.all_results(&options);
        assert!(all.complete && all.count == all.results.len(), "{shown}");
        all.results
    };
    let is_neutral = |text: &String| text.split(|it: char| !it.is_alphabetic()).any(|it| it == "I");
    let read = |text: &String| match mode {
        Mode::Direct => Number::read(text).normal_form(),
        _ => Number::read(text).sorted(),
    };
    assert!(!printed.iter().any(is_neutral), "{shown}");
    assert_eq!(BTreeSet::from_iter(printed.iter().map(read)), expected, "{shown}");
    assert_eq!(printed.len(), expected.len(), "{shown}");
    !expected.is_empty()
}

fn agrees(mode: Mode) {
    let setting = |name| std::env::var(name).ok().map(|it| it.parse::<u64>().unwrap());
    let cases = setting("CN_FUZZ_CASES").map_or(1000, |cases| cases / 10);
    let first = setting("CN_FUZZ_SEED").unwrap_or(0) << 32;
    let compared = (first..first + cases).filter(|&seed| compare(seed, mode)).count() as u64;
    println!("{mode:?}: {compared} of {cases} cases had results to compare");
    assert!(compared >= cases / 5);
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
