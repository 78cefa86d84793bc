//! The condition algebra: a condition is a set of leaves, kept in normal form.
//!
//! A *leaf* is a symbol with its exponent and its depth in brackets. `<A^0 B>^1 C` has the leaves
//! `A^01` and `B^1` at depth 1, and `C` at depth 0.

mod arena;
mod condition;
mod formula;
mod normal_form;
mod packing;
mod plain;
mod symbol;
mod word;
mod word_table;

pub(crate) use arena::scoped;
pub(crate) use condition::{Condition, DeepLeaf, Leaf, Placed};
pub(crate) use formula::{Formula, FormulaStep, Simplifier};
pub(crate) use normal_form::{Simplification, are_inverse, simplify_with};
pub(crate) use packing::{Packing, Piece};
pub(crate) use plain::{leaves_of, plain_atom, plain_exponent, spelled, written_sign};
pub(crate) use symbol::Symbol;
pub(crate) use word::{Letter, Word};
