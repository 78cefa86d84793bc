//! A derivation while it is being written. Each step goes through the kernel.

use std::rc::Rc;

use cn_kernel as kernel;
use cn_kernel::{Condition, Law, Operator, Refusal, System, Tail, Term, check_step};

use super::step::{Mark, Reason, TypedStep, add_differences, term_at};
use crate::budget::Interrupted;
use crate::limits;
use crate::machine::Context;
use crate::meter::{Budgeted, Meter};
use crate::program::RuleSource;

/// The effort of copying, checking and printing one symbol of a step.
const SYMBOL_WORK: usize = 16;

/// Why a derivation is not written to its end.
pub(crate) enum Halt {
    /// The observer has seen what it wanted.
    Enough,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Halt {
    fn from(reason: Interrupted) -> Self {
        Self::Interrupted(reason)
    }
}

pub(super) type Written<T = ()> = Result<T, Halt>;

/// Is given each step once the kernel has accepted it.
pub(super) type Observer<'a> = &'a mut dyn FnMut(TypedStep, &mut Meter) -> Written;

pub(super) struct Draft<'a, 'c> {
    /// Where the steps so far have led.
    pub term: Rc<Term>,
    pub context: &'a mut Context<'c>,
    observer: Observer<'a>,
    steps: usize,
    last_rule: Option<RuleSource>,
}

/// A step that the kernel has not yet seen.
pub(super) struct Proposal {
    pub after: Term,
    pub substitution: Vec<(String, Term)>,
    pub equations: Vec<[Condition; 2]>,
    /// In the terms before and after. By default, the constructors in which they differ.
    pub marks: Option<[Vec<Mark>; 2]>,
}

impl From<Term> for Proposal {
    fn from(after: Term) -> Self {
        Self { after, substitution: Vec::new(), equations: Vec::new(), marks: None }
    }
}

impl<'a, 'c> Draft<'a, 'c> {
    pub(super) fn new(
        start: Term,
        context: &'a mut Context<'c>,
        observer: Observer<'a>,
    ) -> Budgeted<Self> {
        Extent::of(&start).charge(&mut context.meter)?;
        Ok(Self { term: Rc::new(start), context, observer, steps: 0, last_rule: None })
    }

    pub(super) fn at(&self, path: &[usize]) -> &Term {
        term_at(&self.term, path)
    }

    /// A copy of the term, to be changed and proposed.
    pub(super) fn next_term(&self) -> Term {
        (*self.term).clone()
    }

    /// Writes each `(a^0)^1` as `a^01`. That is notation, and no step.
    pub(super) fn join_exponents(&mut self) {
        fn join(term: &mut Term) {
            let Tail::Operation(operator, operands) = &mut term.tail else { return };
            operands.iter_mut().for_each(join);
            if let Operator::Copy(exponent) = operator {
                term.tail = operands.remove(0).copied(exponent).tail;
            }
        }
        join(Rc::make_mut(&mut self.term));
    }

    pub(super) fn limit(&self) -> u32 {
        self.context.code.limit
    }

    pub(super) fn is_direct(&self) -> bool {
        self.context.simplifier.direct
    }

    /// Takes the step, unless it changes nothing.
    pub(super) fn by_law(&mut self, law: Law, proposal: impl Into<Proposal>) -> Written {
        let proposal = proposal.into();
        if proposal.after == *self.term {
            return Ok(());
        }
        self.take(kernel::Reason::Law(law), Reason::Law(law), proposal)
    }

    pub(super) fn take(
        &mut self,
        claimed: kernel::Reason,
        reason: Reason,
        Proposal { after, substitution, equations, marks }: Proposal,
    ) -> Written {
        Extent::of(&after).charge(&mut self.context.meter)?;
        let system = System { limit: self.limit() as usize, direct: self.is_direct() };
        match check_step(system, &self.term, claimed, &after) {
            Ok(()) => {}
            Err(Refusal::NoChange) => return Ok(()),
            Err(_) => return Err(Interrupted::Refused.into()),
        }
        let [redex, reduct] = marks.unwrap_or_else(|| {
            let mut marks = Vec::new();
            add_differences([&self.term, &after], &mut Vec::new(), &mut marks);
            [marks.clone(), marks]
        });
        if let Reason::Rule(source) = &reason {
            self.last_rule = Some(source.clone());
        }
        let before = std::mem::replace(&mut self.term, Rc::new(after));
        let (number, after, last_rule) = (self.steps, self.term.clone(), self.last_rule.clone());
        self.steps += 1;
        let step = TypedStep {
            number,
            reason,
            substitution,
            equations,
            before,
            after,
            redex,
            reduct,
            last_rule,
        };
        (self.observer)(step, &mut self.context.meter)
    }
}

/// How large a term is.
#[derive(Default)]
pub(super) struct Extent {
    pub symbols: usize,
    depth: usize,
    longest_exponent: usize,
}

impl Extent {
    pub(super) fn of(term: &Term) -> Self {
        let mut extent = Self::default();
        extent.add_term(term, 1);
        extent
    }

    pub(super) fn of_condition(condition: &Condition) -> Self {
        let mut extent = Self::default();
        extent.add_condition(condition, 1);
        extent
    }

    fn add_symbol(&mut self, depth: usize, letters: usize) {
        self.symbols += 1 + letters / 16;
        self.depth = self.depth.max(depth);
        self.longest_exponent = self.longest_exponent.max(letters);
    }

    fn add_term(&mut self, term: &Term, depth: usize) {
        match &term.tail {
            Tail::Operation(Operator::Copy(exponent), _) => self.add_symbol(depth, exponent.len()),
            _ => self.add_symbol(depth, 0),
        }
        term.conditions().for_each(|it| self.add_condition(it, depth + 1));
        term.operands().iter().for_each(|it| self.add_term(it, depth + 1));
    }

    fn add_condition(&mut self, condition: &Condition, depth: usize) {
        match condition {
            Condition::Raised(_, exponent) => self.add_symbol(depth, exponent.len()),
            _ => self.add_symbol(depth, 0),
        }
        condition.operands().iter().for_each(|it| self.add_condition(it, depth + 1));
    }

    /// The next step may put the longest exponent on every symbol, and its check may go through the
    /// term once for each level. Both are paid for in advance.
    fn charge(&self, meter: &mut Meter) -> Budgeted<()> {
        if self.symbols > limits::KERNEL_SYMBOLS || self.depth > limits::KERNEL_DEPTH {
            return Err(Interrupted::KernelSize);
        }
        meter.spend(self.symbols * (SYMBOL_WORK + self.depth / 4 + self.longest_exponent / 4))
    }
}
