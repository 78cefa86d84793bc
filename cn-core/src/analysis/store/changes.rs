//! What edits have changed: within a file, and for the files that import it.

use cn_syntax::Name;
use rustc_hash::FxHashSet;

use super::item_summary::{ItemRole, ItemSummary};
use crate::item_id::ItemId;

/// What has to be checked again, because of the edits since the last update.
#[derive(Default)]
pub(crate) struct Pending {
    pub is_edited: bool,
    pub everything: bool,
    pub header: bool,
    pub lets: bool,
    /// Whether rules may have moved to other lines.
    pub lines: bool,
    pub items: Vec<ItemId>,
    pub functions: FxHashSet<Name>,
}

impl Pending {
    /// Notes that an item has come or gone.
    pub(crate) fn note(&mut self, id: ItemId, summary: &ItemSummary) {
        self.items.push(id);
        self.functions.extend(summary.defines.map(|function| function.value));
        self.header |= summary.role == ItemRole::Header;
        self.lets |= summary.role == ItemRole::Let;
    }
}

/// What an update means for the files that import this one.
#[derive(Clone, Default)]
pub(crate) struct Impact {
    /// Whether their checks could see a difference.
    pub interface: bool,
    /// Whether rules may have moved to other lines.
    pub lines: bool,
    /// The functions whose rules have changed. `None` means that any may have.
    pub functions: Option<FxHashSet<Name>>,
}

impl Impact {
    pub(crate) fn none() -> Self {
        Self { functions: Some(FxHashSet::default()), ..Self::default() }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.interface |= other.interface;
        self.lines |= other.lines;
        match (&mut self.functions, &other.functions) {
            (Some(own), Some(others)) => own.extend(others),
            _ => self.functions = None,
        }
    }
}
