//! The kernel against traces as they are printed, and against steps that are wrong.

mod refusals;
pub(crate) mod replay;
mod spoiled_steps;
mod traces;

/// The seeds for a property test: `default` of them, or a tenth of `CN_FUZZ_CASES`.
pub(crate) fn seeds(default: u64) -> std::ops::Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|it| it.parse::<u64>().unwrap());
    let first = setting("CN_FUZZ_SEED").unwrap_or(0) << 32;
    first..first + setting("CN_FUZZ_CASES").map_or(default, |cases| cases / 10)
}
