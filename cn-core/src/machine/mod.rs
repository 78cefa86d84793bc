//! The stack machine that runs [`Bytecode`](crate::compile::Bytecode).
//!
//! [`Machine::run`] executes operations until the term is finished or a call is due, and then
//! pauses. The machine never chooses a rule: whoever drives it does. The one result takes the first
//! rule that matches, the search tries them all, and a trace is told each choice. So all modes
//! share one implementation of matching and of the laws.
//!
//! For `x[1] + y[0]`:
//!
//! | The machine | Values | Held constructors |
//! |---|---|---|
//! | pushes both arguments, and pauses at `+` | `(x.1 suc) x.0 0`, `y.0 0` | |
//! | binds `(X suc)x + y`, holds `(X suc)`, and pauses at `+` | `x.0 0`, `y.0 0` | `(x.1 suc)` |
//! | binds `X 0 + Y 0`, and builds the zero | `<x.0 y.0> 0` | `(x.1 suc)` |
//! | returns, and puts the held constructors on top | `(x.1 suc) <x.0 y.0> 0` | |
//!
//! Holding constructors back makes the recursive call a tail call. The machine keeps its own
//! stacks, so no term is too deep for it.
//!
//! Most numbers are sucs on a zero, with a single leaf on each. For those there are quicker ways to
//! the same state (`compile/quick_ways.rs`), and everything else is kept out of the inner loop.

mod context;
mod frames;
mod held;
mod interpreter;
mod matching;
mod one_result;
mod read_back;
mod repetition;
mod thunks;

pub(crate) use context::Context;
pub(crate) use frames::Machine;
pub(crate) use interpreter::Pause;
pub(crate) use matching::{Chooser, align_together};
pub(crate) use one_result::one_result;

pub(crate) use read_back::unevaluated;
pub(crate) use repetition::{taken_from, times_in_a_row};
