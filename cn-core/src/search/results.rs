//! The results of a search, counted by normal form.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::derivations::Derivations;
use super::interner::{Interned, Interner};
use super::sampling::Samples;
use super::tabling::Search;
use crate::budget::Interrupted;
use crate::machine::{Context, one_result};
use crate::meter::Budgeted;
use crate::number::BlockId;

/// Normal forms, each with the end of the first way that came to it.
pub(crate) type Ends = IndexMap<Interned, Interned, FxBuildHasher>;

pub(crate) struct Results {
    pub search: Search,
    pub results: Ends,
    /// The ends that hold a call to which no rule applies.
    pub stuck: Ends,
    /// Why the search stopped early. `None` if it is complete, or if the caller had seen enough.
    pub interrupted: Option<Interrupted>,
    /// How many of the search's ends are in those two maps.
    sorted: usize,
}

impl Results {
    pub(crate) fn all(block: BlockId, interner: &mut Interner, context: &mut Context) -> Self {
        Self::until(block, None, |_| false, interner, context)
    }

    pub(crate) fn until(
        block: BlockId,
        derivations: Option<Derivations>,
        enough: impl Fn(&Self) -> bool,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Self {
        Self::of(Search::new(block, derivations), enough, interner, context)
    }

    /// A slower search, whose tables have a cycle just if some way meets a call inside itself.
    pub(crate) fn keeping_calls(
        block: BlockId,
        enough: impl Fn(&Self) -> bool,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Self {
        let mut search = Search::new(block, None);
        search.keeps_calls = true;
        Self::of(search, enough, interner, context)
    }

    fn of(
        search: Search,
        enough: impl Fn(&Self) -> bool,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Self {
        // A way that is to be replayed must come from the tables.
        let mut samples = search.derivations.is_none().then(|| Samples::of(search.block));
        let mut found = Self {
            search,
            results: Ends::default(),
            stuck: Ends::default(),
            interrupted: None,
            sorted: 0,
        };
        while !found.search.is_complete() && found.interrupted.is_none() && !enough(&found) {
            let advanced = match samples.as_mut().filter(|it| it.are_due()) {
                Some(samples) => found.add_samples(samples, interner, context),
                None => found.search.advance(interner, context),
            };
            found.interrupted =
                advanced.and_then(|()| found.sort_new_ends(interner, context)).err();
        }
        match found.interrupted {
            Some(reason) => found.save_what_is_left(reason, samples, interner, context),
            None if found.search.is_complete() && found.search.ends().is_empty() => {
                found.interrupted = Some(Interrupted::Endless)
            }
            // Where a member has two partners, it matters when pairs are dropped. The one result
            // drops them early, and the search late.
            None if context.simplifier.rival_partners.is_some() && samples.is_some() => {
                found.interrupted = found.add_one_result(interner, context).err()
            }
            None => {}
        }
        found
    }

    /// Keeps the ends that the last round has reached, and looks for a few more.
    fn save_what_is_left(
        &mut self,
        reason: Interrupted,
        samples: Option<Samples>,
        interner: &mut Interner,
        context: &mut Context,
    ) {
        let units = context.meter.budget.work;
        if matches!(reason, Interrupted::Effort { .. }) {
            let states = self.search.states();
            self.interrupted = Some(Interrupted::SearchEffort { units, states });
        }
        if matches!(reason, Interrupted::Cancelled | Interrupted::Steps { .. }) {
            return;
        }
        let own = context.meter.fresh(units / 4);
        let spent = std::mem::replace(&mut context.meter, own);
        let saved = self.sort_new_ends(interner, context).and_then(|()| match samples {
            Some(mut samples) => self.add_samples(&mut samples, interner, context),
            None => Ok(()),
        });
        context.meter = spent;
        if saved == Err(Interrupted::Cancelled) {
            self.interrupted = saved.err();
        }
    }

    fn add_samples(
        &mut self,
        samples: &mut Samples,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<()> {
        let ends = samples.take(interner, context)?;
        ends.into_iter().try_for_each(|end| self.sort_end(end, interner, context))
    }

    fn add_one_result(&mut self, interner: &mut Interner, context: &mut Context) -> Budgeted<()> {
        let result = one_result(self.search.block, context)?;
        if result.is_free_of_calls() {
            let result = interner.intern(&result, &mut context.meter)?;
            self.results.entry(result).or_insert(result);
        }
        Ok(())
    }

    /// The first of these results that is not among `others`.
    pub(crate) fn first_missing_from(&self, others: &Self) -> Option<Interned> {
        self.results.keys().copied().find(|result| !others.results.contains_key(result))
    }

    /// Fails unless the search went to its end.
    pub(crate) fn complete(self) -> Budgeted<Self> {
        self.interrupted.map_or(Ok(self), Err)
    }

    fn sort_new_ends(&mut self, interner: &mut Interner, context: &mut Context) -> Budgeted<()> {
        while let Some(&end) = self.search.ends().get(self.sorted) {
            self.sort_end(end, interner, context)?;
            self.sorted += 1;
        }
        Ok(())
    }

    fn sort_end(
        &mut self,
        end: Interned,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<()> {
        let direct = context.simplifier.direct;
        if !direct && interner.plain_number(end).is_some() {
            self.results.entry(end).or_insert(end);
            return Ok(());
        }
        let mut value = interner.value(end);
        if direct {
            value.normalize(&mut context.meter)?;
        } else {
            context.drop_inverse_pairs(&mut value)?;
        }
        let ends = if value.is_free_of_calls() { &mut self.results } else { &mut self.stuck };
        ends.entry(interner.intern(&value, &mut context.meter)?).or_insert(end);
        Ok(())
    }
}
