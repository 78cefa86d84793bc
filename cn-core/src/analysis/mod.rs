//! The static checks. An edit reparses the items that it touches, and an update checks those and
//! whichever others can see a difference in what they name.

mod answers;
mod call_graph;
mod check;
mod components;
mod conditions;
mod copies;
mod coverage;
mod diagnostics;
mod directives;
mod document;
mod facts;
mod findings;
mod functions;
mod header;
mod index;
mod item_id;
mod joined_names;
mod lets;
mod rules;
mod scope;
mod similar_names;
mod summaries;
mod types;
mod update;
mod widths;
mod workspace;

pub(crate) use check::{check_item, check_selection, syntax_error};
pub(crate) use coverage::{Pattern, missing_patterns};
pub(crate) use directives::nearest_code;
pub(crate) use document::Entry;
pub(crate) use facts::defined_function;
pub(crate) use item_id::ItemId;
pub(crate) use joined_names::{RuleNames, as_copies, joined_variables};
pub(crate) use lets::let_name;
pub(crate) use scope::Scope;
pub(crate) use similar_names::{similar_names, without_underscore};
pub(crate) use types::{check_types, type_name};
pub use workspace::{Files, Workspace};
