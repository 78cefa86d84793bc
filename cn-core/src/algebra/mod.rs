//! The condition algebra: a condition is a set of leaves, kept in normal form.

mod arena;
mod condition;
mod formula;
mod normal_form;
mod packing;
mod symbol;
mod word;

pub(crate) use arena::scoped;
pub(crate) use condition::{Condition, DeepLeaf, Leaf, Placed};
pub(crate) use formula::{Formula, Simplifier};
pub(crate) use normal_form::{Law, Simplification, are_inverse, simplify, simplify_with};
pub(crate) use packing::{Packing, Piece};
pub(crate) use symbol::Symbol;
pub(crate) use word::{Letter, Word};
