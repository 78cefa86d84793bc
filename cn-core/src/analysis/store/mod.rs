//! What is known of each file. It is only data: nothing here runs a check.

mod answers;
mod changes;
mod document;
mod findings;
mod function_summary;
mod header;
mod index;
mod item_summary;
mod lets;
mod widths;

pub(crate) use answers::{Obstacle, Recorded};
pub(crate) use changes::{Impact, Pending};
pub(crate) use document::{Document, Documents, Entry};
pub(crate) use findings::{Check, Finding, LabelTarget};
pub(crate) use function_summary::{FunctionSummary, IndexedFunction};
pub(crate) use header::{Header, Import};
pub(crate) use item_summary::{
    ItemRole, ResultType, defined_function, let_name, own_atoms, result_node, result_type,
};
pub(crate) use lets::{Let, SymbolUse, WrittenSymbol};
pub(crate) use widths::{Callees, Widths};
