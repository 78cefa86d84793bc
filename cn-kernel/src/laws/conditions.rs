//! The laws of conditions.
//!
//! A law that holds in both directions is a function that uses it at the root of a condition, from
//! left to right, as far as it goes. The parts have had their turn before.

use crate::condition::{Condition, Letter, copies, without_double_inverses};
use crate::normal_form::{CopyLaw, is_simplified};

pub(crate) fn neutral_element(condition: Condition) -> Condition {
    match condition {
        Condition::Product(factors) => {
            Condition::product(factors.into_iter().filter(|it| *it != Condition::Neutral))
        }
        _ if condition.operands() == [Condition::Neutral] => Condition::Neutral,
        _ => condition,
    }
}

pub(crate) fn double_inverse(condition: Condition) -> Condition {
    match condition {
        Condition::Raised(base, exponent) => base.raised(&without_double_inverses(&exponent)),
        _ => condition,
    }
}

/// Without its side condition, this law and the next ones would prove `A^0 = A^1`. Direct reduction
/// needs none, since nothing cancels or merges there.
pub(crate) fn distribution(condition: Condition, direct: bool) -> Condition {
    let Condition::Raised(base, exponent) = &condition else { return condition };
    if !direct && copies(exponent) && !is_simplified(base) {
        return condition;
    }
    let inwards = |part: &Condition| distribution(part.clone().raised(exponent), direct);
    match &**base {
        Condition::Product(factors) => Condition::product(factors.iter().map(inwards)),
        Condition::Bracket(inner) => inwards(inner).bracketed(),
        _ => condition,
    }
}

pub(crate) fn joining(condition: Condition) -> Condition {
    let (mut factors, mut contents) = (Vec::new(), Vec::new());
    for factor in condition.into_factors() {
        match factor {
            Condition::Bracket(inner) => contents.push(*inner),
            other => factors.push(other),
        }
    }
    if contents.len() > 1 {
        contents = vec![joining(Condition::product(contents))];
    }
    Condition::product(factors.into_iter().chain(contents.pop().map(Condition::bracketed)))
}

/// Whether `outer` is `inner` in any number of brackets.
pub(crate) fn wraps(outer: &Condition, inner: &Condition) -> bool {
    outer == inner || matches!(outer, Condition::Bracket(content) if wraps(content, inner))
}

/// Everything that one use of one of the laws, anywhere inside it, makes of a sorted condition.
pub(crate) fn after_one_use(condition: &Condition, laws: &[CopyLaw]) -> Vec<Condition> {
    let operands = condition.operands();
    let mut results = Vec::new();
    for (place, operand) in operands.iter().enumerate() {
        results.extend(after_one_use(operand, laws).into_iter().map(|new| match condition {
            Condition::Bracket(_) => new.bracketed(),
            Condition::Raised(_, exponent) => new.raised(exponent),
            _ => Condition::product(all_but(operands, [place; 2]).chain([new])),
        }));
        for law in laws {
            if let Some(whole) = without_exponent(operand, law.first)
                && let second = whole.clone().raised(law.second)
                && let Some(other) = operands.iter().position(|it| *it == second)
            {
                let merged = law.merged.map(|exponent| whole.raised(exponent));
                results.push(Condition::product(all_but(operands, [place, other]).chain(merged)));
            }
        }
    }
    results
}

fn all_but(factors: &[Condition], places: [usize; 2]) -> impl Iterator<Item = Condition> {
    let kept = factors.iter().enumerate().filter(move |(place, _)| !places.contains(place));
    kept.map(|(_, factor)| factor.clone())
}

/// `A`, if the condition is `A` under `last`.
fn without_exponent(condition: &Condition, last: &[Letter]) -> Option<Condition> {
    let Condition::Raised(base, exponent) = condition else { return None };
    let inner = exponent.strip_suffix(last)?;
    Some((**base).clone().raised(inner))
}
