//! The static checks, kept up to date as files are edited.
//!
//! `store/` holds what is known of each file, `scope/` says what its names mean, and `checks/`
//! finds the faults. Each uses only those before it. The files here drive them: an edit reparses
//! the items that it touches, and an update checks those, and any other item that can see a
//! difference.

mod checks;
mod diagnostics;
mod facts;
mod file_set;
mod files;
mod queries;
mod reachable;
mod scope;
mod store;
mod summaries;
mod update;

pub(crate) use checks::{
    RuleNames, as_copies, check_item, check_selection, check_types, importable, joined_variables,
    nearest_code, similar_names, syntax_error, without_underscore,
};
pub(crate) use diagnostics::{
    diagnostics_at, diagnostics_of_item, static_diagnostics, worst_diagnostics,
};
pub(crate) use facts::{current_facts, functions_to_survey, survey_to_run};
pub(crate) use file_set::FileSet;
pub use files::Files;
pub(crate) use queries::{
    earlier_answer, prepare_query, query_at, query_to_run, record_answer, unanswered_queries,
};
pub(crate) use reachable::reachable;
pub(crate) use scope::{Scope, type_name};
pub(crate) use store::{Document, Entry, WrittenSymbol, defined_function, let_name};
