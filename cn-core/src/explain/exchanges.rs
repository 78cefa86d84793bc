//! The steps that rearrange the constructors of a number, and those that drop inverse pairs.
//!
//! Each exchange law speaks of neighbours. To drop the pair in `(A, B^1 ann)(B^0 suc)z`, the second
//! law puts the suc on top, and the fifth gives `(A suc)(B^0, B^1 ann)z`.

use cn_kernel as kernel;
use cn_kernel::{Constructor, Exchange, Law, Letter, Operator, Tail, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions::Plan;
use super::draft::{Draft, Proposal, Written};
use super::step::{Mark, below, term_at_mut};
use crate::algebra::Condition;
use crate::budget::Interrupted;
use crate::meter::Budgeted;
use crate::number::inverse_pairs;

/// A constructor, with the numbers of its members.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot {
    pub plus: usize,
    pub minus: Option<usize>,
}

impl Slot {
    pub(super) fn is_ann(&self) -> bool {
        self.minus.is_some()
    }
}

/// The sucs and anns of one term. Its members are numbered, since some may be equal.
pub(super) struct Arrangement {
    path: Vec<usize>,
    written: Vec<kernel::Condition>,
    /// The same members, as the machine holds them.
    pub members: Vec<Condition>,
    /// From the top.
    pub slots: Vec<Slot>,
}

impl Arrangement {
    /// The term's conditions must be in normal form.
    pub(super) fn at(path: &[usize], draft: &Draft) -> Self {
        let mut written = Vec::new();
        let mut number = |condition: &kernel::Condition| {
            written.push(condition.clone());
            written.len() - 1
        };
        let slots = draft.at(path).constructors.iter();
        let slots =
            slots.map(|it| Slot { plus: number(it.plus()), minus: it.minus().map(&mut number) });
        let slots = slots.collect();
        let members = written.iter().map(Condition::of_plain).collect();
        Self { path: path.to_vec(), written, members, slots }
    }

    fn exchange(&mut self, law: Exchange, slots: Vec<Slot>, draft: &mut Draft) -> Written {
        if slots == self.slots {
            return Ok(());
        }
        let member = |number: usize| self.written[number].clone();
        let constructors = slots.iter().map(|slot| match slot.minus {
            Some(minus) => Constructor::Ann(member(slot.plus), member(minus)),
            None => Constructor::Suc(member(slot.plus)),
        });
        let mut after = draft.next_term();
        term_at_mut(&mut after, &self.path).constructors = constructors.collect();
        self.slots = slots;
        draft.by_law(Law::Exchange(law), after)
    }

    /// Goes to any other arrangement of the same members.
    pub(super) fn move_to(&mut self, goal: &[Slot], draft: &mut Draft) -> Written {
        let of_plus: FxHashMap<usize, Slot> = goal.iter().map(|it| (it.plus, *it)).collect();
        self.trade(|slot| of_plus[&slot.plus].is_ann() != slot.is_ann(), draft)?;
        let of_kind = |anns: bool| goal.iter().filter(move |it| it.is_ann() == anns).copied();
        self.permute(Exchange::Sucs, of_kind(false).collect(), draft)?;
        let seconds: FxHashMap<_, _> = self.slots.iter().map(|it| (it.plus, it.minus)).collect();
        let by_firsts = of_kind(true).map(|it| Slot { minus: seconds[&it.plus], ..it });
        self.permute(Exchange::Anns, by_firsts.collect(), draft)?;
        self.permute(Exchange::SecondConditions, of_kind(true).collect(), draft)?;
        self.exchange(Exchange::AnnAndSuc, goal.to_vec(), draft)
    }

    /// The first chosen suc and the first chosen ann swap their first conditions, and so on.
    fn trade(&mut self, is_chosen: impl Fn(&Slot) -> bool, draft: &mut Draft) -> Written {
        let chosen = |anns: bool| {
            let places = self.slots.iter().enumerate();
            Vec::from_iter(
                places.filter(|it| it.1.is_ann() == anns && is_chosen(it.1)).map(|it| it.0),
            )
        };
        let (sucs, anns) = (chosen(false), chosen(true));
        // Each slot waits for the first chosen one of its kind that is not above it.
        let mut places = Vec::from_iter(0..self.slots.len());
        places.sort_by_key(|&place| {
            let is_ann = self.slots[place].is_ann();
            let own = if is_ann { &anns } else { &sucs };
            let turn = own.partition_point(|&it| it < place);
            if own.get(turn) == Some(&place) { (turn, 1 + u8::from(is_ann)) } else { (turn, 0) }
        });
        let mut slots: Vec<Slot> = places.iter().map(|&place| self.slots[place]).collect();
        let traded = slots.iter().enumerate().filter(|it| !it.1.is_ann() && is_chosen(it.1));
        let traded: Vec<usize> = traded.map(|it| it.0).collect();
        self.exchange(Exchange::AnnAndSuc, slots.clone(), draft)?;
        for place in traded {
            (slots[place].plus, slots[place + 1].plus) = (slots[place + 1].plus, slots[place].plus);
        }
        self.exchange(Exchange::FirstConditions, slots, draft)
    }

    /// Gives the sucs, or the anns, a new order by `law`. If the other kind stands in the way, it
    /// is first moved aside.
    fn permute(&mut self, law: Exchange, new: Vec<Slot>, draft: &mut Draft) -> Written {
        let filled = |slots: &[Slot]| -> Vec<Slot> {
            let mut new = new.iter();
            let is_replaced = |slot: &Slot| slot.is_ann() != (law == Exchange::Sucs);
            slots
                .iter()
                .map(|old| *is_replaced(old).then(|| new.next()).flatten().unwrap_or(old))
                .collect()
        };
        let runs = |slots: &[Slot]| -> Vec<FxHashSet<usize>> {
            let runs = slots.chunk_by(|a, b| a.is_ann() == b.is_ann());
            runs.map(|run| run.iter().map(|it| it.minus.unwrap_or(it.plus)).collect()).collect()
        };
        if runs(&filled(&self.slots)) != runs(&self.slots) {
            let mut apart = self.slots.clone();
            apart.sort_by_key(|slot| slot.is_ann() != self.slots[0].is_ann());
            self.exchange(Exchange::AnnAndSuc, apart, draft)?;
        }
        self.exchange(law, filled(&self.slots), draft)
    }

    /// The slots that spell these constructors, if they have the same members.
    fn slots_like(&self, constructors: &[Constructor]) -> Option<Vec<Slot>> {
        let mut unused = FxHashMap::<(bool, &Condition), Vec<usize>>::default();
        for slot in self.slots.iter().rev() {
            for (is_minus, number) in [(false, Some(slot.plus)), (true, slot.minus)] {
                let Some(number) = number else { continue };
                unused.entry((is_minus, &self.members[number])).or_default().push(number);
            }
        }
        let wanted: Vec<_> = constructors
            .iter()
            .map(|it| (Condition::of_plain(it.plus()), it.minus().map(Condition::of_plain)))
            .collect();
        let slots = wanted.iter().map(|(plus, minus)| {
            let plus = unused.get_mut(&(false, plus))?.pop()?;
            let Some(minus) = minus else { return Some(Slot { plus, minus: None }) };
            Some(Slot { plus, minus: Some(unused.get_mut(&(true, minus))?.pop()?) })
        });
        slots.collect::<Option<_>>().filter(|_| unused.values().all(Vec::is_empty))
    }

    /// For each member of plus that is dropped, its partner. The `spared` members stay.
    pub(super) fn pairs(
        &self,
        spared: &[usize],
        draft: &mut Draft,
    ) -> Budgeted<FxHashMap<usize, usize>> {
        // The machine has the sucs before the anns, which decides among equal members.
        let mut slots = self.slots.clone();
        slots.sort_by_key(Slot::is_ann);
        let mut plus: Vec<usize> = slots.iter().map(|it| it.plus).collect();
        let mut minus: Vec<usize> = slots.iter().filter_map(|it| it.minus).collect();
        [&mut plus, &mut minus].into_iter().for_each(|it| it.retain(|it| !spared.contains(it)));
        let pools =
            [&plus, &minus].map(|it| Vec::from_iter(it.iter().map(|&it| self.members[it].clone())));
        let context = &mut *draft.context;
        let pairs =
            inverse_pairs([&pools[0], &pools[1]], &mut context.simplifier, &mut context.meter)?;
        Ok(pairs.into_iter().map(|(a, b)| (plus[a], minus[b])).collect())
    }

    /// Brings each pair onto one ann, and drops those anns.
    pub(super) fn drop_inverse_pairs(mut self, spared: &[usize], draft: &mut Draft) -> Written {
        let partners = self.pairs(spared, draft)?;
        if partners.is_empty() {
            return Ok(());
        }
        let is_dropped = |slot: &Slot| partners.contains_key(&slot.plus);
        let dropped_minus: FxHashSet<usize> = partners.values().copied().collect();
        let loses_minus = |slot: &Slot| slot.minus.is_some_and(|it| dropped_minus.contains(&it));

        let sucs = self.slots.iter().filter(|it| !it.is_ann() && is_dropped(it));
        let anns = self.slots.iter().filter(|it| loses_minus(it) && !is_dropped(it));
        let chosen: FxHashSet<usize> = sucs.zip(anns).flat_map(|(a, b)| [a.plus, b.plus]).collect();
        self.trade(|slot| chosen.contains(&slot.plus), draft)?;

        let anns = self.slots.iter().filter(|it| it.is_ann());
        let mut displaced = anns.clone().filter(|it| is_dropped(it) && !loses_minus(it));
        let paired = anns.map(|slot| match partners.get(&slot.plus) {
            Some(&partner) => Slot { minus: Some(partner), ..*slot },
            None if loses_minus(slot) => {
                Slot { minus: displaced.next().and_then(|it| it.minus), ..*slot }
            }
            None => *slot,
        });
        self.permute(Exchange::SecondConditions, paired.collect(), draft)?;

        let places = (0..self.slots.len()).filter(|&place| is_dropped(&self.slots[place]));
        self.drop_anns(&places.collect(), draft)
    }

    fn drop_anns(&self, places: &std::collections::BTreeSet<usize>, draft: &mut Draft) -> Written {
        // `A B^- = I` only if both stand at one depth.
        let (limit, mut plans) = (draft.limit(), Vec::new());
        for (place, slot) in self.slots.iter().enumerate() {
            let members = [slot.plus].into_iter().chain(slot.minus);
            let depth = members.clone().map(|it| self.members[it].brackets_needed(limit)).max();
            plans.extend(members.map(|it| match depth {
                Some(depth) if places.contains(&place) => {
                    Plan::wrapping(&self.written[it], depth, limit)
                }
                _ => Plan::default(),
            }));
        }
        draft.follow(vec![(self.path.clone(), plans)])?;

        let mut proposal = Proposal::from(draft.next_term());
        let number = term_at_mut(&mut proposal.after, &self.path);
        for (place, constructor) in std::mem::take(&mut number.constructors).into_iter().enumerate()
        {
            match constructor {
                Constructor::Ann(plus, minus) if places.contains(&place) => {
                    let product =
                        kernel::Condition::product([plus, minus.raised(&[Letter::Inverse])]);
                    proposal.equations.push([product, kernel::Condition::Neutral]);
                }
                kept => number.constructors.push(kept),
            }
        }
        let mark = |places| Mark { path: self.path.clone(), places };
        let redex = places.iter().map(|&place| mark(place..place + 1)).collect();
        proposal.marks = Some([redex, vec![mark(0..number.constructors.len() + 1)]]);
        draft.by_law(Law::InversionSimplification, proposal)
    }
}

impl Draft<'_, '_> {
    /// Drops the inverse pairs of a number, or of each number in a tuple.
    pub(super) fn drop_inverse_pairs(&mut self, path: &[usize]) -> Written {
        let term = self.at(path);
        if self.is_direct() {
            Ok(())
        } else if matches!(term.tail, Tail::Operation(Operator::Tuple, _)) {
            (0..term.operands().len()).try_for_each(|it| self.drop_inverse_pairs(&below(path, it)))
        } else if term.constructors.iter().any(|it| it.minus().is_some()) {
            self.normalize_conditions(path)?;
            Arrangement::at(path, self).drop_inverse_pairs(&[], self)
        } else {
            Ok(())
        }
    }

    /// Writes the term at `path` as `printed` has it, which is the same but for the order of its
    /// constructors and the form of its conditions.
    pub(super) fn arrange_as(&mut self, path: &[usize], printed: &Term) -> Written {
        self.normalize_conditions(path)?;
        if self.at(path).constructors != printed.constructors {
            let mut arrangement = Arrangement::at(path, self);
            let goal = arrangement.slots_like(&printed.constructors).ok_or(Interrupted::Refused)?;
            arrangement.move_to(&goal, self)?;
        }
        if self.at(path).operands().len() != printed.operands().len() {
            return Err(Interrupted::Refused.into());
        }
        let mut operands = printed.operands().iter().enumerate();
        operands.try_for_each(|(index, operand)| self.arrange_as(&below(path, index), operand))
    }
}
