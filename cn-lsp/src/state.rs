//! The open documents and their analysis.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use cn_core::{Answer, Cancel, Query, Workspace};
use cn_syntax::Span;
use ropey::Rope;
use tower_lsp_server::ls_types::{
    DidChangeTextDocumentParams, Location, Position, Range, TextDocumentItem, Uri,
};

use crate::DiskFiles;
use crate::positions::Units;

pub(crate) struct Document {
    pub uri: Uri,
    pub version: i32,
    pub rope: Rope,
    /// Stops the queries that are running on this version.
    pub cancel: Cancel,
    /// The answers for this version, so far.
    pub answers: Vec<(Span, Query, Answer)>,
    /// Answers for earlier versions, which an edit may have left true.
    pub earlier: Vec<(Span, Query, Answer)>,
}

pub(crate) struct State {
    pub workspace: Workspace,
    pub documents: HashMap<String, Document>,
    pub units: Units,
    pub can_watch_files: bool,
    pub can_refresh_hints: bool,
    pub is_shut_down: bool,
}

pub(crate) struct Shared(Mutex<State>);

impl Default for Shared {
    fn default() -> Self {
        let workspace = Workspace::new(Box::new(DiskFiles));
        Self(Mutex::new(State {
            workspace,
            documents: HashMap::new(),
            units: Units::default(),
            can_watch_files: false,
            can_refresh_hints: false,
            is_shut_down: false,
        }))
    }
}

impl Shared {
    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One file has one key, however its URI is escaped.
pub(crate) fn key_of(uri: &Uri) -> String {
    let path = uri.as_str().starts_with("file:").then(|| uri.to_file_path()).flatten();
    path.map_or_else(|| uri.as_str().to_owned(), |path| DiskFiles::key(&path))
}

impl State {
    pub(crate) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let key = key_of(&uri);
        self.workspace.open(&key, &text);
        let document = Document {
            uri,
            version,
            rope: Rope::from_str(&text),
            cancel: Cancel::default(),
            answers: Vec::new(),
            earlier: Vec::new(),
        };
        self.documents.insert(key, document).inspect(|replaced| replaced.cancel.cancel());
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let key = key_of(&params.text_document.uri);
        let Some(document) = self.documents.get_mut(&key) else { return };
        document.version = params.text_document.version;
        let rope = &mut document.rope;
        for change in params.content_changes {
            let bytes = change
                .range
                .map_or(0..rope.len_bytes(), |range| self.units.span(rope, range).range());
            let start = rope.byte_to_char(bytes.start);
            rope.remove(start..rope.byte_to_char(bytes.end));
            rope.insert(start, &change.text);
            self.workspace.edit(&key, bytes, &change.text);
        }
    }

    /// The key of an open document, and the span of a range in it.
    pub(crate) fn span(&self, uri: &Uri, range: Range) -> Option<(String, Span)> {
        let key = key_of(uri);
        let span = self.units.span(&self.documents.get(&key)?.rope, range);
        Some((key, span))
    }

    pub(crate) fn offset(&self, uri: &Uri, position: Position) -> Option<(String, u32)> {
        self.span(uri, Range::new(position, position)).map(|(key, span)| (key, span.start))
    }

    pub(crate) fn range(&self, key: &str, span: Span) -> Range {
        self.workspace.file(key).map(|file| self.units.range(file, span)).unwrap_or_default()
    }

    pub(crate) fn uri(&self, key: &str) -> Option<Uri> {
        self.documents
            .get(key)
            .map(|document| document.uri.clone())
            .or_else(|| Uri::from_file_path(key))
    }

    pub(crate) fn location(&self, key: &str, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(key)?, self.range(key, span)))
    }
}
