//! Random bytes and mutated programs through the parser, the checks, the formatter, the editor
//! features and the evaluator. `CN_FUZZ_CASES` and `CN_FUZZ_SEED` choose a run.

mod cases;
mod invariants;

use std::panic::catch_unwind;

use fastrand::Rng;

fn number(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |it| it.parse().unwrap())
}

#[test]
fn no_case_breaks_an_invariant() {
    let (count, seed, corpus) =
        (number("CN_FUZZ_CASES", 3000), number("CN_FUZZ_SEED", 0), &cases::corpus());
    let threads = std::thread::available_parallelism().unwrap().get();
    let run = move |first: usize| {
        let failures = (first as u64..count).step_by(threads).filter_map(|case| {
            let text = cases::case(corpus, &mut Rng::with_seed((seed << 32) + case));
            catch_unwind(|| invariants::check(&text)).is_err().then_some(text)
        });
        failures.take(3).collect::<Vec<_>>()
    };
    let failures: Vec<String> = std::thread::scope(|scope| {
        let runs = Vec::from_iter((0..threads).map(|first| scope.spawn(move || run(first))));
        runs.into_iter().flat_map(|run| run.join().unwrap()).collect()
    });
    assert!(
        failures.is_empty(),
        "mend these, and keep them in tests/fuzzing/inputs: {failures:#?}"
    );
}

#[test]
fn nor_does_an_input_that_once_did() {
    for path in std::fs::read_dir("tests/fuzzing/inputs").unwrap() {
        invariants::check(&std::fs::read_to_string(path.unwrap().path()).unwrap());
    }
}
