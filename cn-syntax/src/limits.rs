//! Bounds on source text. Past one, an item gets a syntax error and the rest is still read.

/// Bytes in one file.
pub const FILE_BYTES: usize = 64 << 20;
/// Tokens in one item, roughly.
pub(crate) const ITEM_TOKENS: usize = 3_000_000;
/// Parentheses and brackets open at one time.
pub const NESTING: usize = 200_000;
/// Constructors in a ground number `x[n]`.
pub(crate) const GROUND_CONSTRUCTORS: u32 = 10_000_000;
/// Components of a type `nat^n`.
pub(crate) const TYPE_WIDTH: u32 = 10_000;
