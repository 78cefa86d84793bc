//! The open files and all that they import.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use cn_syntax::{File, ItemKind, Span};

use super::Scope;
use super::functions::components;
use super::link::{Entry, Linked, link};
use crate::{Diagnostic, Query};

/// The host's file system. A file is known by a key, such as its canonical path.
pub trait Files: Send + Sync {
    /// The key of the file that `importer` imports as `path`, whether or not it exists.
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String>;
    /// The text, or in words why there is none.
    fn read(&self, key: &str) -> Result<String, String>;
}

pub struct Workspace {
    files: Box<dyn Files>,
    documents: BTreeMap<String, Document>,
}

struct Document {
    file: File,
    entries: Vec<Entry>,
    is_open: bool,
    unreadable: Option<String>,
    is_changed: bool,
    /// Each `import` item by its index, with the key that it resolves to.
    imports: Vec<(usize, Result<String, String>)>,
    linked: Linked,
}

impl Document {
    fn new(text: Result<&str, &String>, is_open: bool) -> Self {
        let file = File::parse(text.unwrap_or_default());
        let entries = file.items().iter().map(Entry::new).collect();
        Self {
            file,
            entries,
            is_open,
            unreadable: text.err().cloned(),
            is_changed: true,
            imports: Vec::new(),
            linked: Linked::default(),
        }
    }

    fn imported(&self) -> impl Iterator<Item = &String> {
        self.imports.iter().filter_map(|(_, key)| key.as_ref().ok())
    }
}

impl Workspace {
    pub fn new(files: Box<dyn Files>) -> Self {
        Self { files, documents: BTreeMap::new() }
    }

    pub fn open(&mut self, key: &str, text: &str) {
        self.documents.insert(key.to_owned(), Document::new(Ok(text), true));
    }

    pub fn edit(&mut self, key: &str, range: Range<usize>, replacement: &str) {
        let Some(document) = self.documents.get_mut(key) else { return };
        let change = document.file.edit(range, replacement);
        let inserted =
            document.file.items()[change.index..][..change.inserted].iter().map(Entry::new);
        document.entries.splice(change.index..change.index + change.removed.len(), inserted);
        document.is_changed = true;
    }

    /// Goes back to the saved text, which is kept for as long as an open file imports it.
    pub fn close(&mut self, key: &str) {
        self.documents.entry(key.to_owned()).and_modify(|document| document.is_open = false);
        self.reload(key);
    }

    /// Reads a file again, unless it is open.
    pub fn reload(&mut self, key: &str) {
        if let Some(document) = self.documents.get_mut(key).filter(|document| !document.is_open) {
            *document = Document::new(self.files.read(key).as_deref(), false);
        }
    }

    /// Brings the analysis up to date, and gives the files whose diagnostics or answers may differ.
    pub fn update(&mut self) -> Vec<String> {
        let mut changed = self.load_imports();
        let keys: Vec<String> = self.documents.keys().cloned().collect();
        let id = |key: &String| keys.binary_search(key).expect("every import has been loaded");
        let edges: Vec<Vec<usize>> =
            self.documents.values().map(|it| it.imported().map(id).collect()).collect();
        let component = components(&edges);
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by_key(|&file| component[file]);
        let mut is_stale: Vec<bool> = self.documents.values().map(|it| it.is_changed).collect();
        for group in order.chunk_by(|&a, &b| component[a] == component[b]) {
            if !group
                .iter()
                .any(|&file| is_stale[file] || edges[file].iter().any(|&it| is_stale[it]))
            {
                continue;
            }
            for &file in group {
                is_stale[file] = true;
                let Some((key, mut document)) = self.documents.remove_entry(&keys[file]) else {
                    continue;
                };
                let scope_of = |target: &String| {
                    if component[id(target)] == component[file] {
                        return Err("the imports form a cycle".to_owned());
                    }
                    let imported = &self.documents[target];
                    imported.unreadable.clone().map_or(Ok(&imported.linked.scope), Err)
                };
                let imports: Vec<_> = document
                    .imports
                    .iter()
                    .map(|(index, it)| {
                        (*index, it.as_ref().map_err(String::clone).and_then(scope_of))
                    })
                    .collect();
                document.linked = link(&key, &document.file, &mut document.entries, &imports);
                document.is_changed = false;
                changed.push(key.clone());
                self.documents.insert(key, document);
            }
        }
        changed
    }

    /// Loads what the open files import, and removes and returns the files that they do not.
    fn load_imports(&mut self) -> Vec<String> {
        let mut waiting: Vec<String> = self
            .documents
            .iter()
            .filter(|(_, it)| it.is_open)
            .map(|(key, _)| key.clone())
            .collect();
        let mut reached: BTreeSet<String> = waiting.iter().cloned().collect();
        while let Some(key) = waiting.pop() {
            let document = self
                .documents
                .entry(key.clone())
                .or_insert_with(|| Document::new(self.files.read(&key).as_deref(), false));
            if document.is_changed {
                let imports =
                    document.file.items().iter().enumerate().filter_map(|(index, item)| match item
                        .kind()
                    {
                        ItemKind::Import(path) => {
                            Some((index, self.files.resolve(&key, &path.value)))
                        }
                        _ => None,
                    });
                document.imports = imports.collect();
            }
            waiting.extend(document.imported().filter(|it| reached.insert((*it).clone())).cloned());
        }
        self.documents.extract_if(.., |key, _| !reached.contains(key)).map(|(key, _)| key).collect()
    }

    fn document(&self, key: &str) -> Option<&Document> {
        self.documents.get(key).filter(|document| document.unreadable.is_none())
    }

    pub fn keys(&self) -> Vec<String> {
        self.documents.keys().filter(|key| self.document(key).is_some()).cloned().collect()
    }

    pub fn file(&self, key: &str) -> Option<&File> {
        self.document(key).map(|document| &document.file)
    }

    pub(crate) fn scope(&self, key: &str) -> Option<&Scope> {
        self.document(key)
            .filter(|document| !document.is_changed)
            .map(|document| &document.linked.scope)
    }

    /// The file that the `import` at item `index` brings in.
    pub(crate) fn imported_by(&self, key: &str, index: usize) -> Option<&str> {
        let (_, target) = self.document(key)?.imports.iter().find(|import| import.0 == index)?;
        target.as_deref().ok().filter(|target| self.document(target).is_some())
    }

    /// The static diagnostics, in the order of the text.
    pub fn diagnostics(&self, key: &str) -> Vec<Diagnostic> {
        self.document(key).map(|document| document.linked.diagnostics.clone()).unwrap_or_default()
    }

    /// Each query of the file, ready to run, or why it does not run.
    pub fn queries(&self, key: &str) -> Vec<(Span, Result<Query, String>)> {
        let Some(document) = self.document(key).filter(|document| !document.is_changed) else {
            return Vec::new();
        };
        let queries = document.file.items().iter().enumerate().filter(|(_, item)| item.is_query());
        let prepared = queries.map(|(index, item)| {
            let program = if document.linked.has_error[index] {
                Err("it has an error".to_owned())
            } else {
                document.linked.scope.program(
                    document.entries[index].facts.calls.clone(),
                    item.sides().collect(),
                    true,
                )
            };
            (
                item.span().shifted(document.file.start_of(index)),
                program.map(|program| Query { program, item: item.clone() }),
            )
        });
        prepared.collect()
    }
}
