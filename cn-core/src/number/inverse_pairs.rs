//! Inversion-simplification: an `A` in plus and a `B` in minus with `A B^- = I` drop out.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Number, Role};
use crate::algebra::{Condition, Simplifier, are_inverse};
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

/// The inverse pairs that are dropped, each as a place in plus and one in minus.
///
/// Where copies clash, a member can have two different partners. Then the members choose in the
/// natural order of conditions, so that their places do not matter, and the simplifier notes it.
pub(crate) fn inverse_pairs(
    pools: [&[Condition]; 2],
    simplifier: &mut Simplifier,
    meter: &mut Meter,
) -> Budgeted<Vec<(usize, usize)>> {
    let found = Pairing::in_order(pools, [|rank| rank; 2], simplifier.may_clash, meter)?;
    let Some(rivals) = found.rivals else { return Ok(found.pairs) };
    simplifier.rival_partners.get_or_insert(rivals);
    let in_natural_order = pools.map(|pool| {
        let mut places = Vec::from_iter(0..pool.len());
        places.sort_by(|&a, &b| pool[a].natural_order(&pool[b]));
        move |rank: usize| places[rank]
    });
    Ok(Pairing::in_order(pools, in_natural_order, false, meter)?.pairs)
}

struct Pairing {
    pairs: Vec<(usize, usize)>,
    /// A member, and two different partners of it.
    rivals: Option<[Condition; 3]>,
}

impl Pairing {
    /// Gives each member of plus, in turn, its first partner that is still free. The two functions
    /// give the place of the first member of each pool, of the second and so on.
    fn in_order(
        [plus, minus]: [&[Condition]; 2],
        [place_in_plus, place_in_minus]: [impl Fn(usize) -> usize; 2],
        looks_for_rivals: bool,
        meter: &mut Meter,
    ) -> Budgeted<Self> {
        let mut by_key = FxHashMap::<u64, SmallVec<[u32; 2]>>::default();
        for (rank, place) in (0..minus.len()).map(&place_in_minus).enumerate() {
            meter.spend(4 * minus[place].leaf_count())?;
            keys(&minus[place]).for_each(|key| by_key.entry(key).or_default().push(rank as u32));
        }
        let mut found = Self { pairs: Vec::new(), rivals: None };
        let mut partner_of_minus = vec![None::<&Condition>; minus.len()];
        for place in (0..plus.len()).map(place_in_plus) {
            let member = &plus[place];
            let candidates = keys(member).filter_map(|key| by_key.get(&key)).flatten();
            let mut ranks: SmallVec<[u32; 4]> = candidates.copied().collect();
            meter.spend(4 * member.leaf_count() + ranks.len())?;
            ranks.sort_unstable();
            ranks.dedup();
            let (mut first_partner, mut is_paired) = (None, false);
            for other in ranks.into_iter().map(|rank| place_in_minus(rank as usize)) {
                let is_wanted = !is_paired && partner_of_minus[other].is_none();
                if !(is_wanted || looks_for_rivals) || !are_inverse(member, &minus[other]) {
                    continue;
                }
                found.note(member, first_partner.get_or_insert(&minus[other]), &minus[other]);
                found.note(&minus[other], partner_of_minus[other].unwrap_or(member), member);
                if is_wanted {
                    (is_paired, partner_of_minus[other]) = (true, Some(member));
                    found.pairs.push((place, other));
                }
            }
        }
        Ok(found)
    }

    fn note(&mut self, member: &Condition, partner: &Condition, other: &Condition) {
        if self.rivals.is_none() && partner != other {
            let is_first = partner.natural_order(other).is_lt();
            let [first, second] = if is_first { [partner, other] } else { [other, partner] };
            self.rivals = Some([member, first, second].map(Condition::clone));
        }
    }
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

    /// For each pair, an exchange brings the plus member to the `ann` of the minus member, and that
    /// `ann` goes. So its own first condition takes the place that the plus member had.
    fn drop_pairs(&mut self, simplifier: &mut Simplifier, meter: &mut Meter) -> Budgeted<()> {
        let pairs = inverse_pairs([&self.plus, &self.minus], simplifier, meter)?;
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
    pub(crate) fn drop_inverse_pairs(
        &mut self,
        simplifier: &mut Simplifier,
        meter: &mut Meter,
    ) -> Budgeted<()> {
        match &self.anns {
            Some(anns) if anns.unchecked_sucs + anns.unchecked_anns > 0 => {
                self.check_top(simplifier, meter)
            }
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn check_top(&mut self, simplifier: &mut Simplifier, meter: &mut Meter) -> Budgeted<()> {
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
            // In a clash, a pair among these may have a rival below, which must have its chance.
            if !simplifier.may_clash {
                top.drop_pairs(simplifier, meter)?;
            }
            whole = match &seen {
                Some(seen) => seen.add(&top),
                None => top.plus.iter().chain(&top.minus).any(|it| keys(it).next().is_some()),
            };
            top.put_back(self);
        }
        if whole {
            let mut all = Part::take(self, usize::MAX, usize::MAX);
            all.drop_pairs(simplifier, meter)?;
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
