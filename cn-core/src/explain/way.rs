//! Runs the machine along one way, and reports each match that it makes.

use crate::algebra::{Condition, Placed};
use crate::compile::{Alignment, FunctionId};
use crate::machine::{Chooser, Context, Machine, Pause, align_together};
use crate::meter::Budgeted;
use crate::number::{BlockId, Value};
use crate::search::{Choice, Interner};

/// What makes the choice at each call.
pub(crate) enum Guide<'a> {
    OneResult,
    /// The choices of a search. Each pick is an index into a pool, in the interner's order.
    Found(std::slice::Iter<'a, Choice>, &'a mut Interner),
}

/// One use of a rule, or of a law of copy expansion.
pub(super) struct Match {
    pub function: FunctionId,
    pub rule: usize,
    /// The conditions that the patterns' constructors have taken, from the left.
    pub taken: Vec<Condition>,
    /// What the condition variables stand for, from the left.
    pub bound: Vec<Placed>,
}

pub(super) struct Way<'a> {
    machine: Machine,
    guide: Guide<'a>,
    /// A match that is made and not yet taken out.
    pub next: Option<Match>,
    is_over: bool,
    /// Present once the machine has come to the end.
    pub result: Option<Value>,
}

struct Replay<'a> {
    picks: std::slice::Iter<'a, usize>,
    taken: Vec<Condition>,
}

impl Chooser for Replay<'_> {
    fn choose(&mut self, _options: usize) -> usize {
        self.picks.next().copied().unwrap_or(0)
    }

    fn took(&mut self, condition: &Condition) {
        self.taken.push(condition.clone());
    }
}

impl<'a> Way<'a> {
    pub(super) fn new(block: BlockId, guide: Guide<'a>) -> Self {
        Self { machine: Machine::at(block), guide, next: None, is_over: false, result: None }
    }

    pub(super) fn is_one_result(&self) -> bool {
        matches!(self.guide, Guide::OneResult)
    }

    /// Runs until there is a next match, or the way or the guide's choices end.
    pub(super) fn advance(&mut self, context: &mut Context) -> Budgeted<()> {
        while self.next.is_none() && !self.is_over {
            match self.machine.run(context)? {
                Pause::Call { function, tail } => match self.choice(function, context)? {
                    Some(Choice::Rule { index, picks }) => {
                        self.next = Some(self.apply(function, index, &picks, tail, context)?)
                    }
                    Some(Choice::Stuck) => self.machine.get_stuck(function, context)?,
                    None => self.is_over = true,
                },
                Pause::Done(mut result) => {
                    context.drop_inverse_pairs(&mut result)?;
                    (self.result, self.is_over) = (Some(result), true);
                }
            }
        }
        Ok(())
    }

    fn choice(&mut self, id: FunctionId, context: &mut Context) -> Budgeted<Option<Choice>> {
        let function = context.code.function(id);
        let first = self.machine.values.len() - function.arity;
        let arguments = &mut self.machine.values[first..];
        if let Guide::Found(choices, interner) = &mut self.guide {
            let choice = choices.next().cloned();
            if matches!(choice, Some(Choice::Rule { .. })) {
                for argument in arguments {
                    let interned = interner.intern(argument, &mut context.meter)?;
                    *argument = interner.value(interned);
                }
            }
            return Ok(choice);
        }
        for &index in &function.inspected {
            context.drop_inverse_pairs(&mut arguments[index])?;
        }
        let index = function.rules.iter().position(|rule| rule.fits(arguments));
        Ok(Some(index.map_or(Choice::Stuck, |index| Choice::Rule { index, picks: Vec::new() })))
    }

    fn apply(
        &mut self,
        id: FunctionId,
        index: usize,
        picks: &[usize],
        tail: bool,
        context: &mut Context,
    ) -> Budgeted<Match> {
        let function = context.code.function(id);
        let rule = &function.rules[index];
        let mut replay = Replay { picks: picks.iter(), taken: Vec::new() };
        self.machine.enter(rule.body, self.machine.values.len() - function.arity, tail);
        self.machine.bind(rule, &mut replay, context)?;
        context.meter.step(1, 16 + rule.cost)?;
        let mut bound = self.machine.conditions[self.machine.frame.conditions as usize..].to_vec();
        if rule.alignment == Alignment::Invisible {
            align_together(&mut bound, context.code.limit);
        }
        Ok(Match { function: id, rule: index, taken: replay.taken, bound })
    }
}
