//! Bounds that no budget lifts. The manual's page on limits lists them.

/// The largest `limit`.
pub(crate) const LIMIT: u64 = 1000;
/// Constructors in one number.
pub(crate) const CONSTRUCTORS: usize = 20_000_000;
/// Leaves in one condition.
pub(crate) const LEAVES: usize = 1_000_000;
/// Levels of nesting in a term that the kernel is given.
pub(crate) const KERNEL_DEPTH: usize = 2000;
/// Symbols in such a term.
pub(crate) const KERNEL_SYMBOLS: usize = 300_000;
/// Arguments of one claim.
pub(crate) const ARGUMENTS: u64 = 2_000_000;
/// Symbols in a query, or in all of a file's `let`s, with the `let`s written out.
pub(crate) const WRITTEN_OUT_SYMBOLS: usize = 2_000_000;
