//! Checks, reduction and editor features of CN, as plain data. This crate does no IO.
//!
//! A [`Workspace`] keeps files analysed as they are edited. It hands out a [`Query`] to answer or a
//! [`Subject`] to reduce, which can then run on any thread. The host says through [`Files`] where
//! imports come from. Here they are in memory:
//!
//! ```
//! use std::collections::HashMap;
//!
//! use cn_core::{Files, Options, Verdict, Workspace};
//!
//! struct InMemory(HashMap<&'static str, &'static str>);
//!
//! impl Files for InMemory {
//!     fn resolve(&self, _importer: &str, path: &str) -> Result<String, String> {
//!         Ok(path.to_owned())
//!     }
//!
//!     fn read(&self, key: &str) -> Result<String, String> {
//!         self.0.get(key).map(|text| text.to_string()).ok_or("no such file".to_owned())
//!     }
//! }
//!
//! let sum = "
//! (X suc)x + y   -> (X suc)(x + y)
//! X 0 + (Y suc)y -> (Y suc)(X 0 + y)
//! X 0 + Y 0      -> <X Y> 0
//! ";
//! let main = r#"
//! import "sum.cn"
//! double(x) -> x + x
//! #assert x + y == y + x upto 2 suc
//! "#;
//! let mut workspace = Workspace::new(Box::new(InMemory(HashMap::from([("sum.cn", sum)]))));
//! workspace.open("main.cn", main);
//! workspace.update();
//!
//! // List the diagnostics.
//! let diagnostics = workspace.diagnostics("main.cn");
//! assert_eq!(diagnostics.len(), 1);
//! assert_eq!(diagnostics[0].code.as_str(), "copy-clash");
//! assert_eq!(&main[diagnostics[0].span.range()], "x");
//!
//! // Reduce a term.
//! let options = Options::default();
//! let term = workspace.subject_of("main.cn", "x[1] + y[0]").unwrap();
//! assert_eq!(term.reduce(&options)?.result, "(x.1 suc) <x.0 y.0> 0");
//!
//! // Judge a claim.
//! let (_span, claim) = workspace.queries("main.cn").next().unwrap();
//! let answer = claim.unwrap().answer(&options);
//! assert_eq!(answer.verdict, Verdict::Passed);
//! assert!(answer.summary.starts_with("holds for 9 arguments of up to 2 sucs"));
//! assert_eq!(answer.proved, Some(true));
//! # Ok::<(), cn_core::Interrupted>(())
//! ```

#![warn(missing_docs)]

mod algebra;
mod analysis;
mod answer;
mod budget;
mod claims;
mod compile;
mod diagnostic;
mod encoding;
mod explain;
mod ide;
mod item_id;
mod library;
mod limits;
mod machine;
mod meter;
mod number;
mod program;
mod prove;
mod query;
mod render;
mod search;
mod syntax;
mod text;
mod workspace;

pub use analysis::Files;
pub use answer::{
    AllResults, Answer, Options, PlainValue, Progress, Proof, ProofPart, ProofRow, Reduction,
    RulePlace, Step, Substitution, Trace, Verdict, Warning, latex_of_proof, latex_of_trace,
};
pub use budget::{Budget, Cancel, Interrupted};
pub use diagnostic::{Code, Detail, Diagnostic, Label, Severity};
pub use encoding::{Encoding, decode};
pub use ide::{
    Completion, CompletionKind, Edit, Fix, Fold, FoldKind, Highlight, HighlightKind, Hint,
    HintKind, Hover, Inspection, Lens, LensKind, Markup, Outline, Panel, QueryStatus, Reference,
    Section, Selection, SignatureHelp, enclosing_spans, folds, highlights,
};
pub use library::LibraryFile;
pub use query::{Query, Subject, Survey, Surveyed};
pub use render::{Notation, latex_display, latex_document, latex_formula, latex_of_rules};
pub use workspace::Workspace;
