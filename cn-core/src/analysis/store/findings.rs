//! A file's static diagnostics. A *finding* is a diagnostic as it is stored: with its item, and
//! with spans that count from that item's start. So an edit elsewhere leaves it alone.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::sync::Arc;

use cn_syntax::{Item, Name, Span};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::item_id::ItemId;
use crate::syntax::allows;

/// An item keeps at most this many findings of each severity.
const MOST_IN_AN_ITEM: usize = 100;

/// The check that a finding comes from. Running it again replaces all that it found in an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Check {
    Header,
    Item,
    Function,
}

/// What a label points at, outside its item.
pub(crate) enum LabelTarget {
    Item(ItemId, Span),
    /// A function in the imported file with this key.
    Definition(Arc<str>, Name),
}

/// A diagnostic whose spans count from the start of its item.
pub(crate) struct Finding {
    pub diagnostic: Diagnostic,
    /// The labels that point outside the item.
    pub labels: Vec<(LabelTarget, &'static str)>,
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, labels: Vec::new() }
    }
}

impl Finding {
    pub(crate) fn label(mut self, place: LabelTarget, message: &'static str) -> Self {
        self.labels.push((place, message));
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.diagnostic.is_error()
    }
}

/// By severity, so that the worst can be listed without looking at the rest.
#[derive(Default)]
pub(crate) struct Findings([BTreeMap<(ItemId, Check), Vec<Finding>>; 3]);

impl Findings {
    pub(crate) fn replace(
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

    pub(crate) fn remove(&mut self, id: ItemId) {
        for findings in &mut self.0 {
            for check in [Check::Header, Check::Item, Check::Function] {
                findings.remove(&(id, check));
            }
        }
    }

    /// Whether the item has an error of its own, whatever the other rules of its function are.
    pub(crate) fn has_error(&self, id: ItemId) -> bool {
        self.0[Severity::Error as usize].contains_key(&(id, Check::Item))
    }

    /// The items that have a finding with one of the codes, in the order of the text.
    pub(crate) fn items_with(&self, codes: &[Code]) -> BTreeSet<ItemId> {
        let has_code =
            |found: &[Finding]| found.iter().any(|it| codes.contains(&it.diagnostic.code));
        self.0.iter().flatten().filter(|(_, found)| has_code(found)).map(|(key, _)| key.0).collect()
    }

    /// In the order of the items. With `around`, it starts `lead` entries before that item.
    pub(crate) fn of_severity(
        &self,
        severity: Severity,
        around: Option<(ItemId, usize)>,
    ) -> impl Iterator<Item = (ItemId, &[Finding])> {
        let all = &self.0[severity as usize];
        let first = around
            .and_then(|(id, lead)| all.range(..=(id, Check::Function)).rev().take(lead).last());
        let from = first.map_or(Bound::Unbounded, |(key, _)| Bound::Included(*key));
        all.range((from, Bound::Unbounded)).map(|((id, _), found)| (*id, &found[..]))
    }

    /// The worst first.
    pub(crate) fn of_item(&self, id: ItemId) -> impl Iterator<Item = &Finding> {
        let of_all_checks = (id, Check::Header)..=(id, Check::Function);
        self.0
            .iter()
            .flat_map(move |it| it.range(of_all_checks.clone()))
            .flat_map(|(_, found)| found)
    }

    pub(crate) fn has_more_than(&self, most: usize) -> bool {
        self.0.iter().map(BTreeMap::len).sum::<usize>() > most
            || self.0.iter().flat_map(BTreeMap::values).map(Vec::len).sum::<usize>() > most
    }
}
