//! Descent: why every way ends.
//!
//! An endless way would stay, from some point on, within one group of functions that call each
//! other. If no call in the group raises a sum of counts, those that lower it can be made only
//! finitely often, and are set aside. That is repeated until no cycle is left.

use std::collections::BTreeSet;

use super::counts::{Case, Counting, Counts};
use super::elimination::follows;
use super::polynomial::Polynomial;
use super::program::{RuleId, reachable_rules};
use super::{Checked, Checker, Finding, Fuel, Obstacle};
use crate::term::Term;

/// One summand of a sum that descends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counted {
    /// The sucs of the argument at this place, or 0 if there is no such argument.
    Sucs(usize),
    /// Likewise its anns.
    Anns(usize),
}

/// A function, and which of its arguments its contract takes to have no anns.
pub(super) type Node = (String, Vec<bool>);

/// A call on a right side, lazy or not.
#[derive(Clone, Debug)]
pub struct Edge {
    /// The rule that makes it.
    pub rule: RuleId,
    pub(super) from: Node,
    pub(super) to: Node,
    /// The counts of the rule's patterns, and of the call's arguments.
    pub(super) before: Vec<Counts>,
    pub(super) after: Vec<Counts>,
    pub(super) hypotheses: Vec<Polynomial>,
}

/// What a call does to a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// It always lowers it.
    Lowers,
    /// It never raises it.
    DoesNotRaise,
    /// Not even that can be shown.
    MayRaise,
}

impl Edge {
    /// Whether it was found without any contract.
    pub fn is_blind(&self) -> bool {
        self.from.1.is_empty()
    }

    /// What this call does to the sum.
    pub fn change(&self, sum: &[Counted], fuel: Fuel) -> Result<Change, Obstacle> {
        let total = |arguments: &[Counts]| {
            let counts = sum.iter().filter_map(|counted| match *counted {
                Counted::Sucs(place) => Some(&arguments.get(place)?.sucs),
                Counted::Anns(place) => Some(&arguments.get(place)?.anns),
            });
            counts.fold(Polynomial::constant(0), |total, count| total.plus(count))
        };
        let fall = total(&self.before).minus(&total(&self.after));
        Ok(if !follows(&self.hypotheses, &fall, fuel)? {
            Change::MayRaise
        } else if follows(&self.hypotheses, &fall.minus(&Polynomial::constant(1)), fuel)? {
            Change::Lowers
        } else {
            Change::DoesNotRaise
        })
    }
}

impl Checker<'_> {
    /// Nothing is assumed of what a call gives, so this holds for stuck arguments too.
    pub(super) fn check_blind_descent(&mut self, term: &Term) -> Checked {
        let mut edges = Vec::new();
        for (id, rule) in reachable_rules(self.program, &[term])? {
            let mut counting = Counting { is_blind: true, ..Counting::default() };
            let before: Vec<_> =
                rule.patterns.iter().map(|it| counting.pattern(it, false)).collect();
            let node = (id.0.clone(), Vec::new());
            counting.caller = Some((id, node, before));
            self.count(&rule.right, vec![Case::default()], &mut counting)?;
            edges.extend(counting.edges);
        }
        self.check_descent(edges)?;
        self.note(Finding::Terminates(term.clone()));
        Ok(())
    }

    pub(super) fn check_descent(&mut self, mut edges: Vec<Edge>) -> Checked {
        while let Some(start) = edges.first().map(|edge| edge.from.clone()) {
            let onwards = self.reached(&start, &edges, |edge| (&edge.from, &edge.to))?;
            let backwards = self.reached(&start, &edges, |edge| (&edge.to, &edge.from))?;
            let is_member = |node: &Node| onwards.contains(node) && backwards.contains(node);
            // An edge between the group and the rest lies on no cycle.
            edges.retain(|edge| is_member(&edge.from) == is_member(&edge.to));
            let group: Vec<Edge> = edges.extract_if(.., |edge| is_member(&edge.from)).collect();
            if !group.is_empty() {
                edges.splice(0..0, self.not_lowered(group)?);
            }
        }
        Ok(())
    }

    fn reached(
        &mut self,
        start: &Node,
        edges: &[Edge],
        ends: fn(&Edge) -> (&Node, &Node),
    ) -> Checked<BTreeSet<Node>> {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(node) = waiting.pop() {
            if reached.insert(node.clone()) {
                self.spend(edges.len())?;
                waiting.extend(edges.iter().map(ends).filter(|it| it.0 == node).map(|it| it.1));
            }
        }
        Ok(reached)
    }

    /// The edges that are left by the first sum that none of them raises, and some lower.
    fn not_lowered(&mut self, group: Vec<Edge>) -> Checked<Vec<Edge>> {
        for (index, sum) in self.proof.sums.iter().enumerate() {
            self.spend(group.len().saturating_mul(sum.len()).saturating_mul(16))?;
            let changes = group.iter().map(|edge| edge.change(sum, self.fuel));
            let changes = changes.collect::<Checked<Vec<_>>>()?;
            if changes.contains(&Change::MayRaise) || !changes.contains(&Change::Lowers) {
                continue;
            }
            let is_blind = group[0].is_blind();
            let functions: BTreeSet<String> =
                group.iter().map(|edge| edge.from.0.clone()).collect();
            let (lowered, left): (Vec<_>, Vec<_>) =
                group.into_iter().zip(changes).partition(|it| it.1 == Change::Lowers);
            let lowered: BTreeSet<RuleId> = lowered.into_iter().map(|it| it.0.rule).collect();
            self.note(Finding::Descent {
                sum: index,
                functions: functions.into_iter().collect(),
                lowered: lowered.into_iter().collect(),
                all: left.is_empty(),
                is_blind,
            });
            return Ok(left.into_iter().map(|it| it.0).collect());
        }
        Err(Obstacle::NoDescent(group))
    }
}
