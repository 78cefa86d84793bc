//! Runs one way with every law as a step of its own.

use std::ops::Range;
use std::rc::Rc;

use cn_syntax::Name;

use super::step::{Reason, TypedStep};
use crate::algebra::{Condition, are_inverse, simplify_with};
use crate::compile::{
    Alignment, ArgumentPattern, Binding, CompiledRule, FunctionId, Op, RETURN, Slot,
};
use crate::machine::{
    Chooser, Context, END_OF_BLOCK, Machine, Pause, align_together, tuple_selection, unevaluated,
};
use crate::meter::Budgeted;
use crate::number::{BlockId, Number, OpenTerm, Operands, Role, Tail, Value};
use crate::program::{ConstructorKind, RuleSource};
use crate::render::top_conditions;
use crate::search::{Choice, Interner};

/// What makes the choice at each call.
pub(crate) enum Guide<'a> {
    OneResult,
    /// The choices of a search. Each pick is an index into a pool, in the interner's order.
    Found(std::slice::Iter<'a, Choice>, &'a mut Interner),
}

pub(crate) struct Tracer<'a> {
    machine: Machine,
    guide: Guide<'a>,
    /// The steps to record. The run stops soon after the last.
    wanted: Range<usize>,
    pub count: usize,
    pub steps: Vec<TypedStep>,
    last_rule: Option<RuleSource>,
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

impl<'a> Tracer<'a> {
    pub(crate) fn new(block: BlockId, guide: Guide<'a>, wanted: Range<usize>) -> Self {
        Self {
            machine: Machine::at(block),
            guide,
            wanted,
            count: 0,
            steps: Vec::new(),
            last_rule: None,
        }
    }

    /// Gives the result, or `None` if the wanted steps or the guide's choices run out first.
    pub(crate) fn run(&mut self, context: &mut Context) -> Budgeted<Option<Value>> {
        self.run_until(usize::MAX, context)
    }

    /// The same, with a pause once there are `count` steps.
    pub(crate) fn run_until(
        &mut self,
        count: usize,
        context: &mut Context,
    ) -> Budgeted<Option<Value>> {
        while self.count < self.wanted.end.min(count) {
            match self.execute(context)? {
                None => {}
                Some(Pause::Call { function, tail }) => {
                    let has_choice = self.call(function, tail, context)?;
                    if !has_choice {
                        break;
                    }
                }
                Some(Pause::Done(result)) => {
                    self.machine = Machine::at(RETURN);
                    self.machine.values.push(result);
                    self.drop_inverse_pairs(0, None, context)?;
                    return Ok(self.machine.values.pop());
                }
            }
        }
        Ok(None)
    }

    /// Counts a step, and says whether it is to be recorded.
    fn wants_step(&mut self) -> bool {
        self.count += 1;
        self.wanted.contains(&(self.count - 1))
    }

    fn record(&mut self, reason: Reason, before: Value, after: Value) {
        let last_rule = self.last_rule.clone();
        self.steps.push(TypedStep { number: self.count - 1, reason, before, after, last_rule });
    }

    /// The whole term with `value` at `place` on the stack, where a call may be about to be made.
    fn term_with(
        &self,
        place: usize,
        value: Value,
        call: Option<FunctionId>,
        context: &mut Context,
    ) -> Budgeted<Value> {
        let mut machine = self.machine.clone();
        machine.values[place] = value;
        if let Some(function) = call {
            let term = machine.read_call(function, context)?;
            machine.values.push(term);
        }
        machine.read_back(context)
    }

    fn execute(&mut self, context: &mut Context) -> Budgeted<Option<Pause>> {
        let code = context.code;
        let op = &code.ops[self.machine.frame.next as usize];
        let top = self.machine.values.len().saturating_sub(1);
        let (reason, redex) = match op {
            Op::Copy(exponent)
                if !self.machine.values[top].as_number().is_some_and(is_only_a_term) =>
            {
                self.drop_inverse_pairs(top, None, context)?;
                (
                    Reason::Copy,
                    OpenTerm::Copy(*exponent, Operands::one(self.machine.values[top].share())),
                )
            }
            Op::Select(index)
                if !is_selection(&tuple_selection(*index, self.machine.values[top].share()))
                    || matches!(self.machine.values[top], Value::Tuple(_)) =>
            {
                (
                    Reason::TupleSelection,
                    OpenTerm::Selection(*index, Operands::one(self.machine.values[top].share())),
                )
            }
            Op::Bind(binding) if binding.takes(&self.machine.values[top]) => {
                return self.share(op, binding, context).map(|()| None);
            }
            _ => return self.execute_conditions(op, context),
        };
        self.machine.execute(op, context)?;
        if self.wants_step() {
            let before = self.term_with(top, Value::from(redex).marked(), None, context)?;
            let after =
                self.term_with(top, self.machine.values[top].clone().marked(), None, context)?;
            self.record(reason, before, after);
        }
        Ok(None)
    }

    /// Puts the result of a bound term in for its names.
    fn share(&mut self, op: &Op, binding: &Binding, context: &mut Context) -> Budgeted<()> {
        let before = self.wants_step().then(|| self.machine.clone());
        self.machine.execute(op, context)?;
        let Some(before) = before else { return Ok(()) };
        let results = before.values.last().map_or(&[][..], Value::components);
        let substitution = binding.names.iter().copied().zip(results.iter().cloned());
        let reason = Reason::Sharing(substitution.filter(|it| !it.0.is_wildcard()).collect());
        let end = self.machine.frame.next + binding.length;
        let before = before.read_back_marking(end, context)?;
        let after = self.machine.clone().read_back_marking(end, context)?;
        self.record(reason, before, after);
        Ok(())
    }

    fn execute_conditions(&mut self, op: &Op, context: &mut Context) -> Budgeted<Option<Pause>> {
        let (mut laws, mut before, mut after) = (Vec::new(), Vec::new(), Vec::new());
        let simplified = if context.simplifier.direct { &[] } else { op.formulas() };
        for formula in simplified {
            let condition = self.machine.substitute(formula, context)?.condition;
            let known = laws.len();
            simplify_with(&mut condition.leaves().collect(), 0, |law| laws.push(law));
            if laws.len() > known {
                after.push(condition.normal_form().condition);
                before.push(condition);
            }
        }
        if laws.is_empty() || !self.wants_step() {
            return self.machine.execute(op, context);
        }
        let term_before = self.machine.clone().read_back(context)?;
        self.machine.execute(op, context)?;
        let term_after = self.machine.clone().read_back(context)?;
        self.record(Reason::Conditions { laws, before, after }, term_before, term_after);
        Ok(None)
    }

    /// Drops the inverse pairs of the value at `place`, after an exchange if they need one.
    fn drop_inverse_pairs(
        &mut self,
        place: usize,
        call: Option<FunctionId>,
        context: &mut Context,
    ) -> Budgeted<()> {
        let value = &mut self.machine.values[place];
        if context.simplifier.direct || value.ann_count() == 0 {
            return Ok(());
        }
        let before = value.share();
        value.drop_inverse_pairs(&mut context.meter)?;
        if value.ann_count() == before.ann_count() {
            return Ok(());
        }
        let after = value.share();
        let (mut pairs, mut arranged, mut exchanged) = (Vec::new(), Vec::new(), false);
        for (before, after) in before.components().iter().zip(after.components()) {
            let Some((old, new)) = before.as_number().zip(after.as_number()) else { continue };
            let (dropped, were_anns) = dropped_pairs(old, new, context)?;
            exchanged |= !were_anns;
            let on_top = dropped.iter().rev().map(|pair| (ConstructorKind::Ann, &pair[..]));
            arranged.push(if were_anns {
                before.clone()
            } else {
                on_top.fold(after.clone(), stack_on)
            });
            pairs.extend(dropped);
        }
        let arranged =
            if arranged.len() == 1 { arranged.remove(0) } else { Value::tuple(arranged) };
        let steps = [
            (Reason::Exchange, &before, &arranged),
            (Reason::InversionSimplification(pairs), &arranged, &after),
        ];
        for (reason, from, to) in steps.into_iter().skip(usize::from(!exchanged)) {
            if self.wants_step() {
                let from = self.term_with(place, from.clone().marked(), call, context)?;
                let to = self.term_with(place, to.clone().marked(), call, context)?;
                self.record(reason, from, to);
            }
        }
        Ok(())
    }

    /// Makes a call and gives `true`, unless the guide has no choice left.
    fn call(&mut self, id: FunctionId, tail: bool, context: &mut Context) -> Budgeted<bool> {
        let function = context.code.function(id);
        let first = self.machine.values.len() - function.arity;
        let choice = match &mut self.guide {
            Guide::Found(choices, _) => match choices.next() {
                Some(choice) => choice.clone(),
                None => return Ok(false),
            },
            Guide::OneResult => {
                for &index in &function.inspected {
                    self.drop_inverse_pairs(first + index, Some(id), context)?;
                }
                let index =
                    function.rules.iter().position(|rule| rule.fits(&self.machine.values[first..]));
                index.map_or(Choice::Stuck, |index| Choice::Rule { index, picks: Vec::new() })
            }
        };
        match choice {
            Choice::Rule { index, picks } => {
                self.apply(id, &function.rules[index], &picks, tail, context)?
            }
            Choice::Stuck => {
                for place in first..first + function.arity {
                    self.drop_inverse_pairs(place, Some(id), context)?;
                }
                self.machine.get_stuck(id, context)?;
            }
        }
        Ok(true)
    }

    fn apply(
        &mut self,
        id: FunctionId,
        rule: &CompiledRule,
        picks: &[usize],
        tail: bool,
        context: &mut Context,
    ) -> Budgeted<()> {
        let first = self.machine.values.len() - context.code.function(id).arity;
        let is_near = self.wanted.contains(&self.count) || self.wanted.contains(&(self.count + 1));
        let caller = is_near.then(|| self.machine.clone());
        let on_top = shown_on_top(rule, &self.machine.values[first..]);
        if let Guide::Found(_, interner) = &mut self.guide {
            for argument in &mut self.machine.values[first..] {
                let interned = interner.intern(argument, &mut context.meter)?;
                *argument = interner.value(interned);
            }
        }
        let mut replay = Replay { picks: picks.iter(), taken: Vec::new() };
        self.machine.enter(rule.body, first, tail);
        self.machine.bind(rule, &mut replay, context)?;
        context.meter.step(1, 16 + rule.cost)?;

        let wants_exchange = on_top.as_ref() != Some(&replay.taken) && self.wants_step();
        let Some(caller) = caller else {
            self.count += 1;
            self.last_rule = rule.source.clone().or(self.last_rule.take());
            return Ok(());
        };
        let around_call = |mut machine: Machine, context: &mut Context| {
            let call = machine.read_call(id, context)?.marked();
            machine.values.push(call);
            machine.read_back(context)
        };
        let mut arranged = caller.clone();
        if on_top.as_ref() != Some(&replay.taken) {
            self.arrange(rule, &replay.taken, &mut arranged.values[first..]);
        }
        let redex = around_call(arranged, context)?;
        if wants_exchange {
            let before = around_call(caller, context)?;
            self.record(Reason::Exchange, before, redex.clone());
        }
        self.last_rule = rule.source.clone().or(self.last_rule.take());
        if self.wants_step() {
            let substitution = self.substitution(rule, context)?;
            let reason = match &rule.source {
                Some(source) => Reason::Rule(source.clone(), substitution),
                None => Reason::CopyExpansion(substitution),
            };
            let after = self.machine.clone().read_back_marking(END_OF_BLOCK, context)?;
            self.record(reason, redex, after);
        }
        Ok(())
    }

    /// Writes each matched argument as the pattern has it: what was taken, on top of the rest.
    fn arrange(&self, rule: &CompiledRule, mut taken: &[Condition], arguments: &mut [Value]) {
        for &ArgumentPattern { argument, .. } in &rule.patterns {
            arguments[argument] =
                self.machine.values[self.machine.frame.values as usize + argument].clone();
        }
        for take in rule.takes.iter().rev() {
            let count = if take.constructor == ConstructorKind::Ann { 2 } else { 1 };
            let (earlier, own) = taken.split_at(taken.len() - count);
            taken = earlier;
            let argument = &mut arguments[take.argument];
            *argument = stack_on(std::mem::take(argument), (take.constructor, own));
        }
    }

    fn substitution(
        &self,
        rule: &CompiledRule,
        context: &mut Context,
    ) -> Budgeted<Vec<(Name, Value)>> {
        let Machine { values, conditions, frame, .. } = &self.machine;
        let mut bound = conditions[frame.conditions as usize..].to_vec();
        if rule.alignment == Alignment::Invisible {
            align_together(&mut bound, context.code.limit);
        }
        let bindings = rule.variables.iter().map(|&(name, slot)| {
            let value = match slot {
                Slot::Condition(index) => Value::Condition(Box::new(bound[index].clone())),
                Slot::Number(index) => {
                    unevaluated(values[frame.values as usize + index].clone(), context)?
                }
            };
            Ok((name, value))
        });
        bindings.collect()
    }
}

fn is_only_a_term(number: &Number) -> bool {
    number.is_bare_tail() && matches!(number.tail, Tail::Open(_))
}

fn is_selection(value: &Value) -> bool {
    value.as_number().is_some_and(is_only_a_term)
        && matches!(value.open_tail(), Some(OpenTerm::Selection(..)))
}

/// A constructor on top of a number, printed in that order.
fn stack_on(below: Value, (constructor, conditions): (ConstructorKind, &[Condition])) -> Value {
    if constructor == ConstructorKind::Zero {
        return below;
    }
    let mut number = Number::new(Tail::Open(Rc::new(OpenTerm::Below(Operands::one(below)))));
    match conditions {
        [plus, minus] => number.push_ann(plus.clone(), minus.clone()),
        _ => number.push_suc(conditions[0].clone()),
    }
    Value::Number(number)
}

/// The conditions that the rule would take if the printed arguments fit it as they stand.
fn shown_on_top(rule: &CompiledRule, arguments: &[Value]) -> Option<Vec<Condition>> {
    let mut conditions = Vec::new();
    for takes in rule.takes.chunk_by(|a, b| a.argument == b.argument) {
        let shown = top_conditions(arguments[takes[0].argument].as_number()?, takes.len());
        for (take, shown) in takes.iter().zip(shown) {
            if (take.constructor == ConstructorKind::Ann) != (shown.len() == 2) {
                return None;
            }
            conditions.extend(shown);
        }
    }
    Some(conditions)
}

/// The inverse pairs that `before` has and `after` has not, and whether each was one `ann`.
fn dropped_pairs(
    before: &Number,
    after: &Number,
    context: &mut Context,
) -> Budgeted<(Vec<[Condition; 2]>, bool)> {
    let mut kept = rustc_hash::FxHashMap::<(Role, Condition), usize>::default();
    after.conditions().for_each(|member| *kept.entry(member).or_default() += 1);
    context.meter.spend(8 * kept.len())?;
    let mut is_gone = |member: &(Role, Condition)| {
        kept.get_mut(member).filter(|count| **count > 0).map(|count| *count -= 1).is_none()
    };
    let (mut plus, mut minus) = (Vec::new(), Vec::new());
    for (place, member) in before.conditions().enumerate().filter(|(_, member)| is_gone(member)) {
        if member.0 == Role::Plus { &mut plus } else { &mut minus }.push((place, member.1));
    }
    let (mut pairs, mut were_anns) = (Vec::new(), true);
    minus.reverse();
    for (place, plus) in plus {
        let partner = minus.iter().rposition(|(_, minus)| are_inverse(&plus, minus));
        context.meter.spend(1 + minus.len() - partner.unwrap_or(0))?;
        let Some((minus_place, minus)) = partner.map(|index| minus.remove(index)) else { continue };
        were_anns &= minus_place == place + 1;
        pairs.push([plus, minus]);
    }
    Ok((pairs, were_anns))
}
