//! The static checks. An edit reparses the items that it touches. The tables of that file and of
//! its importers are then rebuilt, and an item is checked again only if it is new or something that
//! it names has changed.

mod check;
mod conditions;
mod copies;
mod coverage;
mod facts;
mod functions;
mod lets;
mod link;
mod rules;
mod scope;
mod types;
mod workspace;

pub(crate) use check::check_selection;
pub(crate) use scope::Scope;

pub use workspace::{Files, Workspace};
