//! The checks. Each is a function from syntax and a scope to diagnostics.
//!
//! `item.rs` calls those that look at one item, `functions.rs` those that need all rules of a
//! function, and `header.rs` and `lets.rs` those that need all such lines of a file.

mod bound_names;
mod conditions;
mod copies;
mod directives;
mod functions;
mod header;
mod item;
mod joined_names;
mod lets;
mod rules;
mod similar_names;
mod types;

pub(crate) use directives::nearest_code;
pub(crate) use functions::check_function;
pub(crate) use header::read_header;
pub(crate) use item::{check_item, check_selection, syntax_error};
pub(crate) use joined_names::{RuleNames, as_copies, joined_variables};
pub(crate) use lets::check_lets;
pub(crate) use similar_names::{similar_names, without_underscore};
pub(crate) use types::{check_types, importable};
