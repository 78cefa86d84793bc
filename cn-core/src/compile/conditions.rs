//! From a written condition to a [`Formula`].

use cn_syntax::{Name, Node, deeper};

use crate::algebra::{DeepLeaf, Formula, FormulaStep, Leaf, Placed, Simplifier, Symbol, Word};
use crate::budget::{Budget, Cancel};
use crate::meter::{Budgeted, Meter};
use crate::program::{ConditionTerm, lower_condition};

/// `slot_of` gives the slot of a variable that a match has bound. Other variables are opaque.
pub(super) fn compile_condition(
    condition: &ConditionTerm,
    slot_of: &mut impl FnMut(Name) -> Option<u32>,
) -> Formula {
    let mut steps = Vec::new();
    add_steps(condition, 0, slot_of, &mut steps);
    Formula::from_steps(steps)
}

/// The normal form of a condition whose variables are all opaque. Call it inside `algebra::scoped`.
pub(crate) fn evaluate_condition(condition: Node, budget: Budget) -> Budgeted<Placed> {
    let meter = &mut Meter::new(budget, &Cancel::default());
    let formula = compile_condition(&lower_condition(condition), &mut |_| None);
    formula.evaluate(&[], &mut Simplifier::default(), meter)
}

fn add_steps(
    condition: &ConditionTerm,
    depth: u32,
    slot_of: &mut impl FnMut(Name) -> Option<u32>,
    steps: &mut Vec<FormulaStep>,
) {
    let leaf = |symbol| FormulaStep::Leaf(DeepLeaf { depth, leaf: Leaf::bare(symbol) });
    match condition {
        ConditionTerm::Variable(name) => steps.push(match slot_of(*name) {
            Some(slot) => FormulaStep::Bound { slot, depth },
            None => leaf(Symbol::variable(*name)),
        }),
        ConditionTerm::Atom(atom) => steps.push(leaf(Symbol::atom(*atom))),
        ConditionTerm::Raised(word, inner) => {
            steps.push(FormulaStep::Begin);
            deeper(|| add_steps(inner, depth, slot_of, steps));
            steps.push(FormulaStep::Raise(Word::of(*word)));
        }
        ConditionTerm::Bracket(inner) => deeper(|| add_steps(inner, depth + 1, slot_of, steps)),
        ConditionTerm::Product(factors) => {
            for factor in factors {
                deeper(|| add_steps(factor, depth, slot_of, steps));
            }
        }
    }
}
