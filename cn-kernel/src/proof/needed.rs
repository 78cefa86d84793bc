//! Needed arguments and strict terms.
//!
//! The top constructors of a stuck number can still be matched, so a call can finish although an
//! argument is stuck. It cannot if the argument is *needed*: every rule matches it down to its
//! zero, or hands its rest on to the result. A *strict* term has calls only in needed places, and
//! no selection. So if its result is finished, so is every argument on the way.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checked, Checker};
use crate::term::{Operator, Tail, Term};

/// For each function, which of its arguments are needed.
pub(super) struct Needed<'a>(BTreeMap<&'a String, Vec<bool>>);

impl<'a> Checker<'a> {
    /// The greatest solution: all are needed, until a rule shows otherwise.
    pub(super) fn needed(&mut self) -> Checked<Needed<'a>> {
        let all = self.program.iter().map(|(name, function)| (name, vec![true; function.arity]));
        let (mut needed, mut has_changed) = (Needed(all.collect()), true);
        while std::mem::take(&mut has_changed) {
            for (name, rule) in
                self.program.iter().flat_map(|(name, it)| it.rules.iter().map(move |it| (name, it)))
            {
                self.spend(rule.right.subterms().len().saturating_mul(4))?;
                let reached = needed.survey(&rule.right).reached;
                for (is_needed, pattern) in
                    needed.0.get_mut(name).into_iter().flatten().zip(&rule.patterns)
                {
                    if !matches!(pattern.tail, Tail::Zero(_)) && !reached.contains(&pattern.tail) {
                        has_changed |= std::mem::take(is_needed);
                    }
                }
            }
        }
        Ok(needed)
    }
}

struct Survey<'t> {
    /// The variables and bound names that are finished if the term's result is.
    reached: BTreeSet<&'t Tail>,
    is_strict: bool,
}

impl Needed<'_> {
    pub(super) fn is_strict(&self, term: &Term) -> bool {
        self.survey(term).is_strict
    }

    fn survey<'t>(&self, term: &'t Term) -> Survey<'t> {
        let mut all = Survey { reached: BTreeSet::new(), is_strict: true };
        let Tail::Operation(operator, operands) = &term.tail else {
            all.reached.insert(&term.tail);
            return all;
        };
        // A `where` has its body last, and that decides whether its bound term is needed.
        for (place, operand) in operands.iter().enumerate().rev() {
            let is_needed = match operator {
                Operator::Call(name) => {
                    self.0.get(name).is_some_and(|it| it.get(place) == Some(&true))
                }
                Operator::Selection(_) => false,
                Operator::Where(names) if place == 0 => {
                    let used =
                        names.iter().filter(|&it| all.reached.remove(&Tail::Bound(it.clone())));
                    used.count() == names.len()
                }
                _ => true,
            };
            if is_needed {
                let own = self.survey(operand);
                all.reached.extend(own.reached);
                all.is_strict &= own.is_strict;
            } else {
                all.is_strict &= !operand.has_operator(may_be_stuck);
            }
        }
        all.is_strict &= !matches!(operator, Operator::Selection(_));
        all
    }
}

/// `=>` is stuck only on a tuple, and a tuple gets into a number only by the last two.
fn may_be_stuck(operator: &Operator) -> bool {
    match operator {
        Operator::Call(_) | Operator::Selection(_) => true,
        Operator::Where(names) => names.len() > 1,
        Operator::Copy(_) | Operator::Tuple | Operator::Expansion => false,
    }
}
