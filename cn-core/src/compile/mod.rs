//! From a lowered program to [`Bytecode`] for the machine, with what the rules' form shows about
//! safe shortcuts.

mod block;
mod bytecode;
mod compiler;
mod conditions;
mod copy_expansion;
mod counts;
mod disjoint_copies;
mod loops;
mod quick_ways;
mod rule_table;
mod written_names;

pub(crate) use bytecode::{
    Alignment, Binding, Bytecode, CompiledFunction, CompiledRule, EXPANSION, FunctionId, Op,
    Operand, QuickAction, QuickTake, RETURN, Returned, STACKED, Take,
};
pub(crate) use compiler::Compiler;
pub(crate) use conditions::evaluate_condition;
pub(crate) use written_names::WrittenNames;
