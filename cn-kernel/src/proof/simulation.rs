//! Simulation: every result of one term is a result of another.
//!
//! `min(y, x)` simulates `min(x, y)`, since each rule of `min` is one of its rules again with the
//! arguments swapped. The second run repeats the choices of the first. A pairing may assume itself,
//! by induction on the first run.

use super::program::{Function, RuleId, function, reachable_rules};
use super::shape::Shape;
use super::{Checked, Checker, Finding, Flaw, Obstacle, require};
use crate::condition::{Condition, copies};
use crate::rule::{Rule, Substitution};
use crate::term::{Constructor, Operator, Tail, Term};

/// Every result of `function` is one of `simulator`, on the same arguments in another order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pairing {
    /// The function whose results are to be found again.
    pub function: String,
    /// The function that has them too.
    pub simulator: String,
    /// For each argument of the simulator, its place among those of the function.
    pub order: Vec<usize>,
    /// For each rule of the function, the simulator's rule that goes with it. Without this list,
    /// both functions are to have the same closed form.
    pub rules: Option<Vec<usize>>,
}

impl Checker<'_> {
    /// Checks that every result of `term` is one of `simulator`.
    pub(super) fn check_simulation(&mut self, term: &Term, simulator: &Term) -> Checked {
        // With an inverse pair, a clash could give a member two partners.
        let sides = [term, simulator];
        self.either(|it| it.check_copies_nothing(&sides), |it| it.check_signs(&sides))?;
        require(self.needed()?.is_strict(term), || Obstacle::Flawed(None, Flaw::NotStrict))?;
        let (mut used, mut checked) = (Vec::new(), Vec::new());
        let [own, other] = sides.map(|it| it.clone().canonical());
        require(self.relate(&own, &other, &mut used)?, || Obstacle::Unrelated)?;
        while let Some(index) = used.pop() {
            if !checked.contains(&index) {
                checked.push(index);
                let pairing = self.check_pairing(&self.proof.pairings[index], &sides, &mut used);
                pairing.map_err(|cause| Obstacle::Pairing(index, Box::new(cause)))?;
                self.note(Finding::Pairing(index));
            }
        }
        self.note(Finding::Simulated(term.clone(), simulator.clone()));
        Ok(())
    }

    /// Then no two leaves can ever cancel or merge.
    pub(super) fn check_copies_nothing(&mut self, terms: &[&Term]) -> Checked {
        let term_copies = |term: &Term| {
            term.has_operator(|it| matches!(it, Operator::Copy(_) | Operator::Expansion))
                || term
                    .condition_parts()
                    .iter()
                    .any(|it| matches!(it, Condition::Raised(_, it) if copies(it)))
        };
        require(!terms.iter().any(|it| term_copies(it)), || Obstacle::Flawed(None, Flaw::Copies))?;
        for (id, rule) in reachable_rules(self.program, terms)? {
            let makes_copies = rule.has_bracket_pattern() || term_copies(&rule.right);
            require(!makes_copies, || Obstacle::Flawed(Some(id), Flaw::Copies))?;
        }
        self.note(Finding::CopiesNothing);
        Ok(())
    }

    /// Then each member of a minus pool has one leaf of an atom `x.i-`, and no member of a plus
    /// pool has any. So no two are inverse.
    fn check_signs(&mut self, terms: &[&Term]) -> Checked {
        let writes_none = terms.iter().all(|it| it.condition_parts().is_empty());
        require(writes_none, || Obstacle::Flawed(None, Flaw::MixesSigns))?;
        for (id, rule) in reachable_rules(self.program, terms)? {
            require(keeps_signs(rule), || Obstacle::Flawed(Some(id), Flaw::MixesSigns))?;
        }
        self.note(Finding::KeepsSigns);
        Ok(())
    }

    /// Whether two canonical terms agree up to exchange and the pairings, which are added to
    /// `used`.
    fn relate(&mut self, term: &Term, other: &Term, used: &mut Vec<usize>) -> Checked<bool> {
        self.spend(
            term.constructors.len().saturating_add(self.proof.pairings.len()).saturating_add(8),
        )?;
        let (Tail::Operation(operator, operands), Tail::Operation(other_operator, others)) =
            (&term.tail, &other.tail)
        else {
            return Ok(pools(term) == pools(other) && term.tail == other.tail);
        };
        if pools(term) != pools(other) || operands.len() != others.len() {
            return Ok(false);
        }
        let unchanged: Vec<usize> = (0..operands.len()).collect();
        let paired = self.proof.pairings.iter().enumerate().filter(|(_, pairing)| {
            matches!((operator, other_operator), (Operator::Call(f), Operator::Call(g))
                if *f == pairing.function && *g == pairing.simulator)
        });
        let itself = (operator == other_operator).then_some((None, &unchanged));
        for (index, order) in
            itself.into_iter().chain(paired.map(|(index, it)| (Some(index), &it.order)))
        {
            let mut sorted = order.clone();
            sorted.sort_unstable();
            require(sorted == unchanged, || Obstacle::Malformed)?;
            let (mut needs, mut agree) = (Vec::from_iter(index), true);
            for (&place, other) in order.iter().zip(others) {
                agree = agree && self.relate(&operands[place], other, &mut needs)?;
            }
            if agree {
                used.extend(needs);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn check_pairing(
        &mut self,
        pairing: &Pairing,
        sides: &[&Term],
        used: &mut Vec<usize>,
    ) -> Checked {
        let Some(partners) = &pairing.rules else { return self.check_same_form(pairing, sides) };
        let (own, other) = (
            function(self.program, &pairing.function)?,
            function(self.program, &pairing.simulator)?,
        );
        let mut arguments = pairing.order.iter().enumerate();
        let evaluate_alike =
            arguments.all(|(there, &here)| is_lazy(own, here) == is_lazy(other, there));
        require(evaluate_alike && partners.len() == own.rules.len(), || Obstacle::Unrelated)?;
        let needed = self.needed()?;
        for (place, (rule, &partner)) in own.rules.iter().zip(partners).enumerate() {
            let id: RuleId = (pairing.function.clone(), place);
            require(needed.is_strict(&rule.right), || {
                Obstacle::Flawed(Some(id.clone()), Flaw::NotStrict)
            })?;
            let partner = other.rules.get(partner).ok_or(Obstacle::Malformed)?;
            let agree = match renaming(partner, rule, &pairing.order) {
                Some(renaming) => {
                    let other = renaming.applied_to(&partner.right).canonical();
                    self.relate(&rule.right.clone().canonical(), &other, used)?
                }
                None => false,
            };
            require(agree, || Obstacle::Flawed(Some(id), Flaw::Unpaired))?;
        }
        Ok(())
    }

    /// Where signs are kept a form is exact, and a total function has it as a result.
    fn check_same_form(&mut self, pairing: &Pairing, sides: &[&Term]) -> Checked {
        self.check_signs(sides)?;
        let names = |order: &[usize]| Vec::from_iter(order.iter().map(usize::to_string));
        let own_names = names(&Vec::from_iter(0..pairing.order.len()));
        let mut forms = Vec::new();
        for (function, names) in
            [(&pairing.function, own_names), (&pairing.simulator, names(&pairing.order))]
        {
            self.check_forms(&Term::operation(Operator::Call(function.clone()), Vec::new()))?;
            let arguments: Vec<Shape> = names.iter().map(|it| Shape::of_variable(it)).collect();
            forms.push(self.form_of(function)?.1.applied_to(&arguments)?);
        }
        require(forms[0] == forms[1], || Obstacle::Unrelated)?;
        let index = self.contract_for(&pairing.simulator, vec![false; pairing.order.len()])?;
        require(self.proof.contracts[index].domain.is_empty(), || Obstacle::Unrelated)?;
        self.check_contracts(vec![index]).map(|_| ())
    }
}

/// All that the exchange laws leave of a term's own constructors.
fn pools(term: &Term) -> [Vec<&Condition>; 2] {
    let mut plus: Vec<_> = term.constructors.iter().map(Constructor::plus).collect();
    let mut minus: Vec<_> = term.constructors.iter().filter_map(Constructor::minus).collect();
    plus.sort();
    minus.sort();
    [plus, minus]
}

/// Whether no rule inspects the argument or uses it twice.
fn is_lazy(function: &Function, argument: usize) -> bool {
    function.rules.iter().all(|rule| {
        let pattern = &rule.patterns[argument];
        let uses = rule.right.subterms().into_iter().filter(|it| it.tail == pattern.tail);
        pattern.conditions().next().is_none() && uses.count() <= 1
    })
}

/// What turns the patterns of `partner` into those of `rule`, if they differ only in names.
fn renaming(partner: &Rule, rule: &Rule, order: &[usize]) -> Option<Substitution> {
    let mut renaming = Substitution::default();
    for (from, &place) in partner.patterns.iter().zip(order) {
        let to = &rule.patterns[place];
        let variables = |pattern: &Term| -> Vec<Condition> {
            let parts = pattern.conditions().flat_map(Condition::parts);
            parts.filter(|it| it.operands().is_empty()).cloned().collect()
        };
        for (old, new) in variables(from).into_iter().zip(variables(to)) {
            let Condition::Variable(old) = old else { return None };
            renaming.conditions.insert(old, new);
        }
        if let (Tail::Variable(old), Tail::Variable(_)) = (&from.tail, &to.tail) {
            renaming.numbers.insert(old.clone(), to.tail.clone().into());
        }
        if renaming.applied_to(from) != *to
            || matches!(from.tail, Tail::Zero(_)) != matches!(to.tail, Tail::Zero(_))
        {
            return None;
        }
    }
    Some(renaming)
}

/// Each second condition of an ann on the right side is, perhaps raised, the whole second condition
/// of a matched ann, and no variable of such a condition occurs anywhere else.
fn keeps_signs(rule: &Rule) -> bool {
    let seconds = |terms: &[&Term]| -> Vec<Condition> {
        terms
            .iter()
            .flat_map(|it| &it.constructors)
            .filter_map(Constructor::minus)
            .cloned()
            .collect()
    };
    let (matched, written) =
        (seconds(&Vec::from_iter(&rule.patterns)), seconds(&rule.right.subterms()));
    let is_passed_on = |second: &Condition| {
        let base = if let Condition::Raised(base, _) = second { base } else { second };
        matches!(base, Condition::Variable(_)) && matched.contains(base)
    };
    let negative: Vec<&Condition> = matched.iter().flat_map(Condition::parts).collect();
    let occurrences = rule.right.condition_parts().into_iter();
    let occurrences =
        occurrences.filter(|it| matches!(it, Condition::Variable(_)) && negative.contains(it));
    written.iter().all(is_passed_on) && occurrences.count() == written.len()
}
