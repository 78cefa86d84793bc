//! The steps that change conditions: to their normal form, and to the form that a pattern asks for.
//! Each condition has its own plan, and those that are due for the same law share a step.

use std::collections::VecDeque;

use cn_kernel::{Condition, Constructor, Law, Letter, Tail, Term};

use super::draft::{Draft, Proposal, Written};
use super::normalizer::{Normalizer, Position, Rewrite, distributed};
use super::step::{term_at, term_at_mut};
use crate::algebra::{Placed, leaves_of};
use crate::meter::Budgeted;

/// Conditions that are due for different laws take them in this order, so that each step serves as
/// many as it can.
const ORDER_OF_LAWS: [Law; 10] = [
    Law::Wrapping,
    Law::Split,
    Law::Associativity,
    Law::DoubleInverse,
    Law::NeutralElement,
    Law::Distribution,
    Law::Joining,
    Law::Cancel,
    Law::Merge,
    Law::Unwrapping,
];

/// The steps that one condition is to take.
#[derive(Default)]
pub(super) struct Plan(VecDeque<Rewrite>);

impl Plan {
    /// Adds a step, unless the condition is `result` already.
    fn add(&mut self, start: &Condition, law: Law, result: Condition) {
        let last = self.0.back().map_or(start, |it| &it.result);
        if last.clone().sorted() != result.clone().sorted() {
            self.0.push_back(Rewrite { law, result, equation: None });
        }
    }

    /// From a condition in normal form to the same under `depth` brackets.
    pub(super) fn wrapping(start: &Condition, depth: u32, limit: u32) -> Self {
        let mut plan = Self::default();
        let wrapped = Placed::of(&mut leaves_of(start)).condition.plain(depth, limit);
        plan.add(start, Law::Wrapping, wrapped);
        plan
    }

    /// From a condition in normal form to the bracket of `parts`, which have at least `depth`
    /// brackets. They are its leaves, or its copies if it has too few leaves.
    pub(super) fn dividing(start: &Condition, parts: &[Condition], depth: u32, limit: u32) -> Self {
        let whole = Placed::of(&mut leaves_of(start)).condition;
        let (mut plan, inner) = (Self::default(), whole.plain(depth, limit));
        let goal = Condition::product(parts.to_vec()).bracketed();
        if whole.is_neutral() {
            plan.add(start, Law::NeutralElement, goal);
            return plan;
        }
        plan.add(start, Law::Wrapping, whole.plain(depth + 1, limit));
        if whole.leaf_count() < parts.len() {
            let (mut copies, mut last) = (Vec::new(), inner);
            for _ in 1..parts.len() {
                let [zero, one] = [Letter::Zero, Letter::One].map(|it| last.clone().raised(&[it]));
                let equation = Some([last, Condition::product([zero.clone(), one.clone()])]);
                copies.push(zero);
                last = one;
                let result = Condition::product(copies.iter().chain([&last]).cloned()).bracketed();
                plan.0.push_back(Rewrite { law: Law::Split, result, equation });
            }
            let distributed = plan.0.back().map(|it| distributed(&it.result));
            distributed.into_iter().for_each(|it| plan.add(start, Law::Distribution, it));
        }
        plan.add(start, Law::Joining, goal);
        plan
    }
}

impl Draft<'_, '_> {
    /// Takes the steps of the plans. Each path has one plan for each of its term's conditions, as
    /// far as any is needed.
    pub(super) fn follow(&mut self, mut plans: Vec<(Vec<usize>, Vec<Plan>)>) -> Written {
        loop {
            let due = plans.iter().flat_map(|it| &it.1).filter_map(|plan| plan.0.front());
            let rank = |law: &Law| ORDER_OF_LAWS.iter().position(|it| it == law);
            let Some(law) = due.map(|it| it.law).min_by_key(rank) else { return Ok(()) };
            let mut proposal = Proposal::from(self.next_term());
            for (path, plans) in &mut plans {
                let conditions = conditions_mut(term_at_mut(&mut proposal.after, path));
                for (condition, Plan(steps)) in conditions.zip(plans) {
                    if steps.front().is_some_and(|it| it.law == law)
                        && let Some(Rewrite { result, equation, .. }) = steps.pop_front()
                    {
                        *condition = result;
                        proposal.equations.extend(equation);
                    }
                }
            }
            self.by_law(law, proposal)?;
        }
    }

    /// Brings the conditions of the term at `path`, but not of its operands, into normal form.
    pub(super) fn normalize_conditions(&mut self, path: &[usize]) -> Written {
        let plans = self.plans_to_normal_form(path)?;
        self.follow(vec![(path.to_vec(), plans)])
    }

    pub(super) fn has_normal_conditions(&mut self, path: &[usize]) -> Budgeted<bool> {
        Ok(self.plans_to_normal_form(path)?.iter().all(|plan| plan.0.is_empty()))
    }

    fn plans_to_normal_form(&mut self, path: &[usize]) -> Budgeted<Vec<Plan>> {
        let root = self.term.clone();
        let term = term_at(&root, path);
        let position = match term.tail {
            Tail::Condition(_) if path.is_empty() => Position::Alone,
            Tail::Condition(_) => Position::BeforeExpansion,
            _ => Position::OnConstructor,
        };
        let normalizer = Normalizer { position, limit: self.limit(), direct: self.is_direct() };
        self.context.meter.spend(path.len() + term.constructors.len())?;
        term.conditions()
            .map(|it| normalizer.steps(it, &mut self.context.meter).map(Plan))
            .collect()
    }
}

/// In the order of [`Term::conditions`].
fn conditions_mut(term: &mut Term) -> impl Iterator<Item = &mut Condition> {
    let of_tail = match &mut term.tail {
        Tail::Zero(condition) | Tail::Condition(condition) => Some(condition),
        _ => None,
    };
    let above = term.constructors.iter_mut().flat_map(|constructor| match constructor {
        Constructor::Suc(plus) => [Some(plus), None],
        Constructor::Ann(plus, minus) => [Some(plus), Some(minus)],
    });
    above.chain([of_tail]).flatten()
}
