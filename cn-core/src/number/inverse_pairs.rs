//! Inversion-simplification: an `A` in plus and a `B` in minus with `A B^- = I` drop out.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Number, Role};
use crate::algebra::{Condition, are_inverse};
use crate::meter;
use crate::meter::{Budgeted, Meter};

/// The keys of every member that a number has ever held. If a new member's key is not among those
/// of the other pool, it has no partner. The set only grows, so numbers made from this one share
/// it.
#[derive(Clone, Default)]
pub(crate) struct Seen(Rc<RefCell<SeenKeys>>);

#[derive(Default)]
struct SeenKeys(FxHashSet<(Role, u64)>);

const BYTES_PER_KEY: usize = 32;

impl Drop for SeenKeys {
    fn drop(&mut self) {
        meter::release(self.0.len() * BYTES_PER_KEY);
    }
}

impl Seen {
    /// Adds the members, and says whether one of them may have a partner.
    fn add(&self, part: &Part) -> bool {
        let seen = &mut self.0.borrow_mut().0;
        let mut may_pair = false;
        for (role, other, members) in
            [(Role::Plus, Role::Minus, &part.plus), (Role::Minus, Role::Plus, &part.minus)]
        {
            for key in members.iter().flat_map(keys) {
                meter::work(4);
                may_pair |= seen.contains(&(other, key));
                meter::allocate(if seen.insert((role, key)) { BYTES_PER_KEY } else { 0 });
            }
        }
        may_pair
    }
}

/// Hashes of which two inverse conditions share at least one. Each is in normal form, so the first
/// law that applies to their product takes one leaf from each. Those two leaves differ only in
/// their last copy letter, which the hash leaves out.
fn keys(condition: &Condition) -> impl Iterator<Item = u64> + '_ {
    let stems = condition.leaves().filter_map(|it| {
        let (stem, ..) = it.leaf.word.last_copy()?;
        Some(FxBuildHasher.hash_one((it.depth, it.leaf.symbol, stem)))
    });
    stems.chain(condition.is_neutral().then_some(0))
}

/// The topmost constructors of a number, from the top. Plus has the sucs and then the anns.
struct Part {
    plus: Vec<Condition>,
    minus: Vec<Condition>,
}

impl Part {
    fn take(number: &mut Number, sucs: usize, anns: usize) -> Self {
        let mut part = Self { plus: number.sucs.pop_many(sucs), minus: Vec::new() };
        if let Some(pool) = number.anns.as_mut().map(|anns| &mut anns.pool) {
            meter::work(2 * anns.min(pool.len()));
            for (plus, minus) in std::iter::from_fn(|| pool.pop().zip(pool.pop())).take(anns) {
                part.plus.push(plus);
                part.minus.push(minus);
            }
        }
        part
    }

    fn put_back(mut self, number: &mut Number) {
        while let Some(plus) = self.plus.pop() {
            match self.minus.pop() {
                Some(minus) => number.push_ann(plus, minus),
                None => number.push_suc(plus),
            }
        }
    }

    /// Each inverse pair, as places in plus and in minus.
    fn pairs(&self, meter: &mut Meter) -> Budgeted<Vec<(usize, usize)>> {
        let mut by_key = FxHashMap::<u64, SmallVec<[u32; 2]>>::default();
        for (index, minus) in self.minus.iter().enumerate() {
            meter.spend(4 * minus.leaf_count())?;
            keys(minus).for_each(|key| by_key.entry(key).or_default().push(index as u32));
        }
        let mut taken = vec![false; self.minus.len()];
        let mut pairs = Vec::new();
        for (index, plus) in self.plus.iter().enumerate() {
            meter.spend(4 * plus.leaf_count())?;
            let mut tried = None;
            for &candidate in keys(plus).filter_map(|key| by_key.get(&key)).flatten() {
                let candidate = candidate as usize;
                meter.spend(1)?;
                let is_new = !taken[candidate] && tried.replace(candidate) != Some(candidate);
                if is_new && are_inverse(plus, &self.minus[candidate]) {
                    taken[candidate] = true;
                    pairs.push((index, candidate));
                    break;
                }
            }
        }
        Ok(pairs)
    }

    /// For each pair, an exchange brings the plus member to the `ann` of the minus member, and that
    /// `ann` goes. So its own first condition takes the place that the plus member had.
    fn drop_pairs(&mut self, meter: &mut Meter) -> Budgeted<()> {
        let pairs = self.pairs(meter)?;
        if pairs.is_empty() {
            return Ok(());
        }
        let sucs = self.plus.len() - self.minus.len();
        let mut place_of: Vec<u32> = (0..self.plus.len() as u32).collect();
        let mut member_at = place_of.clone();
        let mut gone = vec![false; self.plus.len()];
        for (member, ann) in pairs {
            let (from, to) = (place_of[member] as usize, sucs + ann);
            place_of[member_at[to] as usize] = from as u32;
            member_at.swap(from, to);
            self.plus.swap(from, to);
            gone[to] = true;
        }
        for (members, gone) in [(&mut self.plus, &gone[..]), (&mut self.minus, &gone[sucs..])] {
            let mut gone = gone.iter();
            members.retain(|_| gone.next() != Some(&true));
        }
        Ok(())
    }
}

impl Number {
    /// Drops every inverse pair, looking only at the constructors added since the last time.
    #[inline]
    pub(crate) fn drop_inverse_pairs(&mut self, meter: &mut Meter) -> Budgeted<()> {
        match &self.anns {
            Some(anns) if anns.unchecked_sucs + anns.unchecked_anns > 0 => self.check_top(meter),
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn check_top(&mut self, meter: &mut Meter) -> Budgeted<()> {
        /// With fewer older constructors than this, looking at all of them is as quick as [`Seen`].
        const WORTH_AN_INDEX: usize = 32;
        let Some(anns) = &self.anns else { return Ok(()) };
        let (sucs, count, mut seen) = (anns.unchecked_sucs, anns.unchecked_anns, anns.seen.clone());
        let older = (self.suc_count() + self.ann_count()).saturating_sub(sucs + count);

        let mut whole = older < sucs + count;
        if whole {
            seen = None;
        } else {
            let mut top = Part::take(self, sucs, count);
            top.drop_pairs(meter)?;
            whole = match &seen {
                Some(seen) => seen.add(&top),
                None => top.plus.iter().chain(&top.minus).any(|it| keys(it).next().is_some()),
            };
            top.put_back(self);
        }
        if whole {
            let mut all = Part::take(self, usize::MAX, usize::MAX);
            all.drop_pairs(meter)?;
            if seen.is_none() && older >= WORTH_AN_INDEX.max(sucs + count) {
                seen.insert(Seen::default()).add(&all);
            }
            all.put_back(self);
        }
        self.anns.take_if(|anns| anns.pool.len() == 0);
        if let Some(anns) = &mut self.anns {
            (anns.unchecked_sucs, anns.unchecked_anns, anns.seen) = (0, 0, seen);
        }
        Ok(())
    }
}
