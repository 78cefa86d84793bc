//! The URIs of the files that the user has asked to be led to.

use std::collections::HashMap;

use cn_core::LibraryFile;
use tower_lsp_server::ls_types::Uri;

use crate::backend::Backend;
use crate::files::library;
use crate::state::State;

/// For one response. It looks at each file once, and says why if the library cannot be shown.
pub(crate) struct Links<'a> {
    backend: &'a Backend,
    state: &'a State,
    known: HashMap<String, Option<Uri>>,
}

impl<'a> Links<'a> {
    pub(crate) fn new(backend: &'a Backend, state: &'a State) -> Self {
        Self { backend, state, known: HashMap::new() }
    }

    pub(crate) fn uri(&mut self, key: &str) -> Option<Uri> {
        let find = || {
            let uri = self.state.uri(key);
            if uri.is_none()
                && let Some(Err(reason)) = LibraryFile::with_key(key).map(library::copy_of)
            {
                self.backend.warn(&reason);
            }
            uri
        };
        self.known.entry(key.to_owned()).or_insert_with(find).clone()
    }
}
