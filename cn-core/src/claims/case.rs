//! The runs that one choice of arguments needs. They share a budget and an interner.

use super::objection::Side;
use crate::answer::{
    IllFormed, PlainValue, Session, Stuck, counted, differences, first_fault, on_counts_or_in_full,
    plain_value_of,
};
use crate::budget::{Budget, Interrupted};
use crate::compile::Bytecode;
use crate::diagnostic::Detail;
use crate::machine::{Context, one_result};
use crate::meter::Budgeted;
use crate::number::{BlockId, Value};
use crate::search::{Interned, Interner, Results};

/// The terms that show a judgement. They take time, so they are made only for the arguments that
/// the answer names.
#[derive(Default)]
pub(crate) struct Evidence {
    pub details: Vec<Detail>,
    pub stuck: Option<Stuck>,
    /// The side of a failed `==` whose one result is among all results of the other side.
    pub among_others: Option<Side>,
    pub ill_formed: Option<IllFormed>,
}

/// A plain value, with the result that has it unless that was too large or not needed.
pub(super) struct Measured {
    pub value: u64,
    pub result: Option<Value>,
}

pub(crate) struct Case<'a> {
    pub session: Session<'a>,
    pub context: Context<'a>,
    pub interner: Interner,
    /// Whether some result so far was ill-formed.
    pub is_ill_formed: bool,
    /// `None` if only the outcome is wanted.
    evidence: Option<&'a mut Evidence>,
}

impl<'a> Case<'a> {
    pub(crate) fn new(
        session: Session<'a>,
        budget: Budget,
        evidence: Option<&'a mut Evidence>,
    ) -> Self {
        let mut context = session.context_with(budget);
        context.simplifier.direct = false;
        Self { session, context, interner: Interner::default(), is_ill_formed: false, evidence }
    }

    /// The one result.
    pub(crate) fn evaluate(&mut self, block: BlockId) -> Budgeted<Value> {
        let result = one_result(block, &mut self.context)?;
        if let Some(fault) = self.context.fault_of(&result, &mut self.session.checking_meter())?
            && !std::mem::replace(&mut self.is_ill_formed, true)
            && let Some(evidence) = &mut self.evidence
        {
            evidence.ill_formed = Some(IllFormed::in_one_result(self.session, block, &fault));
        }
        Ok(result)
    }

    /// The plain value of the one result. `None` if that is stuck.
    pub(super) fn measure(
        &mut self,
        block: BlockId,
        on_counts: Option<(&Bytecode, BlockId)>,
    ) -> Budgeted<Option<Measured>> {
        let (session, budget) = (self.session, self.context.meter.budget);
        let on_counts = || {
            let Some(code) = on_counts else { return Ok(None) };
            Ok(match counted(session, code, budget)?.map(|it| it.value) {
                Some(PlainValue::Number(value)) => Some(Some(Measured { value, result: None })),
                _ => None,
            })
        };
        on_counts_or_in_full(session, self.evidence.is_some(), on_counts, || {
            let result = self.evaluate(block)?;
            let Some(PlainValue::Number(value)) = plain_value_of(&result) else {
                self.show_stuck(&result);
                return Ok(None);
            };
            Ok(Some(Measured { value, result: Some(result) }))
        })
    }

    /// Searches until it has `enough`, or the budget runs out.
    pub(crate) fn search(
        &mut self,
        block: BlockId,
        enough: impl Fn(&Results) -> bool,
    ) -> Budgeted<Results> {
        let Self { session, context, interner, .. } = self;
        let found = Results::until(block, None, enough, interner, context);
        let results = found.results.keys().map(|&it| (it, it));
        if !self.is_ill_formed
            && let Some((result, fault)) = first_fault(*session, results, interner, context)?
        {
            self.is_ill_formed = true;
            if let Some(evidence) = &mut self.evidence {
                evidence.ill_formed =
                    Some(IllFormed::in_search(*session, block, result, &fault, interner));
            }
        }
        Ok(found)
    }

    pub(crate) fn all(&mut self, block: BlockId) -> Budgeted<Results> {
        self.search(block, |_| false)?.complete()
    }

    pub(crate) fn intern(&mut self, value: &Value) -> Budgeted<Interned> {
        self.interner.intern(value, &mut self.context.meter).map_err(Interrupted::while_checking)
    }

    /// The paper's smooth equality, as far as normal forms show it.
    pub(super) fn are_smoothly_equal(&mut self, left: &Value, right: &Value) -> Budgeted<bool> {
        Ok(self.are_in_same_order(left, right)? || self.intern(left)? == self.intern(right)?)
    }

    /// Whether two numbers have the same constructors in the same order, which is quick to see.
    fn are_in_same_order(&mut self, left: &Value, right: &Value) -> Budgeted<bool> {
        let Some((left, right)) = left.as_number().zip(right.as_number()) else { return Ok(false) };
        for (a, b) in left.conditions().zip(right.conditions()) {
            self.context.meter.spend(2 * a.1.leaf_count()).map_err(Interrupted::while_checking)?;
            if a != b {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds terms to the evidence, if that is wanted.
    pub(super) fn show(&mut self, details: impl FnOnce(&mut Self) -> Vec<Detail>) {
        if let Some(evidence) = self.evidence.take() {
            evidence.details = details(self);
            self.evidence = Some(evidence);
        }
    }

    pub(super) fn show_stuck(&mut self, value: &Value) {
        if let Some(evidence) = &mut self.evidence {
            evidence.stuck = Stuck::of(self.session, value);
        }
    }

    /// Looks, within the budget of an explanation, whether `==` has failed only by the choices that
    /// the one result makes.
    pub(super) fn show_other_result(&mut self, [left, right]: [BlockId; 2], values: [&Value; 2]) {
        let Some(evidence) = &mut self.evidence else { return };
        let sides = [(Side::Right, values[1], left), (Side::Left, values[0], right)];
        let is_among = |&(_, value, other): &(Side, &Value, BlockId)| {
            let (interner, context) =
                (&mut Interner::default(), &mut self.session.explanation_context());
            context.simplifier.direct = false;
            interner.intern(value, &mut context.meter).is_ok_and(|wanted| {
                let is_found = |found: &Results| found.results.contains_key(&wanted);
                is_found(&Results::until(other, None, is_found, interner, context))
            })
        };
        evidence.among_others = sides.into_iter().find(is_among).map(|(side, ..)| side);
    }

    /// `result`, and the one of `others` that has most in common with it.
    pub(super) fn beside_nearest(
        &self,
        result: Interned,
        others: &Results,
        [label, other_label]: [&str; 2],
    ) -> Vec<Detail> {
        const CANDIDATES: usize = 200;
        let arranged = |result| self.interner.value(result).in_natural_order();
        let value = arranged(result);
        let candidates = others.results.keys().take(CANDIDATES);
        let compared =
            candidates.map(|&other| differences(self.session, [&value, &arranged(other)]));
        match compared.min_by_key(|[a, b]| a.marks.len() + b.marks.len()) {
            Some([a, b]) => vec![a.labelled(label), b.labelled(other_label)],
            None => vec![self.session.brief().print(&value).labelled(label)],
        }
    }
}
