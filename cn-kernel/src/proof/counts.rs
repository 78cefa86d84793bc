//! Works out how many sucs and anns a term has, from the inside out and from left to right.
//!
//! Every argument counts as evaluated first. A lazy one is evaluated at most once, so a real way
//! does only a part of that work.

use std::collections::BTreeMap;

use super::descent::{Edge, Node};
use super::elimination::{contradict, follows};
use super::polynomial::Polynomial;
use super::program::RuleId;
use super::{Checked, Checker, Flaw, Obstacle, require};
use crate::term::{Operator, Tail, Term};

#[derive(Clone, Debug)]
pub(super) struct Counts {
    /// The plain value.
    pub sucs: Polynomial,
    /// Only an upper bound, since inverse pairs may drop.
    pub anns: Polynomial,
}

/// One of the cases into which the calls so far have split.
#[derive(Clone, Default)]
pub(super) struct Case {
    /// Each is at least 0.
    pub hypotheses: Vec<Polynomial>,
    /// The components of each term that has been counted and not yet used. In blind counting a call
    /// has none.
    pub results: Vec<Vec<Counts>>,
    bound: Vec<(String, Counts)>,
}

/// The counting of one right side, or of the terms of a claim.
#[derive(Default)]
pub(super) struct Counting {
    /// Whether nothing is known of what a call gives.
    pub is_blind: bool,
    /// In a rule: which one, its node among the calls, and the counts of its patterns.
    pub caller: Option<(RuleId, Node, Vec<Counts>)>,
    pub variables: BTreeMap<String, Counts>,
    /// How many unknowns are in use.
    pub unknowns: usize,
    /// The contracts that calls have relied on.
    pub used: Vec<usize>,
    pub edges: Vec<Edge>,
}

impl Counts {
    fn zero() -> Self {
        Self { sucs: Polynomial::constant(0), anns: Polynomial::constant(0) }
    }

    /// With the term's own constructors on top.
    fn below(&self, term: &Term) -> Self {
        let [sucs, anns] = term.counts().map(Polynomial::constant);
        Self { sucs: self.sucs.plus(&sucs), anns: self.anns.plus(&anns) }
    }
}

impl Case {
    pub(super) fn assuming(hypotheses: Vec<Polynomial>) -> Self {
        Self { hypotheses, ..Self::default() }
    }
}

impl Counting {
    fn unknown(&mut self) -> Polynomial {
        self.unknowns = self.unknowns.strict_add(1);
        Polynomial::unknown(self.unknowns.strict_sub(1))
    }

    fn any_number(&mut self, has_no_anns: bool) -> Counts {
        let sucs = self.unknown();
        Counts { sucs, anns: if has_no_anns { Polynomial::constant(0) } else { self.unknown() } }
    }

    /// The counts of what a pattern matches. It binds the pattern's variable.
    pub(super) fn pattern(&mut self, pattern: &Term, has_no_anns: bool) -> Counts {
        let is_zero = matches!(pattern.tail, Tail::Zero(_));
        let rest = if is_zero { Counts::zero() } else { self.any_number(has_no_anns) };
        self.variables.extend(pattern.variable().map(|name| (name.clone(), rest.clone())));
        rest.below(pattern)
    }

    /// A value as `width` numbers. In blind counting they may be unknown.
    fn numbers(&mut self, value: Vec<Counts>, width: usize) -> Checked<Vec<Counts>> {
        if value.len() == width {
            return Ok(value);
        }
        require(self.is_blind, || Obstacle::Malformed)?;
        Ok((0..width).map(|_| self.any_number(false)).collect())
    }

    fn rule(&self) -> Option<RuleId> {
        self.caller.as_ref().map(|caller| caller.0.clone())
    }
}

impl Checker<'_> {
    /// Adds the term's counts to the results of each case.
    pub(super) fn count(
        &mut self,
        term: &Term,
        mut cases: Vec<Case>,
        counting: &mut Counting,
    ) -> Checked<Vec<Case>> {
        if let Tail::Operation(Operator::Where(names), operands) = &term.tail {
            let [bound, body] = &operands[..] else { return Err(Obstacle::Malformed) };
            cases = self.count(bound, cases, counting)?;
            for case in &mut cases {
                let values =
                    counting.numbers(case.results.pop().unwrap_or_default(), names.len())?;
                case.bound.extend(names.iter().cloned().zip(values));
            }
            cases = self.count(body, cases, counting)?;
            cases
                .iter_mut()
                .for_each(|it| it.bound.truncate(it.bound.len().strict_sub(names.len())));
        } else {
            for operand in term.operands() {
                cases = self.count(operand, cases, counting)?;
            }
            for case in std::mem::take(&mut cases) {
                cases.extend(self.count_tail(term, case, counting)?);
            }
        }
        for case in cases.iter_mut().filter(|_| !term.constructors.is_empty()) {
            let below = counting.numbers(case.results.pop().unwrap_or_default(), 1)?;
            case.results.push(vec![below[0].below(term)]);
        }
        Ok(cases)
    }

    /// Replaces the results of the operands by that of the tail.
    fn count_tail(
        &mut self,
        term: &Term,
        mut case: Case,
        counting: &mut Counting,
    ) -> Checked<Vec<Case>> {
        let size = case.hypotheses.len().saturating_add(case.results.len());
        self.spend(size.saturating_add(case.bound.len()).saturating_add(8).saturating_mul(8))?;
        let mut operands =
            case.results.split_off(case.results.len().strict_sub(term.operands().len()));
        let known =
            |counts: Option<&Counts>| counts.map(|it| vec![it.clone()]).ok_or(Obstacle::Malformed);
        let result = match &term.tail {
            Tail::Zero(_) | Tail::Condition(_) => vec![Counts::zero()],
            Tail::Variable(name) => known(counting.variables.get(name))?,
            Tail::Bound(name) => {
                known(case.bound.iter().rfind(|it| it.0 == *name).map(|it| &it.1))?
            }
            Tail::Operation(Operator::Copy(_), _) => operands.pop().unwrap_or_default(),
            Tail::Operation(Operator::Expansion, _) => {
                let number = operands.pop().unwrap_or_default();
                let is_fine = number.len() == 1 || counting.is_blind;
                require(is_fine, || Obstacle::Flawed(counting.rule(), Flaw::ExpandsTuple))?;
                number
            }
            Tail::Operation(Operator::Selection(_), _) if counting.is_blind => Vec::new(),
            Tail::Operation(Operator::Selection(index), _) => {
                let place = (*index as usize).checked_sub(1);
                known(operands.first().zip(place).and_then(|(tuple, place)| tuple.get(place)))?
            }
            Tail::Operation(operator, _) => {
                let numbers = operands.into_iter().map(|it| counting.numbers(it, 1));
                let numbers = numbers.collect::<Checked<Vec<_>>>()?.concat();
                match operator {
                    Operator::Call(name) => {
                        return self.count_call(name, term, numbers, case, counting);
                    }
                    _ => numbers,
                }
            }
        };
        case.results.push(result);
        Ok(vec![case])
    }

    fn count_call(
        &mut self,
        name: &str,
        call: &Term,
        arguments: Vec<Counts>,
        mut case: Case,
        counting: &mut Counting,
    ) -> Checked<Vec<Case>> {
        let ann_free = arguments.iter().map(|it| it.anns.is_zero()).collect();
        let index = (!counting.is_blind).then(|| self.contract_for(name, ann_free)).transpose()?;
        let assumed = index.map_or(Vec::new(), |it| self.proof.contracts[it].ann_free.clone());
        // The edge has the hypotheses from before the call, and so none of the call's own facts.
        if let Some((rule, from, before)) = counting.caller.clone() {
            let (to, after) = ((name.to_owned(), assumed), arguments.clone());
            counting.edges.push(Edge {
                rule,
                from,
                to,
                before,
                after,
                hypotheses: case.hypotheses.clone(),
            });
        }
        case.results.push(Vec::new());
        let Some(index) = index else { return Ok(vec![case]) };
        counting.used.push(index);
        let (contract, values) = (&self.proof.contracts[index], plain_values(&arguments));
        for inequality in &contract.domain {
            require(
                follows(&case.hypotheses, &inequality.substituted(&values), self.fuel)?,
                || {
                    Obstacle::OutsideDomain(
                        counting.rule(),
                        Box::new(call.tail.clone().into()),
                        index,
                    )
                },
            )?;
        }

        let mut cases = vec![case];
        for component in &contract.components {
            let any = counting.any_number(component.has_no_anns);
            let alternatives = match &component.value {
                Some(value) => value.alternatives(&values),
                None => vec![(None, any.sucs)],
            };
            for case in std::mem::take(&mut cases) {
                for (guard, sucs) in alternatives.clone() {
                    let (mut case, is_split) = (case.clone(), guard.is_some());
                    self.spend(
                        case.hypotheses
                            .len()
                            .saturating_add(sucs.terms().count())
                            .saturating_mul(16),
                    )?;
                    case.hypotheses.extend(guard);
                    if !(is_split && contradict(&case.hypotheses, self.fuel)?) {
                        let result = Counts { sucs, anns: any.anns.clone() };
                        case.results.last_mut().into_iter().for_each(|it| it.push(result.clone()));
                        cases.push(case);
                    }
                }
            }
        }
        for Case { hypotheses, results, .. } in &mut cases {
            let all =
                [values.clone(), plain_values(results.last().map_or(&[], Vec::as_slice))].concat();
            hypotheses.extend(contract.bounds.iter().map(|bound| bound.substituted(&all)));
        }
        Ok(cases)
    }
}

pub(super) fn plain_values(numbers: &[Counts]) -> Vec<Polynomial> {
    numbers.iter().map(|it| it.sucs.clone()).collect()
}
