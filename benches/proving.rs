//! Proving the claims of an example against testing them.

use crate::measure::{CN, ROUNDS, file_with, in_turn, observe, time};

const EXAMPLE: &str = "examples/arithmetic.cn";

pub(crate) fn run() {
    // `#refute` only tests, and fails for a true claim.
    let text = std::fs::read_to_string(EXAMPLE).unwrap();
    let lines = text.lines().map(|line| match line.strip_prefix("#prove") {
        Some(claim) => format!("#refute{claim} upto 5\n"),
        None => format!("{line}\n"),
    });
    let tests = file_with(&lines.collect::<String>());
    let (proving, testing) = ([CN, "run", EXAMPLE], [CN, "run", tests.path().to_str().unwrap()]);
    let (claims, tested) = (text.matches("#prove").count(), observe(&testing).0);
    assert_eq!(observe(&proving).0.matches("✓ proved for all numbers").count(), claims);
    assert!(!tested.contains("✓"), "{tested}");
    let decided = tested.matches("not refuted: the claim holds").count();

    let [proving, testing] = in_turn(ROUNDS, || time(&proving), || time(&testing));
    println!("| Claims | Proving | Testing `upto 5` | Speed |\n|---|---|---|---|");
    println!(
        "| the {claims} of `{EXAMPLE}` | {proving} ms | {testing} ms | {}× |",
        testing / proving
    );
    println!("\nThe test decides {decided} of them within the default budget.");
}
