//! Checks, reduction and editor features of CN, as plain data. This crate does no IO.
//!
//! A [`Workspace`] keeps files analysed as they are edited, and hands out a [`Query`] or a
//! [`Subject`], which can then run on any thread.

mod algebra;
mod analysis;
mod budget;
mod diagnostic;
mod encoding;
mod eval;
mod ide;
mod limits;
mod meter;
mod number;
mod render;
mod syntax;
mod text;

pub use analysis::{Files, Workspace};
pub use budget::{Budget, Cancel, Interrupted};
pub use diagnostic::{Code, Diagnostic, Label, Severity};
pub use encoding::{Encoding, decode};
pub use eval::{
    AllResults, Answer, Detail, Options, PlainValue, Progress, Query, Reduction, RulePlace, Step,
    Subject, Substitution, Trace, Verdict, Warning,
};
pub use ide::{
    Completion, CompletionKind, Edit, Fix, Fold, FoldKind, Highlight, HighlightKind, Hint,
    HintKind, Hover, Inspection, Lens, LensKind, Markup, Outline, Panel, QueryStatus, Reference,
    Section, Selection, SignatureHelp, enclosing_spans, folds, highlights,
};
pub use render::{
    Notation, latex_display, latex_document, latex_formula, latex_of_rules, latex_of_trace,
};
