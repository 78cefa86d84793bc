//! What must be trusted in `cn`: plain terms, the laws of the paper, and the checks of a step
//! and of a proof.
//!
//! Read it beside sections 4 and 5 of the paper (arXiv:1709.08533), in this order:
//!
//! | File | Holds |
//! |---|---|
//! | `condition.rs`, `term.rs` | conditions and terms as trees |
//! | `normal_form.rs` | the normal form of a condition, which some laws ask about |
//! | `laws/` | each law, as a function on trees |
//! | `rule.rs` | rules and substitutions |
//! | `step.rs` | [`check_step`] |
//! | `proof/` | [`proof::check_proof`]. Traces need none of it |
//!
//! ```
//! use cn_kernel::{Condition, Law, Letter, Reason, System, Tail, Term, check_step};
//!
//! let a = || Condition::Variable("A".into());
//! let whole = Term::from(Tail::Condition(a()));
//! let copies = Condition::product([a().raised(&[Letter::Zero]), a().raised(&[Letter::One])]);
//! let copies = Term::from(Tail::Condition(copies));
//!
//! let merge = Reason::Law(Law::Merge);
//! assert!(check_step(System { limit: 3, direct: false }, &copies, merge, &whole).is_ok());
//! assert!(check_step(System { limit: 3, direct: true }, &copies, merge, &whole).is_err());
//! ```
//!
//! The functions recurse as deeply as their terms nest, so the caller bounds that.

#![warn(missing_docs)]
#![deny(clippy::arithmetic_side_effects)]

mod condition;
mod laws;
mod normal_form;
pub mod proof;
mod rule;
mod step;
mod term;

pub use condition::{Atom, Condition, Letter, Sign};
pub use laws::{Exchange, Law};
pub use rule::{Rule, Substitution};
pub use step::{Reason, Refusal, System, check_step};
pub use term::{Constructor, Operator, Tail, Term};
