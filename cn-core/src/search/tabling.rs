//! The tables of a search: expanding calls, and passing answers to the ways that wait for them.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::derivations::{Choice, Derivations, Origin, ROOT, TableId};
use super::interner::{Interned, Interner};
use super::odometer::Odometer;
use super::shortcuts::{first_to_take, only_carried};
use super::symmetry::{Renaming, representative};
use crate::budget::Interrupted;
use crate::compile::{FunctionId, RETURN};
use crate::machine::{Context, Machine, Pause};
use crate::meter;
use crate::meter::Budgeted;
use crate::number::{BlockId, Number};
use crate::program::ConstructorKind;

/// A search that ends with fewer tables is quicker without looking for symmetry.
const TABLES_WORTH_SYMMETRY: usize = 8;

/// In one round, a waiting way gets at least this many of the answers that it has not had.
const FEWEST_PASSED_ON: usize = 256;

const BYTES_PER_STATE: usize = 40;
const BYTES_PER_CONSUMER: usize = 100;

/// One call, or at the root the whole term.
#[derive(Default)]
struct Table {
    answers: Vec<Interned>,
    known: FxHashSet<Interned>,
    consumers: Vec<Consumer>,
    is_queued: bool,
}

/// A way of the table `target` that waits for the answers of another table.
struct Consumer {
    target: TableId,
    /// How many answers it has had.
    fed: usize,
    /// From the table's symbols to those of the consumer's call.
    renaming: Option<Renaming>,
    rest: Rest,
    origin: Origin,
}

/// What is left to do with an answer.
#[derive(Clone)]
enum Rest {
    Nothing,
    /// Put the constructors of this number on top.
    Constructors(Interned),
    Resume(Box<Machine>),
}

pub(crate) struct Search {
    pub(super) block: BlockId,
    /// Whether it does without symmetry, and carries constructors out of a call one by one.
    pub(super) keeps_calls: bool,
    tables: Vec<Table>,
    goals: indexmap::IndexSet<Interned, rustc_hash::FxBuildHasher>,
    expanded: usize,
    /// Tables with answers that some consumer has not had. Later tables come first. They tend to be
    /// the callees, so most tables are complete by the time that their answers are passed on.
    fresh: BinaryHeap<TableId>,
    /// The tail calls since the last expansion, so that equal ones wait only once. Each has its
    /// held constructors and the calling table.
    tail_calls: FxHashSet<(Interned, Option<Interned>, TableId)>,
    round: u32,
    states: usize,
    bytes: usize,
    /// Present if a way is to be replayed afterwards.
    pub derivations: Option<Derivations>,
}

impl Drop for Search {
    fn drop(&mut self) {
        meter::release(self.bytes);
    }
}

impl Search {
    pub(crate) fn new(block: BlockId, derivations: Option<Derivations>) -> Self {
        Self {
            block,
            keeps_calls: false,
            tables: vec![Table::default()],
            goals: Default::default(),
            expanded: 0,
            fresh: BinaryHeap::new(),
            tail_calls: FxHashSet::default(),
            round: 0,
            states: 0,
            bytes: 0,
            derivations,
        }
    }

    /// The ends of the ways so far, not yet in normal form.
    pub(crate) fn ends(&self) -> &[Interned] {
        &self.tables[ROOT as usize].answers
    }

    /// The memory that the tables take. It grows with each call and each answer.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// How many calls and answers it has met.
    pub(super) fn states(&self) -> usize {
        self.states
    }

    pub(super) fn table_count(&self) -> TableId {
        self.tables.len() as TableId
    }

    /// The call of any table but the root.
    pub(super) fn goal(&self, table: TableId) -> Interned {
        self.goals[table as usize - 1]
    }

    /// For each way that waits at `table`, the table whose way it is.
    pub(super) fn callers(&self, table: TableId) -> impl Iterator<Item = TableId> {
        self.tables[table as usize].consumers.iter().map(|consumer| consumer.target)
    }

    /// A way that is to be replayed must go through its own calls, one by one and not renamed.
    fn may_replace_calls(&self) -> bool {
        self.derivations.is_none() && !self.keeps_calls
    }

    pub(super) fn is_complete(&self) -> bool {
        self.expanded == self.tables.len() && self.fresh.is_empty()
    }

    /// Expands some calls and passes some answers on. Doing both in turn finds the results that
    /// lie beside an endless way.
    pub(super) fn advance(
        &mut self,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<()> {
        let share = 32usize << self.round.min(13);
        self.round += 1;
        let mut machine = Machine::default();
        for _ in 0..share {
            if self.expanded == self.tables.len() {
                break;
            }
            self.expanded += 1;
            self.expand(self.expanded as TableId - 1, &mut machine, interner, context)?;
        }
        // Each table has one turn, so that one which feeds itself for ever holds up no other.
        let (mut last, mut later) = (TableId::MAX, Vec::new());
        while let Some(table) = self.fresh.pop() {
            if table < last {
                last = table;
                self.feed_consumers(table, share.max(FEWEST_PASSED_ON), interner, context)?;
            } else {
                later.push(table);
            }
        }
        self.fresh.extend(later);
        Ok(())
    }

    fn choice(&mut self, choice: impl FnOnce() -> Choice) -> Origin {
        self.derivations
            .as_mut()
            .map_or(Origin::default(), |derivations| derivations.begin(choice()))
    }

    fn expand(
        &mut self,
        table: TableId,
        machine: &mut Machine,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<()> {
        self.tail_calls.clear();
        if table == ROOT {
            return self.proceed(
                &mut Machine::at(self.block),
                table,
                Origin::default(),
                interner,
                context,
            );
        }
        let (id, arguments) = interner.call_of(self.goal(table));
        let function = context.code.function(id);
        let start = |machine: &mut Machine, block: BlockId| {
            machine.clear();
            machine.values.extend_from_slice(&arguments);
            machine.frame.next = block.0;
        };

        if self.may_replace_calls()
            && let Some(argument) = only_carried(function, &arguments)
        {
            start(machine, RETURN);
            let steps = machine.carry(argument, ConstructorKind::Suc)
                + machine.carry(argument, ConstructorKind::Ann);
            context.meter.step(steps, 8)?;
            return self.wait(machine, (id, true), table, Origin::default(), interner, context);
        }
        let (direct, wanted) =
            (context.simplifier.direct, first_to_take(function, &arguments).unwrap_or_default());
        for (index, rule) in function.rules.iter().enumerate() {
            let can_match = if direct { rule.fits(&arguments) } else { rule.may_fit(&arguments) };
            if !can_match {
                continue;
            }
            let mut odometer = Odometer::taking(&wanted);
            loop {
                start(machine, rule.body);
                context.meter.step(1, 8 + rule.cost)?;
                if machine.bind(rule, &mut odometer, context)? && odometer.is_wanted() {
                    let origin = self.choice(|| Choice::Rule { index, picks: odometer.choices() });
                    self.proceed(machine, table, origin, interner, context)?;
                }
                if !odometer.turn() {
                    break;
                }
            }
        }

        start(machine, RETURN);
        machine.values.iter_mut().try_for_each(|it| context.drop_inverse_pairs(it))?;
        if !function.rules.iter().any(|rule| rule.fits(&machine.values)) {
            machine.get_stuck(id, context)?;
            let origin = self.choice(|| Choice::Stuck);
            self.proceed(machine, table, origin, interner, context)?;
        }
        Ok(())
    }

    /// Runs a way of the table `target` to its end or to its next call.
    fn proceed(
        &mut self,
        machine: &mut Machine,
        target: TableId,
        origin: Origin,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<()> {
        match machine.run(context)? {
            Pause::Done(value) => {
                let answer = interner.intern(&value, &mut context.meter)?;
                self.add_answer(target, answer, origin, context)
            }
            Pause::Call { function, tail } => {
                self.wait(machine, (function, tail), target, origin, interner, context)
            }
        }
    }

    fn wait(
        &mut self,
        machine: &mut Machine,
        (function, tail): (FunctionId, bool),
        target: TableId,
        origin: Origin,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<()> {
        let first = machine.values.len() - context.code.function(function).arity;
        let goal = interner.goal(function, &machine.values[first..], &mut context.meter)?;
        machine.values.truncate(first);
        let rest = if tail && machine.callers.is_empty() {
            let constructors = held_constructors(machine, interner, context)?;
            if !self.tail_calls.insert((goal, constructors, target)) {
                return Ok(());
            }
            constructors.map_or(Rest::Nothing, Rest::Constructors)
        } else {
            Rest::Resume(Box::new(machine.clone()))
        };
        let (goal, renaming) =
            if self.may_replace_calls() && self.tables.len() > TABLES_WORTH_SYMMETRY {
                representative(goal, &context.code.written, interner, &mut context.meter)?
            } else {
                (goal, None)
            };
        let (index, is_new) = self.goals.insert_full(goal);
        let callee = index as TableId + 1;
        if is_new {
            self.tables.push(Table::default());
            self.count_state(size_of::<Table>(), context)?;
        }
        self.charge(BYTES_PER_CONSUMER);
        let consumer = Consumer { target, fed: 0, renaming, rest, origin };
        self.tables[callee as usize].consumers.push(consumer);
        if !self.tables[callee as usize].answers.is_empty() {
            self.queue(callee);
        }
        Ok(())
    }

    fn charge(&mut self, bytes: usize) {
        self.bytes += bytes;
        meter::allocate(bytes);
    }

    fn count_state(&mut self, bytes: usize, context: &Context) -> Budgeted<()> {
        self.charge(BYTES_PER_STATE + bytes);
        meter::work(12);
        self.states += 1;
        let states = context.meter.budget.states;
        if self.states > states { Err(Interrupted::States { states }) } else { Ok(()) }
    }

    fn queue(&mut self, table: TableId) {
        if !std::mem::replace(&mut self.tables[table as usize].is_queued, true) {
            self.fresh.push(table);
        }
    }

    #[inline]
    fn add_answer(
        &mut self,
        target: TableId,
        answer: Interned,
        origin: Origin,
        context: &Context,
    ) -> Budgeted<()> {
        if let Some(derivations) = &mut self.derivations {
            derivations.record(target, answer, origin);
        }
        let table = &mut self.tables[target as usize];
        if !table.known.insert(answer) {
            return Ok(());
        }
        table.answers.push(answer);
        self.queue(target);
        self.count_state(0, context)
    }

    /// Passes at most `share` answers to each way. If a callee had to pass on all of them first, a
    /// search with very many results would run out before one came to the root.
    fn feed_consumers(
        &mut self,
        source: TableId,
        share: usize,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<()> {
        let table = &mut self.tables[source as usize];
        table.is_queued = false;
        let (answers, consumers) = (table.answers.len(), table.consumers.len());
        context.meter.spend(consumers)?;
        for index in 0..consumers {
            let consumer = &mut self.tables[source as usize].consumers[index];
            let fed =
                if consumer.target == ROOT { answers } else { answers.min(consumer.fed + share) };
            let unfed = std::mem::replace(&mut consumer.fed, fed)..fed;
            if unfed.is_empty() {
                continue;
            }
            let (target, rest, origin) = (consumer.target, consumer.rest.clone(), consumer.origin);
            let mut renamer = consumer.renaming.as_ref().map(Renaming::renamer);
            if fed < answers {
                self.queue(source);
            }
            for place in unfed {
                let mut answer = self.tables[source as usize].answers[place];
                if let Some(renamer) = &mut renamer {
                    answer = interner.mapped(answer, renamer, &mut context.meter)?;
                }
                let origin = self
                    .derivations
                    .as_mut()
                    .map_or(origin, |it| it.extend(origin, source, answer));
                context.meter.spend(2)?;
                match &rest {
                    Rest::Nothing => self.add_answer(target, answer, origin, context)?,
                    Rest::Constructors(upper) => {
                        self.add_answer(target, interner.stacked(*upper, answer), origin, context)?
                    }
                    Rest::Resume(waiting) => {
                        let mut machine = (**waiting).clone();
                        machine.values.push(interner.value(answer));
                        context.meter.spend(24)?;
                        self.proceed(&mut machine, target, origin, interner, context)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The constructors that wait for a tail call.
fn held_constructors(
    machine: &mut Machine,
    interner: &mut Interner,
    context: &mut Context,
) -> Budgeted<Option<Interned>> {
    if machine.held.is_empty() {
        return Ok(None);
    }
    let mut number = Number::only_constructors();
    machine.release_held(&mut number)?;
    interner.intern_number(&number, &mut context.meter).map(Some)
}
