//! The open documents and their analysis.

use std::collections::HashMap;
use std::path::PathBuf;

use cn_core::{Cancel, Workspace};
use cn_syntax::limits::FILE_BYTES;
use cn_syntax::{File, Span};
use ropey::Rope;
use tokio::sync::watch;
use tower_lsp_server::ls_types::{
    DidChangeTextDocumentParams, Location, Range, TextDocumentItem, TextDocumentPositionParams, Uri,
};

use crate::DiskFiles;
use crate::capabilities::Abilities;
use crate::positions::Text;
use crate::settings::Settings;
use crate::watch::WatchedFiles;

pub(crate) struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Text,
    /// Stops the queries that are running on this version.
    pub cancel: Cancel,
    /// Closed once the quick ones among them are answered.
    pub quick_answers: watch::Receiver<()>,
}

impl Document {
    /// Such a text is kept in step with the editor, but not analysed.
    pub(crate) fn is_too_large(&self) -> bool {
        self.text.rope.len_bytes() > FILE_BYTES
    }

    fn analysed_text(&self) -> String {
        if self.is_too_large() { String::new() } else { self.text.rope.to_string() }
    }
}

pub(crate) struct State {
    pub workspace: Workspace,
    /// By key.
    pub documents: HashMap<String, Document>,
    /// The keys that URIs had when they were opened. A file may be moved or deleted after that.
    keys: HashMap<String, String>,
    pub files: WatchedFiles,
    pub folders: Vec<PathBuf>,
    pub client: Abilities,
    pub settings: Settings,
    /// The diagnostics of these closed files have to be cleared when no open file imports them.
    pub published: HashMap<String, Uri>,
}

/// An open document as it is now, for work on another thread.
pub(crate) struct Snapshot {
    pub file: File,
    pub text: Text,
    pub client: Abilities,
}

pub(crate) fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme()
        .as_str()
        .eq_ignore_ascii_case("file")
        .then(|| uri.to_file_path())
        .flatten()
        .map(PathBuf::from)
}

impl Default for State {
    fn default() -> Self {
        let files = WatchedFiles::default();
        Self {
            workspace: Workspace::new(Box::new(files.clone())),
            documents: HashMap::new(),
            keys: HashMap::new(),
            files,
            folders: Vec::new(),
            client: Abilities::default(),
            settings: Settings::default(),
            published: HashMap::new(),
        }
    }
}

impl State {
    /// One file has one key, however its URI is escaped.
    pub(crate) fn key_of(&self, uri: &Uri) -> String {
        let known = self.keys.get(uri.as_str()).cloned();
        known
            .or_else(|| path_of(uri).map(|path| DiskFiles::key(&path)))
            .unwrap_or_else(|| uri.as_str().to_owned())
    }

    pub(crate) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let mut key = self.key_of(&uri);
        // Through a link, an editor can hold two buffers of one file, and each has its own text.
        if let Some(path) = path_of(&uri)
            && self
                .documents
                .get(&key)
                .is_some_and(|other| path_of(&other.uri).as_ref() != Some(&path))
        {
            key = format!("{key} (as {})", path.file_name().unwrap_or_default().display());
        }
        self.keys.insert(uri.as_str().to_owned(), key.clone());
        let text = Text { rope: Rope::from_str(&text), units: self.client.units };
        let document = Document {
            uri,
            version,
            text,
            cancel: Cancel::default(),
            quick_answers: watch::channel(()).1,
        };
        self.workspace.open(&key, &document.analysed_text());
        self.documents.insert(key, document).inspect(|replaced| replaced.cancel.cancel());
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let key = self.key_of(&params.text_document.uri);
        let Some(document) = self.documents.get_mut(&key) else { return };
        document.version = params.text_document.version;
        for change in params.content_changes {
            let was_too_large = document.is_too_large();
            let whole = 0..document.text.rope.len_bytes();
            let bytes = change.range.map_or(whole, |range| document.text.span(range).range());
            let rope = &mut document.text.rope;
            let start = rope.byte_to_char(bytes.start);
            rope.remove(start..rope.byte_to_char(bytes.end));
            rope.insert(start, &change.text);
            if was_too_large || document.is_too_large() {
                self.workspace.open(&key, &document.analysed_text());
            } else {
                self.workspace.edit(&key, bytes, &change.text);
            }
        }
    }

    pub(crate) fn close(&mut self, uri: &Uri) {
        let key = self.key_of(uri);
        if let Some(closed) = self.documents.remove(&key) {
            closed.cancel.cancel();
            self.keys.retain(|_, known| *known != key);
            self.workspace.close(&key);
            self.published.insert(key, closed.uri);
        }
    }

    /// Analyses the open documents afresh, after a panic has left the analysis in doubt.
    pub(crate) fn start_over(&mut self) {
        self.workspace = Workspace::new(Box::new(self.files.clone()));
        self.workspace.set_spelling(self.settings.spelling());
        self.documents
            .iter()
            .for_each(|(key, document)| self.workspace.open(key, &document.analysed_text()));
    }

    /// The key and the text of a document that is open and analysed.
    pub(crate) fn text(&self, uri: &Uri) -> Option<(String, &Text)> {
        let key = self.key_of(uri);
        let document = self.documents.get(&key).filter(|document| !document.is_too_large())?;
        Some((key, &document.text))
    }

    pub(crate) fn snapshot(&self, uri: &Uri) -> Option<Snapshot> {
        let (key, text) = self.text(uri)?;
        Some(Snapshot {
            file: self.workspace.file(&key)?.clone(),
            text: text.clone(),
            client: self.client,
        })
    }

    pub(crate) fn span(&self, uri: &Uri, range: Range) -> Option<(String, Span)> {
        self.text(uri).map(|(key, text)| (key, text.span(range)))
    }

    pub(crate) fn offset(&self, at: &TextDocumentPositionParams) -> Option<(String, u32)> {
        self.text(&at.text_document.uri).map(|(key, text)| (key, text.offset(at.position) as u32))
    }

    pub(crate) fn range(&self, key: &str, span: Span) -> Range {
        let of_file = || self.workspace.file(key).map(|file| self.client.units.range(file, span));
        self.documents
            .get(key)
            .map(|document| document.text.range(span))
            .or_else(of_file)
            .unwrap_or_default()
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
