//! The steps from a plain condition to its normal form.
//!
//! `<<X Y^0> <Y^1>^-> 0` goes by distribution to `<<X Y^0> <Y^1->> 0`, by joining to
//! `<<X Y^0 Y^1->> 0`, by cancelling to `<<X>> 0`, and by unwrapping to `X 0`.

use std::collections::VecDeque;

use cn_kernel::{Condition, Law, Letter};

use super::draft::Extent;
use crate::algebra::{
    DeepLeaf, Placed, Simplification, Word, leaves_of, plain_exponent, simplify_with, spelled,
};
use crate::meter::{Budgeted, Meter};

/// One step of one condition.
pub(super) struct Rewrite {
    pub law: Law,
    pub result: Condition,
    pub equation: Option<[Condition; 2]>,
}

/// Where a condition stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    OnConstructor,
    BeforeExpansion,
    Alone,
}

/// It simplifies where the machine does: below each exponent that copies, and at the end.
pub(super) struct Normalizer {
    pub position: Position,
    pub limit: u32,
    pub direct: bool,
}

impl Normalizer {
    pub(super) fn steps(
        &self,
        start: &Condition,
        meter: &mut Meter,
    ) -> Budgeted<VecDeque<Rewrite>> {
        let mut steps = VecDeque::<Rewrite>::new();
        loop {
            let last = steps.back().map_or(start, |it| &it.result);
            if is_leaf(last) && !has_double_inverse(last) {
                return Ok(steps);
            }
            meter.spend(24 * Extent::of_condition(last).symbols)?;
            let Some(next) = self.next_step(last) else { return Ok(steps) };
            steps.push_back(next);
        }
    }

    fn next_step(&self, condition: &Condition) -> Option<Rewrite> {
        let step =
            |law, result| (result != *condition).then_some(Rewrite { law, result, equation: None });
        let mut without_neutrals = condition.clone().rewritten(&without_neutral);
        if self.position == Position::BeforeExpansion && without_neutrals == Condition::Neutral {
            without_neutrals = Condition::Neutral.bracketed();
        }
        step(Law::Associativity, condition.clone().rewritten(&|it| it))
            .or_else(|| {
                step(Law::DoubleInverse, condition.clone().rewritten(&without_double_inverse))
            })
            .or_else(|| step(Law::NeutralElement, without_neutrals))
            .or_else(|| self.simplify_below_exponent(condition))
            .or_else(|| step(Law::Distribution, distributed(condition)))
            .or_else(|| self.simplify(condition))
            .or_else(|| self.repack(condition))
    }

    /// A step in the first of the innermost raised parts that has one.
    fn simplify_below_exponent(&self, condition: &Condition) -> Option<Rewrite> {
        if let Condition::Raised(base, exponent) = condition
            && is_flat(base)
        {
            let step =
                self.simplify(base).filter(|_| exponent.iter().any(|&it| it != Letter::Inverse))?;
            return Some(Rewrite { result: step.result.raised(exponent), ..step });
        }
        let mut operands = condition.operands().iter().enumerate();
        let (place, step) =
            operands.find_map(|(place, it)| Some((place, self.simplify_below_exponent(it)?)))?;
        Some(Rewrite { result: with_operand(condition, place, step.result), ..step })
    }

    /// Cancels or merges two leaves of a flat condition, or first brings them into one bracket.
    fn simplify(&self, flat: &Condition) -> Option<Rewrite> {
        let mut first = None;
        if !self.direct {
            simplify_with(&mut leaves_of(flat), 0, |it| _ = first.get_or_insert(it));
        }
        let Simplification { pair, merged } = first?;
        let [a, b] = pair.map(|it| it.leaf.plain());
        let merged_leaf = merged.map(|_| merged_from(&a));
        let replaced =
            |it: &Condition| replace_pair(it, pair[0].depth, [&a, &b], merged_leaf.as_ref());
        let Some(result) = replaced(flat) else {
            let natural = Some(self.packed(flat, &[])).filter(|it| replaced(it).is_some());
            let result = natural.unwrap_or_else(|| self.packed(flat, &pair));
            return Some(Rewrite { law: Law::Joining, result, equation: None });
        };
        let law = if merged.is_some() { Law::Merge } else { Law::Cancel };
        let equation = [Condition::product([a, b]), Condition::product(merged_leaf)];
        Some(Rewrite { law, result, equation: Some(equation) })
    }

    /// In as few brackets as the limit allows, with `foremost` in the first of their depth.
    fn packed(&self, flat: &Condition, foremost: &[DeepLeaf]) -> Condition {
        let Placed { condition, depth } = Placed::of(&mut leaves_of(flat));
        let mut leaves = condition.leaves_in_natural_order().to_vec();
        for wanted in foremost {
            let wanted = DeepLeaf { depth: wanted.depth - depth, ..*wanted };
            let first = leaves.partition_point(|it| it.depth < wanted.depth);
            let place = leaves.iter().position(|it| *it == wanted).unwrap_or(first);
            leaves[first..=place].rotate_right(1);
        }
        condition.plain_in_order(&leaves, depth, self.limit)
    }

    /// Groups the leaves as they are printed, and then takes off the brackets that are too many.
    fn repack(&self, flat: &Condition) -> Option<Rewrite> {
        let Placed { condition, depth } = Placed::of(&mut leaves_of(flat));
        let (packed, needed) = (self.packed(flat, &[]), condition.brackets_needed(self.limit));
        let (law, result) = match () {
            () if condition.is_neutral() => return None,
            () if packed.clone().sorted() != flat.clone().sorted() => (Law::Joining, packed),
            () if self.position == Position::OnConstructor && depth > needed => {
                (Law::Unwrapping, condition.plain(needed, self.limit))
            }
            () => return None,
        };
        Some(Rewrite { law, result, equation: None })
    }
}

fn is_leaf(condition: &Condition) -> bool {
    let base = if let Condition::Raised(base, _) = condition { base } else { condition };
    matches!(base, Condition::Variable(_) | Condition::Atom(_))
}

/// Whether exponents stand on leaves only.
fn is_flat(condition: &Condition) -> bool {
    match condition {
        Condition::Raised(..) => is_leaf(condition),
        _ => condition.operands().iter().all(is_flat),
    }
}

fn has_double_inverse(condition: &Condition) -> bool {
    let Condition::Raised(_, exponent) = condition else { return false };
    exponent.windows(2).any(|it| it == [Letter::Inverse; 2])
}

fn without_double_inverse(condition: Condition) -> Condition {
    let Condition::Raised(base, exponent) = condition else { return condition };
    base.raised(&plain_exponent(&Word::parse(&Vec::from_iter(spelled(&exponent))).spelled()))
}

fn without_neutral(condition: Condition) -> Condition {
    match condition {
        Condition::Product(factors) => {
            Condition::product(factors.into_iter().filter(|it| *it != Condition::Neutral))
        }
        _ if condition.operands() == [Condition::Neutral] => Condition::Neutral,
        _ => condition,
    }
}

/// With the innermost exponents moved onto the leaves.
pub(super) fn distributed(condition: &Condition) -> Condition {
    fn onto_leaves(flat: &Condition, exponent: &[Letter]) -> Condition {
        match flat {
            Condition::Bracket(inner) => onto_leaves(inner, exponent).bracketed(),
            Condition::Product(all) => {
                Condition::product(all.iter().map(|it| onto_leaves(it, exponent)))
            }
            leaf => leaf.clone().raised(exponent),
        }
    }
    match condition {
        Condition::Raised(base, exponent) if is_flat(base) => onto_leaves(base, exponent),
        Condition::Raised(base, exponent) => distributed(base).raised(exponent),
        Condition::Bracket(inner) => distributed(inner).bracketed(),
        Condition::Product(factors) => Condition::product(factors.iter().map(distributed)),
        leaf => leaf.clone(),
    }
}

fn with_operand(condition: &Condition, place: usize, new: Condition) -> Condition {
    match condition {
        Condition::Bracket(_) => new.bracketed(),
        Condition::Raised(_, exponent) => new.raised(exponent),
        _ => {
            let mut factors = condition.operands().to_vec();
            factors[place] = new;
            Condition::product(factors)
        }
    }
}

/// `A` for `A^0`, and `A^-` for `A^0-`.
fn merged_from(first_copy: &Condition) -> Condition {
    let Condition::Raised(base, exponent) = first_copy else { return first_copy.clone() };
    let mut exponent = exponent.clone();
    exponent.iter().rposition(|&it| it == Letter::Zero).map(|place| exponent.remove(place));
    (**base).clone().raised(&exponent)
}

/// `None` unless both leaves are factors of one product under `depth` brackets.
fn replace_pair(
    flat: &Condition,
    depth: u32,
    pair: [&Condition; 2],
    merged: Option<&Condition>,
) -> Option<Condition> {
    match flat {
        Condition::Bracket(inner) => {
            Some(replace_pair(inner, depth.checked_sub(1)?, pair, merged)?.bracketed())
        }
        Condition::Product(factors) if depth == 0 => {
            let [a, b] = pair.map(|leaf| factors.iter().position(|it| it == leaf));
            let (first, second) = (a?.min(b?), a?.max(b?));
            let mut factors = factors.clone();
            factors.remove(second);
            factors.splice(first..=first, merged.cloned());
            Some(Condition::product(factors))
        }
        Condition::Product(factors) => factors.iter().enumerate().find_map(|(place, factor)| {
            Some(with_operand(flat, place, replace_pair(factor, depth, pair, merged)?))
        }),
        _ => None,
    }
}
