//! What a file's `import` and `limit` lines mean.

use std::sync::Arc;

use crate::item_id::ItemId;

#[derive(Default, PartialEq)]
pub(crate) struct Header {
    pub limit: u32,
    /// Whether an import failed, so that an unknown function may be no fault.
    pub is_incomplete: bool,
    /// The imported files and all that they import, each after its own imports.
    pub(crate) visible: Vec<Arc<str>>,
}

/// An `import` item, with the key of its file or why there is none.
pub(crate) type Import = (ItemId, Result<String, String>);
