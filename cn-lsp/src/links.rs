//! The URIs of the files that the user has asked to be led to.

use std::collections::HashMap;

use cn_core::LibraryFile;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::{Location, Position, Range, Uri};

use crate::backend::Backend;
use crate::files::{library, path_of};
use crate::state::State;

/// For one response. It looks at each file once, and says why if the library cannot be shown.
pub(crate) struct Links<'a> {
    /// Where to say it, if anywhere.
    backend: Option<&'a Backend>,
    state: &'a State,
    known: HashMap<String, Option<Uri>>,
}

impl<'a> Links<'a> {
    pub(crate) fn new(backend: &'a Backend, state: &'a State) -> Self {
        Self { backend: Some(backend), ..Self::quiet(state) }
    }

    /// For a response that comes with every move of the cursor, and so must bring no message.
    pub(crate) fn quiet(state: &'a State) -> Self {
        Self { backend: None, state, known: HashMap::new() }
    }

    pub(crate) fn uri(&mut self, key: &str) -> Option<Uri> {
        let find = || {
            let uri = self.state.uri(key);
            if uri.is_none()
                && let Some(backend) = self.backend
                && let Some(Err(reason)) = LibraryFile::with_key(key).map(library::copy_of)
            {
                backend.warn(&reason);
            }
            uri
        };
        self.known.entry(key.to_owned()).or_insert_with(find).clone()
    }

    /// Gives the `rule` of each step or row its `location`, and one of the library the path of its
    /// copy.
    pub(crate) fn lead_to_rules(&mut self, rows: Option<&mut Value>) {
        for row in rows.and_then(Value::as_array_mut).into_iter().flatten() {
            self.lead_to_rule(&mut row["rule"]);
        }
    }

    /// The same for the table that each part of a proof has in `field`.
    pub(crate) fn lead_to_rules_of_parts(&mut self, parts: Option<&mut Value>, field: &str) {
        for part in parts.and_then(Value::as_array_mut).into_iter().flatten() {
            self.lead_to_rules(part.get_mut(field));
        }
    }

    fn lead_to_rule(&mut self, rule: &mut Value) {
        let Some((key, line)) = rule["path"].as_str().zip(rule["line"].as_u64()) else { return };
        let uri = self.uri(key);
        if let Some(file) = LibraryFile::with_key(key) {
            let copy = uri.as_ref().and_then(path_of);
            rule["path"] = json!(copy.unwrap_or_else(|| format!("{}.cn", file.name).into()));
        }
        if let Some(uri) = uri {
            let start = Position::new(line as u32 - 1, 0);
            rule["location"] = json!(Location::new(uri, Range::new(start, start)));
        }
    }
}
