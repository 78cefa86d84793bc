//! A program's rules in one lowered form, with their patterns and the call graph.
//!
//! The analysis hands over the checked items as [`Definitions`]. [`Program::lower`] turns them into
//! [`Rule`]s and [`Term`]s, which have no parentheses or spans. No later layer reads a rule's
//! syntax.

mod call_graph;
mod components;
mod coverage;
mod definitions;
mod lower;
mod pattern;
mod plain;
mod rule;
mod term;

pub(crate) use call_graph::{CallGraph, Calls};
pub(crate) use components::components;
pub(crate) use coverage::{missing_patterns, unmatched};
pub(crate) use definitions::{Definitions, FunctionSource, RuleSource, same_code};
pub(crate) use lower::lower_condition;
pub(crate) use pattern::{ConstructorKind, Pattern};
pub(crate) use plain::{Plain, plain_program, with_kernel_stack};
pub(crate) use rule::{ConstructorPattern, Function, Parameter, Program, Rule};
pub(crate) use term::{Bottom, ConditionTerm, Constructor, Local, Term};
