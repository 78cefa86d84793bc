//! Contracts: where a function has results, and what their plain values are.
//!
//! That of `x - y` has the domain `|y| <= |x|` and the value `|x| - |y|`. Each rule is checked on
//! the assumption that the calls on its right side keep their contracts. That is an induction on
//! the number of steps, and descent shows that this number is finite.

use super::counts::{Case, Counting, Counts, plain_values};
use super::descent::Edge;
use super::elimination::{contradict, follows};
use super::polynomial::Polynomial;
use super::program::{RuleId, function};
use super::{Checked, Checker, Finding, Obstacle, require};
use crate::rule::Rule;
use crate::term::{Tail, Term};

/// On finished arguments in the domain no way gets stuck, and every result is as described.
///
/// With n arguments, unknown i is the plain value of argument i, and unknown n + j that of
/// component j of the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contract {
    /// The function.
    pub function: String,
    /// For each argument, whether the contract speaks only of numbers without anns.
    pub ann_free: Vec<bool>,
    /// Whether it also serves calls that are known to have no anns in further arguments.
    pub is_general: bool,
    /// Polynomials in the arguments that must be at least 0.
    pub domain: Vec<Polynomial>,
    /// One for each component of the result.
    pub components: Vec<Component>,
    /// Polynomials in the arguments and the components that are at least 0.
    pub bounds: Vec<Polynomial>,
}

/// What a contract says of one component of the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    /// Whether it has no anns.
    pub has_no_anns: bool,
    /// Its plain value, if the contract gives it.
    pub value: Option<Value>,
}

/// An exact plain value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// The same polynomial everywhere.
    Always(Polynomial),
    /// The second polynomial where the first is at least 0, and the third elsewhere.
    Split([Polynomial; 3]),
}

/// One statement of a contract about results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// That this component has no anns.
    NoAnns(usize),
    /// The value of this component.
    Value(usize),
    /// The bound with this place.
    Bound(usize),
}

impl Value {
    /// For arguments with these values: each case with what it assumes.
    pub(super) fn alternatives(
        &self,
        arguments: &[Polynomial],
    ) -> Vec<(Option<Polynomial>, Polynomial)> {
        match self {
            Self::Always(value) => vec![(None, value.substituted(arguments))],
            Self::Split(all) => {
                let [guard, then, otherwise] = all.each_ref().map(|it| it.substituted(arguments));
                vec![(Some(guard.clone()), then), (Some(guard.negation()), otherwise)]
            }
        }
    }
}

impl Checker<'_> {
    /// The place of the contract for a call that has no anns in these arguments.
    pub(super) fn contract_for(&self, function: &str, ann_free: Vec<bool>) -> Checked<usize> {
        let place = |serves: &dyn Fn(&Contract) -> bool| {
            self.proof.contracts.iter().position(|it| it.function == function && serves(it))
        };
        let assumes_less = |contract: &Contract| {
            contract.is_general
                && contract.ann_free.len() == ann_free.len()
                && contract.ann_free.iter().zip(&ann_free).all(|(assumed, known)| assumed <= known)
        };
        let found = place(&|it| it.ann_free == ann_free).or_else(|| place(&assumes_less));
        found.ok_or_else(|| Obstacle::NoContract(function.to_owned(), ann_free))
    }

    /// Checks these contracts and all that they rely on, and that their calls descend. Gives their
    /// places.
    pub(super) fn check_contracts(&mut self, mut waiting: Vec<usize>) -> Checked<Vec<usize>> {
        let (mut checked, mut edges) = (Vec::new(), Vec::<Edge>::new());
        while let Some(index) = waiting.pop() {
            self.spend(checked.len())?;
            if checked.contains(&index) {
                continue;
            }
            checked.push(index);
            let contract = &self.proof.contracts[index];
            let rules = &function(self.program, &contract.function)?.rules;
            self.check_coverage(index, &rules.iter().collect::<Vec<_>>(), &mut Vec::new())?;
            let mut applicable = Vec::new();
            for (place, rule) in rules.iter().enumerate() {
                let counting = self.check_rule(index, (contract.function.clone(), place), rule)?;
                applicable.extend(counting.caller.map(|_| place));
                waiting.extend(counting.used);
                edges.extend(counting.edges);
            }
            self.note(Finding::Contract(index, applicable));
        }
        self.check_descent(edges)?;
        Ok(checked)
    }

    /// Splits the counts of the arguments, one after the other, until some rule matches or the
    /// domain is contradicted. `rules` are those that the cases so far leave.
    ///
    /// A case is a number, with whether it is exact or stands for all from there on. `cases` has
    /// the sucs and then the anns of each argument.
    fn check_coverage(
        &mut self,
        index: usize,
        rules: &[&Rule],
        cases: &mut Vec<(usize, bool)>,
    ) -> Checked {
        let contract = &self.proof.contracts[index];
        let (argument, kind) = (cases.len() / 2, cases.len() % 2);
        self.spend(rules.len().saturating_add(8).saturating_mul(contract.ann_free.len()))?;
        let is_variable =
            |it: &Term| it.constructors.is_empty() && matches!(it.tail, Tail::Variable(_));
        if rules.iter().any(|rule| rule.patterns.iter().skip(argument).all(is_variable)) {
            return Ok(());
        }
        if rules.is_empty() {
            let mut hypotheses = contract.domain.clone();
            for (argument, &(least, is_exact)) in cases.iter().step_by(2).enumerate() {
                let excess = Polynomial::unknown(argument).minus(&Polynomial::constant(least));
                hypotheses.extend(is_exact.then(|| Polynomial::constant(0).minus(&excess)));
                hypotheses.push(excess);
            }
            let least = |place: usize| cases.get(place).map_or(0, |case| case.0);
            let witness =
                (0..contract.ann_free.len().saturating_mul(2)).map(least).collect::<Vec<_>>();
            let uncovered = || Obstacle::Uncovered(index, witness.as_chunks().0.to_vec());
            return require(contradict(&hypotheses, self.fuel)?, uncovered);
        }
        let count = |rule: &Rule| rule.patterns[argument].counts()[kind];
        let most = rules.iter().map(|rule| count(rule)).max().unwrap_or(0);
        let more = most.strict_add(1);
        let has_none = kind == 1 && contract.ann_free[argument];
        for least in 0..=(if has_none { 0 } else { more }) {
            let matches = |rule: &&Rule| match rule.patterns[argument].tail {
                Tail::Zero(_) => count(rule) == least,
                _ => count(rule) <= least,
            };
            cases.push((least, least < more));
            self.check_coverage(
                index,
                &rules.iter().copied().filter(matches).collect::<Vec<_>>(),
                cases,
            )?;
            cases.pop();
        }
        Ok(())
    }

    /// Every rule is checked, whatever its place, since a search tries them all.
    fn check_rule(&mut self, index: usize, id: RuleId, rule: &Rule) -> Checked<Counting> {
        let (contract, mut counting) = (&self.proof.contracts[index], Counting::default());
        let patterns = rule.patterns.iter().zip(contract.ann_free.iter().copied());
        let arguments: Vec<Counts> =
            patterns.clone().map(|(it, free)| counting.pattern(it, free)).collect();
        let values = plain_values(&arguments);
        let domain: Vec<_> = contract.domain.iter().map(|it| it.substituted(&values)).collect();
        if patterns.clone().any(|(it, free)| free && it.counts()[1] > 0)
            || contradict(&domain, self.fuel)?
        {
            return Ok(counting);
        }
        let node = (contract.function.clone(), contract.ann_free.clone());
        counting.caller = Some((id.clone(), node, arguments));
        for mut case in self.count(&rule.right, vec![Case::assuming(domain)], &mut counting)? {
            let results = case.results.pop().unwrap_or_default();
            require(results.len() == contract.components.len(), || Obstacle::Malformed)?;
            if let Some(fact) = self.failing_fact(contract, &values, &results, &case.hypotheses)? {
                return Err(Obstacle::FactFails(id, index, fact));
            }
        }
        Ok(counting)
    }

    fn failing_fact(
        &mut self,
        contract: &Contract,
        arguments: &[Polynomial],
        results: &[Counts],
        hypotheses: &[Polynomial],
    ) -> Checked<Option<Fact>> {
        for (place, (component, result)) in contract.components.iter().zip(results).enumerate() {
            if component.has_no_anns && !result.anns.is_zero() {
                return Ok(Some(Fact::NoAnns(place)));
            }
            for (guard, value) in component.value.iter().flat_map(|it| it.alternatives(arguments)) {
                let assumed = [hypotheses, guard.as_slice()].concat();
                for difference in [value.minus(&result.sucs), result.sucs.minus(&value)] {
                    if !follows(&assumed, &difference, self.fuel)? {
                        return Ok(Some(Fact::Value(place)));
                    }
                }
            }
        }
        let all = [arguments, &plain_values(results)].concat();
        for (place, bound) in contract.bounds.iter().enumerate() {
            if !follows(hypotheses, &bound.substituted(&all), self.fuel)? {
                return Ok(Some(Fact::Bound(place)));
            }
        }
        Ok(None)
    }
}
