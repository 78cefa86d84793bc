//! Interns values modulo the exchange laws, so that comparing two values is comparing two numbers.
//!
//! Each condition gets an id, and a number is stored as its zero and its two pools, each sorted by
//! id. With the ids `Z` = 0, `A` = 1 and `B` = 2, both `(A suc)(B suc) Z 0` and
//! `(B suc)(A suc) Z 0` are the cells `[CLOSED, 0, 2, 1, 2]`: the tag, the zero, the size of plus,
//! and its members. Equal cells are stored once, and an [`Interned`] says where.

use std::hash::BuildHasher;
use std::ops::Range;
use std::rc::Rc;

use cn_syntax::{Name, deeper};
use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{Condition, Placed, Word};
use crate::compile::FunctionId;
use crate::meter;
use crate::meter::{Budgeted, Meter, Metered};
use crate::number::{BlockId, Number, OpenTerm, Operands, Tail, Thunk, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Interned(u32);

// An interned term is a list of cells. The first is one of these tags.
/// A number. Followed by its zero, the length of its plus pool, and both pools, each sorted.
const CLOSED: u32 = 0;
/// The same, with an interned term in place of the zero's condition.
const OPEN: u32 = 1;
const TUPLE: u32 = 2;
/// Then the condition and its depth.
const CONDITION: u32 = 3;
/// Then the block, the number of values, the values, and the conditions as interned terms.
const THUNK: u32 = 4;
// An open term has one of these tags, two cells for its name, index or exponent, and its operands.
const VARIABLE: u32 = 5;
const CALL: u32 = 6;
const EXPANSION: u32 = 7;
const SELECTION: u32 = 8;
const COPY: u32 = 9;
const BELOW: u32 = 10;
const WHERE: u32 = 11;
const BOUND: u32 = 12;
/// A call that is still to be reduced: the function and the arguments.
const GOAL: u32 = 13;

const BYTES_PER_CONDITION: usize = 80;
const BYTES_PER_TERM: usize = 16;

#[derive(Default)]
pub(crate) struct Interner {
    conditions: IndexSet<Condition, FxBuildHasher>,
    names: IndexSet<Name, FxBuildHasher>,
    binders: IndexSet<Rc<[Name]>, FxBuildHasher>,
    cells: Metered<u32>,
    /// Where each term's cells end.
    ends: Metered<u32>,
    /// Each term with half of its hash, so that growing reads no cells.
    index: HashTable<(Interned, u32)>,
    /// The interned terms under construction, the innermost last.
    scratch: Vec<u32>,
}

impl Drop for Interner {
    fn drop(&mut self) {
        meter::release(
            self.conditions.len() * BYTES_PER_CONDITION + self.ends.len() * BYTES_PER_TERM,
        );
    }
}

fn cells_of<'a>(cells: &'a [u32], ends: &[u32], interned: Interned) -> &'a [u32] {
    let start = interned.0.checked_sub(1).map_or(0, |previous| ends[previous as usize]);
    &cells[start as usize..ends[interned.0 as usize] as usize]
}

fn pools(cells: &[u32]) -> (&[u32], &[u32]) {
    cells[3..].split_at(cells[2] as usize)
}

/// Which cells are conditions, as up to three ranges, and which are interned terms.
fn parts(cells: &[u32]) -> ([Range<usize>; 3], Range<usize>) {
    let end = cells.len();
    let (own, inner) = match cells[0] {
        CLOSED | CONDITION => (1..2, 0..0),
        OPEN => (0..0, 1..2),
        TUPLE => (0..0, 1..end),
        GOAL => (0..0, 2..end),
        _ => (0..0, 3..end),
    };
    if !matches!(cells[0], CLOSED | OPEN) {
        return ([own, 0..0, 0..0], inner);
    }
    let minus = 3 + cells[2] as usize;
    ([own, 3..minus, minus..end], inner)
}

/// What [`Interner::visit`] meets.
pub(crate) enum Part<'a> {
    /// With a hash of its place, which is the same for all members of a pool.
    Condition(&'a Condition, u64),
    ThunkOf(BlockId),
}

/// A change of conditions, which remembers its results by their ids.
pub(crate) struct Mapping<F> {
    change: F,
    known: FxHashMap<u32, u32>,
}

impl<F: Fn(&Condition) -> Condition> Mapping<F> {
    pub(crate) fn new(change: F) -> Self {
        Self { change, known: FxHashMap::default() }
    }
}

impl Interner {
    fn cells(&self, interned: Interned) -> &[u32] {
        cells_of(&self.cells, &self.ends, interned)
    }

    /// Interns the cells of `scratch` from `start` on, and removes them.
    #[inline]
    fn finish(&mut self, start: usize) -> Interned {
        let new = &self.scratch[start..];
        meter::work(2 + new.len() / 4);
        let half = FxBuildHasher.hash_one(new) as u32;
        let spread = |half: u32| u64::from(half) << 32 | u64::from(half);
        let same = |&(interned, hash): &(Interned, u32)| {
            hash == half && cells_of(&self.cells, &self.ends, interned) == new
        };
        let interned =
            self.index.find(spread(half), same).map(|entry| entry.0).unwrap_or_else(|| {
                let interned = Interned(self.ends.len() as u32);
                self.cells.extend_from_slice(new);
                self.ends.push(self.cells.len() as u32);
                self.index.insert_unique(spread(half), (interned, half), |entry| spread(entry.1));
                meter::allocate(BYTES_PER_TERM);
                interned
            });
        self.scratch.truncate(start);
        interned
    }

    fn condition_id(&mut self, condition: Condition) -> u32 {
        let (index, is_new) = self.conditions.insert_full(condition);
        meter::allocate(if is_new { BYTES_PER_CONDITION } else { 0 });
        // A table too large for the processor's caches is slow to look into.
        meter::work(if self.conditions.len() > 1 << 16 { 40 } else { 1 });
        index as u32
    }

    pub(crate) fn condition_count(&self) -> usize {
        self.conditions.len()
    }

    pub(crate) fn condition(&self, id: u32) -> Condition {
        self.conditions[id as usize].clone()
    }

    fn compose(
        &mut self,
        head: &[u32],
        operands: &[Value],
        meter: &mut Meter,
    ) -> Budgeted<Interned> {
        let start = self.scratch.len();
        self.scratch.extend_from_slice(head);
        self.push_interned(operands, meter)?;
        Ok(self.finish(start))
    }

    fn push_interned(&mut self, values: &[Value], meter: &mut Meter) -> Budgeted<()> {
        for value in values {
            let interned = deeper(|| self.intern(value, meter))?;
            self.scratch.push(interned.0);
        }
        Ok(())
    }

    pub(super) fn goal(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
        meter: &mut Meter,
    ) -> Budgeted<Interned> {
        self.compose(&[GOAL, function.0], arguments, meter)
    }

    /// The function and the arguments of a goal.
    pub(super) fn call_of(&self, goal: Interned) -> (FunctionId, Vec<Value>) {
        let cells = self.cells(goal);
        (FunctionId(cells[1]), self.values(&cells[2..]))
    }

    pub(crate) fn intern(&mut self, value: &Value, meter: &mut Meter) -> Budgeted<Interned> {
        match value {
            Value::Number(number) => self.intern_number(number, meter),
            Value::Tuple(components) => self.compose(&[TUPLE], components, meter),
            Value::Moved => self.compose(&[TUPLE], &[], meter),
            Value::Condition(placed) => self.intern_condition(placed, meter),
            Value::Thunk(thunk) => {
                let start = self.scratch.len();
                self.scratch.extend([THUNK, thunk.block.0, thunk.values.len() as u32]);
                self.push_interned(&thunk.values, meter)?;
                for placed in thunk.conditions.iter() {
                    let interned = self.intern_condition(placed, meter)?;
                    self.scratch.push(interned.0);
                }
                Ok(self.finish(start))
            }
        }
    }

    fn intern_condition(&mut self, placed: &Placed, meter: &mut Meter) -> Budgeted<Interned> {
        let id = self.condition_id(placed.condition.clone());
        self.compose(&[CONDITION, id, placed.depth], &[], meter)
    }

    pub(super) fn intern_number(
        &mut self,
        number: &Number,
        meter: &mut Meter,
    ) -> Budgeted<Interned> {
        let (tag, tail) = match &number.tail {
            Tail::Zero(condition) => (CLOSED, self.condition_id(condition.clone())),
            Tail::Open(term) => (OPEN, self.intern_term(term, meter)?.0),
        };
        let (start, anns) = (self.scratch.len(), number.ann_count());
        let plus = number.suc_count() + anns;
        self.scratch.extend([tag, tail, plus as u32]);
        let mut minus = Vec::with_capacity(anns);
        for condition in number.sucs().conditions() {
            meter.spend(1 + condition.leaf_count())?;
            let id = self.condition_id(condition);
            self.scratch.push(id);
        }
        if anns > 0 {
            for (index, condition) in number.anns().conditions().enumerate() {
                meter.spend(1 + condition.leaf_count())?;
                let id = self.condition_id(condition);
                if index % 2 == 0 { &mut self.scratch } else { &mut minus }.push(id);
            }
        }
        self.scratch[start + 3..].sort_unstable();
        minus.sort_unstable();
        self.scratch.extend(minus);
        Ok(self.finish(start))
    }

    fn intern_term(&mut self, term: &OpenTerm, meter: &mut Meter) -> Budgeted<Interned> {
        meter.spend(4)?;
        let head = match term {
            OpenTerm::Variable(name) => [VARIABLE, self.names.insert_full(*name).0 as u32, 0],
            OpenTerm::Call(name, _) => [CALL, self.names.insert_full(*name).0 as u32, 0],
            OpenTerm::Bound(name) => [BOUND, self.names.insert_full(*name).0 as u32, 0],
            OpenTerm::Where(names, _) => {
                [WHERE, self.binders.insert_full(names.clone()).0 as u32, 0]
            }
            OpenTerm::Expansion(_) => [EXPANSION, 0, 0],
            OpenTerm::Selection(index, _) => [SELECTION, *index, 0],
            OpenTerm::Copy(word, _) => [COPY, word.to_bits()[0], word.to_bits()[1]],
            OpenTerm::Below(_) => [BELOW, 0, 0],
        };
        self.compose(&head, term.operands(), meter)
    }

    /// The constructors of the number `upper` on top of the number `lower`.
    #[inline]
    pub(super) fn stacked(&mut self, upper: Interned, lower: Interned) -> Interned {
        let start = self.scratch.len();
        let [upper, lower] =
            [upper, lower].map(|interned| cells_of(&self.cells, &self.ends, interned));
        let ((upper_plus, upper_minus), (lower_plus, lower_minus)) = (pools(upper), pools(lower));
        self.scratch.extend_from_slice(&[lower[0], lower[1], upper[2] + lower[2]]);
        merge(upper_plus, lower_plus, &mut self.scratch);
        merge(upper_minus, lower_minus, &mut self.scratch);
        self.finish(start)
    }

    pub(crate) fn visit(
        &self,
        interned: Interned,
        place: u64,
        meet: &mut impl FnMut(Part),
        meter: &mut Meter,
    ) -> Budgeted<()> {
        let cells = self.cells(interned);
        meter.spend(cells.len())?;
        let (ranges, inner) = parts(cells);
        if cells[0] == THUNK {
            meet(Part::ThunkOf(BlockId(cells[1])));
        }
        for (role, range) in ranges.into_iter().enumerate() {
            let place = FxBuildHasher.hash_one((place, role));
            cells[range]
                .iter()
                .for_each(|&id| meet(Part::Condition(&self.conditions[id as usize], place)));
        }
        inner.into_iter().try_for_each(|index| {
            let place = FxBuildHasher.hash_one((place, 3 + index));
            deeper(|| self.visit(Interned(cells[index]), place, meet, meter))
        })
    }

    /// The term with each of its conditions changed.
    pub(crate) fn mapped(
        &mut self,
        interned: Interned,
        mapping: &mut Mapping<impl Fn(&Condition) -> Condition>,
        meter: &mut Meter,
    ) -> Budgeted<Interned> {
        let (start, cells) = (self.scratch.len(), cells_of(&self.cells, &self.ends, interned));
        meter.spend(2 * cells.len())?;
        let (ranges, inner) = parts(cells);
        self.scratch.extend_from_slice(cells);
        for range in ranges.map(|range| start + range.start..start + range.end) {
            for index in range.clone() {
                let id = self.scratch[index];
                self.scratch[index] = *mapping.known.entry(id).or_insert_with(|| {
                    self.condition_id((mapping.change)(&self.conditions[id as usize]))
                });
            }
            self.scratch[range].sort_unstable();
        }
        for index in inner.map(|index| start + index) {
            let inside = Interned(self.scratch[index]);
            self.scratch[index] = deeper(|| self.mapped(inside, mapping, meter))?.0;
        }
        Ok(self.finish(start))
    }

    /// The ids of the sucs' conditions and of the zero's, if the term has nothing else.
    pub(crate) fn plain_number(&self, interned: Interned) -> Option<(&[u32], u32)> {
        let cells = self.cells(interned);
        (cells[0] == CLOSED && pools(cells).1.is_empty()).then(|| (pools(cells).0, cells[1]))
    }

    pub(crate) fn value(&self, interned: Interned) -> Value {
        let cells = self.cells(interned);
        meter::work(4 + cells.len());
        match cells[0] {
            CLOSED | OPEN => {
                let (plus, minus) = pools(cells);
                let mut number = Number::new(match cells[0] {
                    CLOSED => Tail::Zero(self.condition(cells[1])),
                    _ => Tail::Open(Rc::new(self.term(Interned(cells[1])))),
                });
                let (sucs, anns) = plus.split_at(plus.len() - minus.len());
                number.reserve_sucs(sucs.len());
                sucs.iter().rev().for_each(|&id| number.push_suc(self.condition(id)));
                for (&plus, &minus) in anns.iter().zip(minus).rev() {
                    number.push_ann(self.condition(plus), self.condition(minus));
                }
                Value::Number(number)
            }
            CONDITION => Value::Condition(Box::new(self.placed(interned))),
            THUNK => {
                let (values, conditions) = cells[3..].split_at(cells[2] as usize);
                let conditions: Vec<Placed> =
                    conditions.iter().map(|&id| self.placed(Interned(id))).collect();
                let values = self.values(values).into();
                Value::Thunk(Rc::new(Thunk {
                    block: BlockId(cells[1]),
                    values,
                    conditions: conditions.into(),
                    _charge: Default::default(),
                }))
            }
            _ => Value::tuple(self.values(&cells[1..])),
        }
    }

    fn values(&self, ids: &[u32]) -> Vec<Value> {
        ids.iter().map(|&id| deeper(|| self.value(Interned(id)))).collect()
    }

    fn placed(&self, interned: Interned) -> Placed {
        let cells = self.cells(interned);
        Placed { condition: self.condition(cells[1]), depth: cells[2] }
    }

    fn term(&self, interned: Interned) -> OpenTerm {
        let cells = self.cells(interned);
        let operands = || Operands::from(self.values(&cells[3..]));
        match cells[0] {
            VARIABLE => OpenTerm::Variable(self.names[cells[1] as usize]),
            CALL => OpenTerm::Call(self.names[cells[1] as usize], operands()),
            BOUND => OpenTerm::Bound(self.names[cells[1] as usize]),
            WHERE => OpenTerm::Where(self.binders[cells[1] as usize].clone(), operands()),
            EXPANSION => OpenTerm::Expansion(operands()),
            SELECTION => OpenTerm::Selection(cells[1], operands()),
            COPY => OpenTerm::Copy(Word::from_bits([cells[1], cells[2]]), operands()),
            _ => OpenTerm::Below(operands()),
        }
    }
}

#[inline]
fn merge(few: &[u32], mut many: &[u32], merged: &mut Vec<u32>) {
    for &id in few {
        let (smaller, rest) = many.split_at(many.iter().take_while(|&&other| other < id).count());
        merged.extend_from_slice(smaller);
        merged.push(id);
        many = rest;
    }
    merged.extend_from_slice(many);
}
