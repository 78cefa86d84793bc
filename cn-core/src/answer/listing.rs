//! Prints many results. They are made of few conditions, so each of those is put in its place in
//! the natural order, and printed, only once.

use super::session::Session;

use crate::search::{Interned, Interner};

pub(crate) struct Listing<'a> {
    session: Session<'a>,
    interner: &'a Interner,
    /// By a condition's id: its place in the order, and its text as a suc.
    sucs: Vec<(u32, String)>,
    zeros: Vec<String>,
    sorted: Vec<u32>,
}

/// Whether a result is printed from the cache. Very long ones are too few to gain from it.
fn is_worth_it(sucs: &[u32]) -> bool {
    (1..10_000).contains(&sucs.len())
}

impl<'a> Listing<'a> {
    pub(crate) fn new(session: Session<'a>, interner: &'a Interner, results: &[Interned]) -> Self {
        let mut used = vec![false; interner.condition_count()];
        let plain = results
            .iter()
            .filter_map(|&result| interner.plain_number(result))
            .filter(|(sucs, _)| is_worth_it(sucs));
        plain.flat_map(|(sucs, _)| sucs).for_each(|&id| used[id as usize] = true);
        let mut used: Vec<_> =
            (0..).zip(used).filter(|it| it.1).map(|(id, _)| (id, interner.condition(id))).collect();
        used.sort_by(|a, b| a.1.natural_order(&b.1));
        let mut sucs = vec![(0, String::new()); interner.condition_count()];
        for (place, (id, condition)) in (0..).zip(used) {
            sucs[id as usize] = (place, session.printer().suc(&condition));
        }
        Self { session, interner, zeros: vec![String::new(); sucs.len()], sucs, sorted: Vec::new() }
    }

    pub(crate) fn print(&mut self, result: Interned) -> String {
        let afresh = |session: Session, interner: &Interner| {
            session.printer().in_natural_order().print(&interner.value(result)).text
        };
        let Some((sucs, zero)) =
            self.interner.plain_number(result).filter(|(sucs, _)| is_worth_it(sucs))
        else {
            return afresh(self.session, self.interner);
        };
        let below = &mut self.zeros[zero as usize];
        if below.is_empty() {
            *below = self.session.printer().zero_below_constructors(&self.interner.condition(zero));
        }
        let length =
            below.len() + sucs.iter().map(|&id| self.sucs[id as usize].1.len()).sum::<usize>();
        if length > self.session.options.max_length {
            return afresh(self.session, self.interner);
        }
        self.sorted.clear();
        self.sorted.extend(sucs);
        self.sorted.sort_unstable_by_key(|&id| self.sucs[id as usize].0);
        let mut text = String::with_capacity(length);
        text.extend(self.sorted.iter().map(|&id| self.sucs[id as usize].1.as_str()));
        text + below
    }
}
