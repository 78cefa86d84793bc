//! A function as a whole: its items, and what other items can see of it.

use cn_syntax::{Item, ItemKind, Name};
use smallvec::SmallVec;

use super::item_summary::{ItemSummary, ResultType};
use crate::item_id::ItemSet;
use crate::program::Calls;

#[derive(Default)]
pub(crate) struct IndexedFunction {
    pub items: ItemSet,
    /// `None` until the first update that sees the function.
    pub(crate) summary: Option<FunctionSummary>,
    pub(crate) has_error: bool,
}

impl IndexedFunction {
    pub(crate) fn is_imported(&self) -> bool {
        self.summary.as_ref().is_some_and(|it| it.is_imported)
    }
}

/// All that the checks of other items can see of a function.
#[derive(Default)]
pub(crate) struct FunctionSummary {
    pub arity: Option<u32>,
    /// Whether an imported file has a function of this name.
    pub is_imported: bool,
    /// Whether every item is broken, so that the name is only a guess.
    pub is_guessed: bool,
    /// The declared result type, or else those of the rules.
    pub results: SmallVec<[ResultType; 1]>,
    pub calls: Calls,
}

impl FunctionSummary {
    /// `None` if there are no items, so that the file no longer defines the function.
    pub(crate) fn of<'a>(
        name: Name,
        items: impl Iterator<Item = (&'a Item, &'a ItemSummary)>,
        is_imported: bool,
    ) -> Option<Self> {
        let mut items = items.peekable();
        items.peek()?;
        let mut function = Self { is_imported, is_guessed: true, ..Self::default() };
        let mut declared = None;
        for (item, summary) in items {
            function.is_guessed &= matches!(item.kind(), ItemKind::Broken(_));
            function.calls.callees.extend(&summary.calls);
            function.calls.copies |= summary.copies;
            function.results.extend(summary.result);
            if let ItemKind::Declaration { arity, width, .. } = item.kind() {
                declared
                    .get_or_insert((if name.is_operator() { 2 } else { arity.value }, width.value));
            } else if item.head().is_some() {
                function.arity.get_or_insert(summary.patterns.len() as u32);
            }
        }
        if let Some((arity, width)) = declared {
            (function.arity, function.results) = (Some(arity), [ResultType::Width(width)].into());
        }
        function.results.dedup();
        function.calls.callees.sort_unstable();
        function.calls.callees.dedup();
        Some(function)
    }
}
