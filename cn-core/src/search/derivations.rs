//! How a search came by its answers, so that a way can be run again step by step.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::interner::Interned;
use crate::meter;
use crate::meter::{Budgeted, Meter, Metered};

pub(crate) type TableId = u32;

/// The table of the term itself. Every other table is a call.
pub(super) const ROOT: TableId = 0;

/// What a way does at a call.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    Rule { index: usize, picks: Vec<usize> },
    Stuck,
}

/// A way through one table, so far: its choice, and the answers that its calls were given.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin {
    /// `None` at the root, which is no call.
    choice: Option<u32>,
    last_use: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Derivations {
    choices: Metered<Choice>,
    /// Linked lists of the answers that ways have received: a table, its answer, and the entry
    /// before.
    uses: Metered<(TableId, Interned, Option<u32>)>,
    /// For each answer, one way for each choice that leads to it. The first is not circular.
    origins: FxHashMap<(TableId, Interned), SmallVec<[Origin; 1]>>,
}

/// Two ways that are the same up to one call.
pub(crate) struct ForkInChoices {
    pub common: Vec<Choice>,
    pub choices: [Choice; 2],
}

impl Derivations {
    pub(super) fn begin(&mut self, choice: Choice) -> Origin {
        self.choices.push(choice);
        Origin { choice: Some(self.choices.len() as u32 - 1), last_use: None }
    }

    pub(crate) fn extend(&mut self, origin: Origin, table: TableId, answer: Interned) -> Origin {
        self.uses.push((table, answer, origin.last_use));
        Origin { last_use: Some(self.uses.len() as u32 - 1), ..origin }
    }

    pub(crate) fn record(&mut self, table: TableId, answer: Interned, origin: Origin) {
        let origins = self.origins.entry((table, answer)).or_default();
        meter::work(8 + origins.len());
        if origins.iter().all(|known| known.choice != origin.choice) {
            origins.push(origin);
        }
    }

    fn choice(&self, origin: Origin) -> Option<Choice> {
        origin.choice.map(|index| self.choices[index as usize].clone())
    }

    /// The answers that a way was given, the last one first.
    fn uses(&self, origin: Origin) -> impl Iterator<Item = (TableId, Interned)> {
        let entry = |index: Option<u32>| index.map(|index| self.uses[index as usize]);
        std::iter::successors(entry(origin.last_use), move |used| entry(used.2))
            .map(|used| (used.0, used.1))
    }

    /// The choices of a way to an end of the search, in the order of the calls.
    pub(crate) fn way_to(&self, end: Interned, meter: &mut Meter) -> Budgeted<Vec<Choice>> {
        let mut way = Vec::new();
        self.add_way((ROOT, end), &mut way, meter)?;
        Ok(way)
    }

    fn add_way(
        &self,
        answer: (TableId, Interned),
        way: &mut Vec<Choice>,
        meter: &mut Meter,
    ) -> Budgeted<()> {
        let mut waiting = vec![answer];
        while let Some(answer) = waiting.pop() {
            meter.spend(16)?;
            let origin = self.origins[&answer][0];
            way.extend(self.choice(origin));
            waiting.extend(self.uses(origin));
        }
        Ok(())
    }

    /// Follows choices from which both ends can still be reached, for as long as there are any.
    pub(crate) fn fork(
        &self,
        ends: [Interned; 2],
        meter: &mut Meter,
    ) -> Budgeted<Option<ForkInChoices>> {
        let mut common = Vec::new();
        let mut visited = FxHashSet::default();
        let (mut table, mut answers) = (ROOT, ends);
        loop {
            let [first, second] = answers.map(|answer| &self.origins[&(table, answer)]);
            meter.spend(first.len() * second.len())?;
            let mut shared = first
                .iter()
                .filter_map(|a| Some([*a, *second.iter().find(|b| b.choice == a.choice)?]));
            let is_new = visited.insert((table, answers));
            let next = if is_new { shared.next() } else { None };
            let Some(origins) = next else {
                let mut pairs = first.iter().flat_map(|a| second.iter().map(move |b| (*a, *b)));
                let choices = pairs
                    .find(|(a, b)| a.choice != b.choice)
                    .and_then(|(a, b)| self.choice(a).zip(self.choice(b)));
                return Ok(choices.map(|choices| ForkInChoices { common, choices: choices.into() }));
            };
            common.extend(self.choice(origins[0]));
            let [first, second] = origins.map(|origin| self.uses(origin).collect::<Vec<_>>());
            let mut calls = first.into_iter().rev().zip(second.into_iter().rev());
            (table, answers) = loop {
                match calls.next() {
                    Some((a, b)) if a == b => self.add_way(a, &mut common, meter)?,
                    Some((a, b)) => break (a.0, [a.1, b.1]),
                    None => return Ok(None),
                }
            };
        }
    }
}
