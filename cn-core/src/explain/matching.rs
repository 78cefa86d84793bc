//! Matching, step by step: makes a left side stand in the term literally, and then uses its rule.

use cn_kernel as kernel;
use cn_kernel::{Law, Substitution, Tail, Term};

use super::conditions::Plan;
use super::draft::{Draft, Extent, Proposal, Written};
use super::exchanges::{Arrangement, Slot};
use super::step::{Reason, below};
use super::tail_laws::{copy_expansion, require_room};
use super::way::Match;
use crate::algebra::Condition;
use crate::compile::{CompiledRule, EXPANSION, Take};
use crate::program::{ConstructorKind, Pattern, Plain, Program};

/// The patterns of one argument, and the conditions that they have taken.
struct Taken<'a> {
    argument: usize,
    takes: &'a [Take],
    conditions: &'a [Condition],
}

fn conditions_in(take: &Take) -> usize {
    if take.constructor == ConstructorKind::Ann { 2 } else { 1 }
}

fn by_argument<'a>(rule: &'a CompiledRule, mut taken: &'a [Condition]) -> Vec<Taken<'a>> {
    let of_one = |takes: &'a [Take]| {
        let conditions;
        (conditions, taken) = taken.split_at(takes.iter().map(conditions_in).sum());
        Taken { argument: takes[0].argument, takes, conditions }
    };
    rule.takes.chunk_by(|a, b| a.argument == b.argument).map(of_one).collect()
}

/// Whether the pattern fits. With `spare_anns`, more anns may stand above a zero than it has.
pub(super) fn fits(pattern: &Pattern, argument: &Term, spare_anns: bool) -> bool {
    let anns = argument.constructors.iter().filter(|it| it.minus().is_some()).count();
    let sucs = argument.constructors.len() - anns;
    let ends_right = matches!(argument.tail, Tail::Zero(_))
        && sucs == pattern.sucs
        && (spare_anns || anns == pattern.anns);
    sucs >= pattern.sucs && anns >= pattern.anns && (ends_right || !pattern.ends_in_zero)
}

impl Taken<'_> {
    /// The arrangement that has the taken members on top, in the order of the pattern, and is
    /// otherwise as near to the present one as it can be. `None` if a member is not there.
    fn goal(&self, present: &Arrangement) -> Option<Vec<Slot>> {
        let (mut slots, mut taken) = (present.slots.clone(), self.conditions.iter());
        for (place, take) in self.takes.iter().enumerate() {
            if take.constructor == ConstructorKind::Zero {
                break;
            }
            let is_ann = take.constructor == ConstructorKind::Ann;
            let topmost = slots[place..].iter().position(|it| it.is_ann() == is_ann)?;
            let rest = &mut slots[place..];
            rest[..=topmost].rotate_right(1);
            let wanted = taken.next()?;
            let other = rest.iter().position(|it| present.members[it.plus] == *wanted)?;
            (rest[0].plus, rest[other].plus) = (rest[other].plus, rest[0].plus);
            if is_ann {
                let wanted = taken.next()?;
                let has_it = |it: &Slot| it.minus.is_some_and(|it| present.members[it] == *wanted);
                let other = rest.iter().position(has_it)?;
                (rest[0].minus, rest[other].minus) = (rest[other].minus, rest[0].minus);
            }
        }
        Some(slots)
    }

    fn zero(&self) -> Option<&Condition> {
        let ends_in_zero = self.takes.last()?.constructor == ConstructorKind::Zero;
        self.conditions.last().filter(|_| ends_in_zero)
    }
}

impl Draft<'_, '_> {
    /// Whether the call at `path` holds all that the match has taken.
    pub(super) fn holds(&self, path: &[usize], found: &Match) -> bool {
        let rule = &self.context.code.function(found.function).rules[found.rule];
        let arguments = self.at(path).operands();
        rule.patterns.iter().all(|it| fits(&it.pattern, &arguments[it.argument], true))
            && by_argument(rule, &found.taken).iter().all(|taken| {
                let has_zero = match (taken.zero(), &arguments[taken.argument].tail) {
                    (Some(wanted), Tail::Zero(zero)) => Condition::of_plain(zero) == *wanted,
                    _ => true,
                };
                has_zero
                    && taken.goal(&Arrangement::at(&below(path, taken.argument), self)).is_some()
            })
    }

    /// The call at `path` must [hold](Self::holds) what the match has taken.
    pub(super) fn use_match(
        &mut self,
        path: &[usize],
        found: &Match,
        program: &Program,
    ) -> Written {
        let function = self.context.code.function(found.function);
        let all_taken = by_argument(&function.rules[found.rule], &found.taken);
        for taken in &all_taken {
            self.bring_to_top(&below(path, taken.argument), taken)?;
        }
        let limit = self.limit();
        let values: Vec<_> =
            found.bound.iter().map(|it| it.condition.plain(it.depth, limit)).collect();
        let (mut plans, mut next) = (Vec::new(), 0);
        for Taken { argument, takes, .. } in all_taken {
            let path = below(path, argument);
            let widths = takes.iter().flat_map(|take| &take.parts[..conditions_in(take)]);
            let own = widths.zip(self.at(&path).conditions()).map(|(&width, condition)| {
                let parts = next..next + width as usize;
                next = parts.end;
                let depth = found.bound[parts.clone()].iter().map(|it| it.depth).min().unwrap_or(0);
                match width {
                    1 => Plan::wrapping(condition, depth, limit),
                    _ => Plan::dividing(condition, &values[parts], depth, limit),
                }
            });
            let own = own.collect();
            plans.push((path, own));
        }
        self.follow(plans)?;
        if found.function == EXPANSION {
            let (reduct, substitution) = copy_expansion(self.at(path).operands());
            let proposal =
                Proposal { substitution, ..self.replacing_tails(vec![(path.to_vec(), reduct)]) };
            return self.by_law(Law::CopyExpansion, proposal);
        }
        self.use_rule(path, found, values, program)
    }

    fn bring_to_top(&mut self, path: &[usize], taken: &Taken) -> Written {
        let mut present = Arrangement::at(path, self);
        // A search keeps inverse pairs, until a zero pattern has no room for them.
        if taken.zero().is_some() && present.slots.len() >= taken.takes.len() {
            let on_top = taken.goal(&present).into_iter().flatten().take(taken.takes.len() - 1);
            let spared = on_top.flat_map(|it| [it.plus].into_iter().chain(it.minus));
            present.drop_inverse_pairs(&spared.collect::<Vec<_>>(), self)?;
            present = Arrangement::at(path, self);
        }
        taken.goal(&present).map_or(Ok(()), |goal| present.move_to(&goal, self))
    }

    /// `values` are those of the condition variables, from the left.
    fn use_rule(
        &mut self,
        path: &[usize],
        found: &Match,
        values: Vec<kernel::Condition>,
        program: &Program,
    ) -> Written {
        let function = &program.functions[found.function.0 as usize - 1];
        let rule = &function.rules[found.rule];
        let plain = Plain::new(program, &mut self.context.meter).rule(function.name, rule)?;
        let (mut substitution, mut shown) = (Substitution::default(), Vec::new());
        let mut values = values.into_iter();
        for (parameter, argument) in rule.parameters.iter().zip(self.at(path).operands()) {
            let names = parameter.constructors.iter().flat_map(|it| &it.conditions).flatten();
            for (name, value) in names.zip(&mut values) {
                substitution.conditions.insert(name.to_string(), value.clone());
                shown.push((name.to_string(), Term::from(Tail::Condition(value))));
            }
            if let Some(name) = parameter.rest {
                let constructors = argument.constructors[parameter.constructors.len()..].to_vec();
                let rest = Term { constructors, tail: argument.tail.clone() };
                substitution.numbers.insert(name.to_string(), rest.clone());
                shown.push((name.to_string(), rest));
            }
        }
        require_room(
            &plain.right,
            shown.iter().map(|(name, it)| (&**name, Extent::of(it).symbols)),
        )?;
        let reduct = substitution.applied_to(&plain.right);
        let proposal =
            Proposal { substitution: shown, ..self.replacing_tails(vec![(path.to_vec(), reduct)]) };
        self.take(
            kernel::Reason::Rule(&plain, &substitution),
            Reason::Rule(rule.source.clone()),
            proposal,
        )
    }
}
