//! A file's static diagnostics. They are kept by item, so an edit elsewhere leaves them alone.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::sync::Arc;

use cn_syntax::{Item, Name, Span};

use super::Scope;
use super::document::Entry;
use super::item_id::ItemId;
use crate::syntax::allows;
use crate::{Code, Diagnostic, Severity};

/// Of one severity.
const MOST_IN_AN_ITEM: usize = 100;

/// The check that a finding comes from. Running it again replaces all that it found in an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Check {
    Header,
    Item,
    Function,
}

/// The other party of a fault, outside the item.
pub(super) enum Place {
    Item(ItemId, Span),
    Definition(Arc<str>, Name),
}

/// A diagnostic whose spans count from the start of its item.
pub(super) struct Finding {
    diagnostic: Diagnostic,
    labels: Vec<(Place, &'static str)>,
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, labels: Vec::new() }
    }
}

impl Finding {
    pub(super) fn label(mut self, place: Place, message: &'static str) -> Self {
        self.labels.push((place, message));
        self
    }

    pub(super) fn is_error(&self) -> bool {
        self.diagnostic.is_error()
    }

    fn in_file(&self, start: u32, scope: &Scope) -> Diagnostic {
        let own = self.diagnostic.clone().moved(|span| span.shifted(start));
        self.labels.iter().fold(own, |diagnostic, (place, message)| {
            let found = match place {
                Place::Item(id, span) => {
                    scope.document.entry(*id).map(|entry| (None, span.shifted(entry.start)))
                }
                Place::Definition(key, name) => {
                    scope.imported(key).and_then(|it| Some((Some(&**key), it.name_span(*name)?)))
                }
            };
            found.into_iter().fold(diagnostic, |it, (key, span)| it.label_in(key, span, message))
        })
    }
}

/// By severity, so that the worst can be listed without looking at the rest.
#[derive(Default)]
pub(super) struct Findings([BTreeMap<(ItemId, Check), Vec<Finding>>; 3]);

impl Findings {
    pub(super) fn replace(
        &mut self,
        id: ItemId,
        item: &Item,
        check: Check,
        mut found: Vec<Finding>,
    ) {
        self.0.iter_mut().for_each(|findings| _ = findings.remove(&(id, check)));
        found.retain(|it| !allows(item, it.diagnostic.code));
        found.sort_by_key(|it| it.diagnostic.span);
        for finding in found {
            let findings = &mut self.0[finding.diagnostic.code.severity() as usize];
            let kept = findings.entry((id, check)).or_insert_with(|| Vec::with_capacity(1));
            if kept.len() < MOST_IN_AN_ITEM {
                kept.push(finding);
            } else {
                kept[MOST_IN_AN_ITEM - 1].diagnostic.help =
                    Some("this item has more faults, which are not shown".to_owned());
            }
        }
    }

    pub(super) fn remove(&mut self, id: ItemId) {
        for findings in &mut self.0 {
            for check in [Check::Header, Check::Item, Check::Function] {
                findings.remove(&(id, check));
            }
        }
    }

    /// Whether the item has an error of its own, whatever the other rules of its function are.
    pub(super) fn has_error(&self, id: ItemId) -> bool {
        self.0[Severity::Error as usize].contains_key(&(id, Check::Item))
    }

    /// The items that have a finding with one of the codes, in the order of the text.
    pub(super) fn items_with(&self, codes: &[Code]) -> BTreeSet<ItemId> {
        let has_code =
            |found: &[Finding]| found.iter().any(|it| codes.contains(&it.diagnostic.code));
        self.0.iter().flatten().filter(|(_, found)| has_code(found)).map(|(key, _)| key.0).collect()
    }

    pub(super) fn has_more_than(&self, most: usize) -> bool {
        self.0.iter().map(BTreeMap::len).sum::<usize>() > most
            || self.0.iter().flat_map(BTreeMap::values).map(Vec::len).sum::<usize>() > most
    }

    /// In the order of the items, but starting with the `lead` items before `around`, if that is given.
    pub(super) fn of_severity<'a>(
        &'a self,
        severity: Severity,
        around: Option<(ItemId, usize)>,
        scope: &'a Scope,
    ) -> impl Iterator<Item = Diagnostic> {
        let all = &self.0[severity as usize];
        let first = around
            .and_then(|(id, lead)| all.range(..=(id, Check::Function)).rev().take(lead).last());
        let from = first.map_or(Bound::Unbounded, |(key, _)| Bound::Included(*key));
        all.range((from, Bound::Unbounded)).flat_map(move |((id, _), found)| {
            let start = scope.document.entry(*id).map_or(0, |entry| entry.start);
            found.iter().map(move |finding| finding.in_file(start, scope))
        })
    }

    pub(super) fn of_item<'a>(
        &'a self,
        Entry { id, start, .. }: Entry,
        scope: &'a Scope<'a>,
    ) -> impl Iterator<Item = Diagnostic> + use<'a> {
        let found =
            self.0.iter().flat_map(move |it| it.range((id, Check::Header)..=(id, Check::Function)));
        found.flat_map(|(_, found)| found).map(move |finding| finding.in_file(start, scope))
    }
}
