//! Prints many results. They are made of few conditions, so each of those is put in its place in
//! the natural order, and printed, only once.

use super::forms::{Form, Forms};
use super::session::Session;
use crate::render::natural_order;

pub(super) struct Listing<'a> {
    session: Session<'a>,
    forms: &'a Forms,
    /// By a condition's id: its place in the order, and its text as a suc.
    sucs: Vec<(u32, String)>,
    zeros: Vec<String>,
    sorted: Vec<u32>,
}

/// There cannot be many results of a greater length.
fn is_worth_it(sucs: &[u32]) -> bool {
    (1..10_000).contains(&sucs.len())
}

impl<'a> Listing<'a> {
    pub(super) fn new(session: Session<'a>, forms: &'a Forms, results: &[Form]) -> Self {
        let mut used = vec![false; forms.condition_count()];
        let plain = results
            .iter()
            .filter_map(|&result| forms.plain_number(result))
            .filter(|(sucs, _)| is_worth_it(sucs));
        plain.flat_map(|(sucs, _)| sucs).for_each(|&id| used[id as usize] = true);
        let mut used: Vec<_> =
            (0..).zip(used).filter(|it| it.1).map(|(id, _)| (id, forms.condition(id))).collect();
        used.sort_by(|a, b| natural_order(&a.1, &b.1));
        let mut sucs = vec![(0, String::new()); forms.condition_count()];
        for (place, (id, condition)) in (0..).zip(used) {
            sucs[id as usize] = (place, session.printer().suc(&condition));
        }
        Self { session, forms, zeros: vec![String::new(); sucs.len()], sucs, sorted: Vec::new() }
    }

    pub(super) fn print(&mut self, result: Form) -> String {
        let afresh = |session: Session, forms: &Forms| {
            session.printer().in_natural_order().print(&forms.value(result)).text
        };
        let Some((sucs, zero)) =
            self.forms.plain_number(result).filter(|(sucs, _)| is_worth_it(sucs))
        else {
            return afresh(self.session, self.forms);
        };
        let below = &mut self.zeros[zero as usize];
        if below.is_empty() {
            *below = self.session.printer().zero_below_constructors(&self.forms.condition(zero));
        }
        let length =
            below.len() + sucs.iter().map(|&id| self.sucs[id as usize].1.len()).sum::<usize>();
        if length > self.session.options.max_length {
            return afresh(self.session, self.forms);
        }
        self.sorted.clear();
        self.sorted.extend(sucs);
        self.sorted.sort_unstable_by_key(|&id| self.sucs[id as usize].0);
        let mut text = String::with_capacity(length);
        text.extend(self.sorted.iter().map(|&id| self.sucs[id as usize].1.as_str()));
        text + below
    }
}
