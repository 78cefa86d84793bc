//! The open documents and their analysis.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use cn_core::{Cancel, LibraryFile, Workspace};
use cn_syntax::limits::FILE_BYTES;
use cn_syntax::{File, Span};
use ropey::Rope;
use tokio::sync::watch;
use tower_lsp_server::ls_types::{
    DidChangeTextDocumentParams, Location, Range, TextDocumentItem, TextDocumentPositionParams,
    Uri, WorkspaceFoldersChangeEvent,
};

use crate::capabilities::Abilities;
use crate::files::{DiskFiles, WatchedFiles, library, path_of, uri_of};
use crate::positions::{Text, Units};
use crate::settings::Settings;

#[derive(Clone)]
pub(crate) struct Document {
    pub uri: Uri,
    /// `None` for a text from the disk, which the editor has not opened.
    pub version: Option<i32>,
    pub text: Text,
    /// Stops the queries that are running on this version.
    pub cancel: Cancel,
    /// This channel closes once the quick queries of this version are answered.
    pub quick_answers: watch::Receiver<()>,
    /// The version on which the queries were last started.
    pub queried_version: Option<i32>,
    /// Whether the file was already open under another path, as through a link. Files that import
    /// it see the first buffer.
    pub is_second_buffer: bool,
    /// The file of the library that this is a copy of. No edit of a copy is offered.
    pub original: Option<LibraryFile>,
}

impl Document {
    pub(crate) fn new(uri: Uri, version: Option<i32>, rope: Rope, units: Units) -> Self {
        Self {
            original: path_of(&uri).and_then(|path| library::original_of(&path)),
            uri,
            version,
            text: Text { rope, units },
            cancel: Cancel::default(),
            quick_answers: watch::channel(()).1,
            queried_version: None,
            is_second_buffer: false,
        }
    }

    /// A text that is too large is kept in step with the editor, but not analysed.
    pub(crate) fn is_too_large(&self) -> bool {
        self.text.rope.len_bytes() > FILE_BYTES
    }

    /// The key of its original, if it is a copy that has the same text.
    pub(crate) fn key_in_library(&self) -> Option<&'static str> {
        self.original.filter(|file| self.text.rope == file.text).map(|file| file.key)
    }

    pub(crate) fn analysed_text(&self) -> String {
        if self.is_too_large() { String::new() } else { self.text.rope.to_string() }
    }
}

pub(crate) struct State {
    pub workspace: Workspace,
    /// The open documents, by key.
    pub documents: HashMap<String, Document>,
    /// The keys that URIs had when they were opened. A file may be moved or deleted after that.
    keys: HashMap<String, String>,
    pub files: WatchedFiles,
    pub folders: Vec<PathBuf>,
    pub client: Abilities,
    pub settings: Settings,
    /// By key, the URI under which the editor may still show diagnostics.
    pub published: HashMap<String, Uri>,
}

/// An open document as it is now, for work on another thread.
pub(crate) struct Snapshot {
    pub file: File,
    pub text: Text,
    pub client: Abilities,
    pub is_read_only: bool,
}

impl Default for State {
    fn default() -> Self {
        Self::new(WatchedFiles::default())
    }
}

impl State {
    pub(crate) fn new(files: WatchedFiles) -> Self {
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

    /// One file has one key, however its URI is escaped.
    pub(crate) fn key_of(&self, uri: &Uri) -> String {
        let known = self.keys.get(uri.as_str()).cloned();
        known
            .or_else(|| path_of(uri).map(|path| self.key_of_path(&path)))
            .unwrap_or_else(|| uri.as_str().to_owned())
    }

    fn key_of_path(&self, path: &Path) -> String {
        let key = DiskFiles::key(path);
        let is_open_here = |file: &LibraryFile| {
            let open = self.documents.get(file.key).and_then(|it| path_of(&it.uri));
            open.is_some_and(|it| DiskFiles::key(&it) == key)
        };
        library::original_of(path).filter(is_open_here).map_or(key, |file| file.key.to_owned())
    }

    /// The file of the library that the key stands for, itself or as a copy.
    pub(crate) fn original(&self, key: &str) -> Option<LibraryFile> {
        LibraryFile::with_key(key)
            .or_else(|| self.documents.get(key)?.original)
            .or_else(|| library::original_of(Path::new(key)))
    }

    pub(crate) fn is_open(&self, uri: &Uri) -> bool {
        self.documents.contains_key(&self.key_of(uri))
    }

    pub(crate) fn set_folders(&mut self, folders: Vec<PathBuf>) {
        self.files.names.set_folders(&folders);
        self.folders = folders;
    }

    pub(crate) fn change_folders(&mut self, event: &WorkspaceFoldersChangeEvent) {
        let mut folders = self.folders.clone();
        folders.retain(|folder| {
            event.removed.iter().all(|it| path_of(&it.uri).as_ref() != Some(folder))
        });
        folders.extend(event.added.iter().filter_map(|it| path_of(&it.uri)));
        self.set_folders(folders);
    }

    /// Replaces the documents without telling the analysis, which must have their texts already.
    pub(crate) fn set_documents(&mut self, documents: HashMap<String, Document>) {
        let keys = documents.iter().map(|(key, it)| (it.uri.as_str().to_owned(), key.clone()));
        (self.keys, self.documents) = (keys.collect(), documents);
    }

    pub(crate) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        self.add(Document::new(uri, Some(version), Rope::from_str(&text), self.client.units));
    }

    fn add(&mut self, mut document: Document) {
        if document.original.is_some() {
            // Its key depends on its text. The diagnostics under the new key replace the old ones.
            let old_key = self.key_of(&document.uri);
            if self.documents.get(&old_key).is_some_and(|it| it.original.is_some()) {
                self.remove(&old_key);
                self.published.remove(&old_key);
            }
        }
        let path = path_of(&document.uri);
        let file_key = path.as_ref().map(|path| self.files.names.reach(path));
        let in_library = document.key_in_library().filter(|it| !self.documents.contains_key(*it));
        let file_key = in_library.map(str::to_owned).or(file_key);
        let file_key = file_key.unwrap_or_else(|| document.uri.as_str().to_owned());
        let is_taken =
            |key: &String| self.documents.get(key).is_some_and(|it| path_of(&it.uri) != path);
        let mut key = self.keys.get(document.uri.as_str()).unwrap_or(&file_key).clone();
        for number in 2.. {
            if !is_taken(&key) {
                break;
            }
            key = format!("{file_key} ({number})");
        }
        document.is_second_buffer = key != file_key;
        self.keys.insert(document.uri.as_str().to_owned(), key.clone());
        self.workspace.open(&key, &document.analysed_text());
        self.documents.insert(key, document).inspect(|replaced| replaced.cancel.cancel());
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let key = self.key_of(&params.text_document.uri);
        let Some(document) = self.documents.get_mut(&key) else { return };
        document.version = Some(params.text_document.version);
        for change in params.content_changes {
            let was_too_large = document.is_too_large();
            let whole = 0..document.text.rope.len_bytes();
            let bytes = change.range.map_or(whole, |range| document.text.span(range).range());
            let rope = &mut document.text.rope;
            let start = rope.byte_to_char(bytes.start);
            rope.remove(start..rope.byte_to_char(bytes.end));
            rope.insert(start, &change.text);
            if document.original.is_some() {
                continue;
            }
            if was_too_large || document.is_too_large() {
                self.workspace.open(&key, &document.analysed_text());
            } else {
                self.workspace.edit(&key, bytes, &change.text);
            }
        }
        // An edit must not reach the library, so a copy is opened afresh.
        if document.original.is_some() {
            let copy = document.clone();
            self.add(copy);
        }
    }

    /// If the file has a second buffer, importers see that one from now on.
    pub(crate) fn close(&mut self, uri: &Uri) {
        let key = self.key_of(uri);
        self.remove(&key);
        let is_of_file =
            |it: &Document| path_of(&it.uri).is_some_and(|it| DiskFiles::key(&it) == key);
        let second = self.documents.iter().find(|(_, it)| it.is_second_buffer && is_of_file(it));
        if let Some(second_key) = second.map(|(key, _)| key.clone())
            && let Some(document) = self.remove(&second_key)
        {
            // Its diagnostics are about to be replaced, and must not be cleared after that.
            self.published.remove(&second_key);
            self.add(document);
        }
    }

    fn remove(&mut self, key: &str) -> Option<Document> {
        let removed = self.documents.remove(key)?;
        removed.cancel.cancel();
        self.keys.retain(|_, known| known != key);
        self.workspace.close(key);
        Some(removed)
    }

    /// Has the next update read again what open files import, if it has changed on the disk.
    pub(crate) fn reload_changed(&mut self) {
        self.files.changes(self.workspace.keys_in_use().clone()).apply(&mut self.workspace);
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
            is_read_only: self.original(&key).is_some(),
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

    /// For a file of the library that is not open, this writes its copy.
    pub(crate) fn uri(&self, key: &str) -> Option<Uri> {
        match (self.documents.get(key), LibraryFile::with_key(key)) {
            (Some(document), _) => Some(document.uri.clone()),
            (_, Some(file)) => uri_of(&library::copy_of(file).ok()?),
            _ => uri_of(&self.files.names.name(key)),
        }
    }

    pub(crate) fn location(&self, key: &str, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(key)?, self.range(key, span)))
    }
}
