//! The results of a search, counted by normal form.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::forms::{Form, Forms};
use super::machine::Context;
use super::search::Search;
use super::ways::Derivations;
use crate::Interrupted;
use crate::meter::Run;

/// Normal forms, each with the end of the first way that came to it.
pub(super) type Ends = IndexMap<Form, Form, FxBuildHasher>;

pub(super) struct Results {
    pub search: Search,
    pub results: Ends,
    /// The ends that hold a call to which no rule applies.
    pub stuck: Ends,
    /// Why there may be more, unless the caller had enough.
    pub interrupted: Option<Interrupted>,
    sorted: usize,
}

impl Results {
    pub(super) fn all(block: u32, forms: &mut Forms, context: &mut Context) -> Self {
        Self::until(block, None, |_| false, forms, context)
    }

    pub(super) fn until(
        block: u32,
        derivations: Option<Derivations>,
        enough: impl Fn(&Self) -> bool,
        forms: &mut Forms,
        context: &mut Context,
    ) -> Self {
        let search = Search::new(block, derivations);
        let mut found = Self {
            search,
            results: Ends::default(),
            stuck: Ends::default(),
            interrupted: None,
            sorted: 0,
        };
        while !found.search.is_complete() && found.interrupted.is_none() && !enough(&found) {
            let advanced = found.search.advance(forms, context);
            found.interrupted = advanced.and_then(|()| found.sort_new_ends(forms, context)).err();
        }
        if found.interrupted.is_none() && found.search.ends().is_empty() {
            found.interrupted = Some(Interrupted::Endless);
        }
        found
    }

    /// Fails unless the search went to its end.
    pub(super) fn complete(self) -> Run<Self> {
        self.interrupted.map_or(Ok(self), Err)
    }

    fn sort_new_ends(&mut self, forms: &mut Forms, context: &mut Context) -> Run<()> {
        let direct = context.simplifier.direct;
        for &end in &self.search.ends()[self.sorted..] {
            self.sorted += 1;
            if !direct && forms.plain_number(end).is_some() {
                self.results.entry(end).or_insert(end);
                continue;
            }
            let mut value = forms.value(end);
            if direct {
                value.normalize(&mut context.meter)?;
            } else {
                value.drop_inverse_pairs(&mut context.meter)?;
            }
            let ends = if value.is_free_of_calls() { &mut self.results } else { &mut self.stuck };
            ends.entry(forms.of(&value, &mut context.meter)?).or_insert(end);
        }
        Ok(())
    }
}
