//! The open files, the files that a host has listed, and all that they import.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use cn_syntax::{File, ItemKind, Name};

use super::files::Files;
use super::scope::Scope;
use super::store::{Document, Documents, Impact, Import};
use super::update::update;
use crate::item_id::ItemId;
use crate::library::LibraryFile;
use crate::program::components;

pub(crate) struct FileSet {
    pub disk: Box<dyn Files>,

    documents: Documents,
    open: BTreeSet<String>,
    listed: BTreeSet<String>,
    /// The open files and what they import.
    in_use: BTreeSet<String>,
    /// The `import` lines of each file, as they resolve.
    imports: BTreeMap<String, Vec<Import>>,
    /// Every file after those that it imports, with its imports, of which those in a cycle fail.
    order: Vec<(String, Vec<Import>)>,
    is_order_stale: bool,
}

fn key_in_library(name: Name) -> Result<String, String> {
    LibraryFile::named(name).map(|file| file.key.to_owned()).ok_or_else(|| {
        let names: Vec<String> =
            LibraryFile::ALL.iter().map(|it| format!("`{}`", it.name)).collect();
        format!("the library has only {}", names.join(" and "))
    })
}

fn targets(imports: &[Import]) -> impl Iterator<Item = &String> {
    imports.iter().filter_map(|(_, target)| target.as_ref().ok())
}

impl FileSet {
    pub(crate) fn new(disk: Box<dyn Files>) -> Self {
        Self {
            disk,

            documents: BTreeMap::new(),
            open: BTreeSet::new(),
            listed: BTreeSet::new(),
            in_use: BTreeSet::new(),
            imports: BTreeMap::new(),
            order: Vec::new(),
            is_order_stale: false,
        }
    }

    pub(crate) fn open(&mut self, key: &str, text: &str) {
        self.open.insert(key.to_owned());
        self.documents.insert(key.to_owned(), Box::new(Document::new(key, Ok(text))));
    }

    pub(crate) fn edit(&mut self, key: &str, range: Range<usize>, replacement: &str) {
        if let Some(document) = self.documents.get_mut(key) {
            document.edit(range, replacement);
        }
    }

    pub(crate) fn close(&mut self, key: &str) {
        self.open.remove(key);
        self.reload(key);
    }

    pub(crate) fn reload(&mut self, key: &str) {
        if !self.open.contains(key) && self.documents.remove(key).is_some() {
            self.is_order_stale = true;
        }
    }

    pub(crate) fn resolve_imports_again(&mut self) {
        self.is_order_stale = true;
    }

    pub(crate) fn list(&mut self, keys: BTreeSet<String>) {
        self.is_order_stale |= keys != self.listed;
        self.listed = keys;
    }

    pub(crate) fn update(&mut self) -> BTreeSet<String> {
        let mut changed = BTreeSet::new();
        if std::mem::take(&mut self.is_order_stale)
            || self.documents.values().any(|it| it.pending.header)
        {
            let before = self.load_imports();
            changed.extend(before.symmetric_difference(&self.in_use).cloned());
            self.put_in_order();
        }
        let mut impacts = BTreeMap::<&String, Impact>::new();
        for (key, imports) in &self.order {
            let mut imported = targets(imports).filter_map(|it| impacts.get(it)).peekable();
            if imported.peek().is_none() && !self.documents[key].pending.is_edited {
                continue;
            }
            let mut impact = Impact::none();
            imported.for_each(|other| impact.add(other));
            if let Some((owned, mut document)) = self.documents.remove_entry(key) {
                impacts.insert(key, update(&mut document, imports, &self.documents, impact));
                self.documents.insert(owned, document);
            }
            changed.extend(self.in_use.get(key).cloned());
        }
        changed
    }

    /// Loads what is reached, lets go of the rest, and gives the files that were in use before.
    fn load_imports(&mut self) -> BTreeSet<String> {
        let mut reached = BTreeSet::new();
        self.reach(self.open.clone(), &mut reached);
        let before = std::mem::replace(&mut self.in_use, reached.clone());
        self.reach(self.listed.clone(), &mut reached);
        self.documents.retain(|key, _| reached.contains(key));
        self.imports.retain(|key, _| reached.contains(key));
        before
    }

    fn reach(&mut self, roots: BTreeSet<String>, reached: &mut BTreeSet<String>) {
        let mut waiting = Vec::from_iter(roots);
        while let Some(key) = waiting.pop() {
            if !reached.insert(key.clone()) {
                continue;
            }
            let load = || match LibraryFile::with_key(&key) {
                Some(file) => Box::new(Document::new(&key, Ok(file.text))),
                None => Box::new(Document::new(&key, self.disk.read(&key).as_deref())),
            };
            let document = self.documents.entry(key.clone()).or_insert_with(load);
            // Also where nothing was edited, since a link may now lead elsewhere.
            let imports = document.entries(&document.index.header).filter_map(|entry| match entry
                .item
                .kind()
            {
                ItemKind::Import(path) => Some((entry.id, self.disk.resolve(&key, &path.value))),
                ItemKind::Library(name) => Some((entry.id, key_in_library(name.value))),
                _ => None,
            });
            let imports: Vec<Import> = imports.collect();
            waiting.extend(targets(&imports).cloned());
            self.imports.insert(key, imports);
        }
    }

    fn put_in_order(&mut self) {
        let keys: Vec<&String> = self.imports.keys().collect();
        let place = |key: &String| keys.binary_search(&key).expect("every import has been loaded");
        let edges: Vec<Vec<usize>> =
            self.imports.values().map(|imports| targets(imports).map(place).collect()).collect();
        let before: BTreeMap<_, _> = std::mem::take(&mut self.order).into_iter().collect();
        for members in components(&edges) {
            for key in members.iter().map(|&member| keys[member]) {
                let mut imports = self.imports[key].clone();
                for (_, target) in &mut imports {
                    if target.as_ref().is_ok_and(|it| members.binary_search(&place(it)).is_ok()) {
                        *target = Err("the imports form a cycle".to_owned());
                    }
                }
                if let Some(document) = self.documents.get_mut(key)
                    && before.get(key) != Some(&imports)
                {
                    (document.pending.is_edited, document.pending.header) = (true, true);
                }
                self.order.push((key.clone(), imports));
            }
        }
    }

    pub(crate) fn document(&self, key: &str) -> Option<&Document> {
        self.documents.get(key).map(Box::as_ref).filter(|it| it.unreadable.is_none())
    }

    pub(crate) fn document_mut(&mut self, key: &str) -> Option<&mut Document> {
        self.documents.get_mut(key).map(Box::as_mut)
    }

    pub(crate) fn keys(&self) -> Vec<String> {
        self.documents.keys().filter(|key| self.document(key).is_some()).cloned().collect()
    }

    pub(crate) fn keys_in_use(&self) -> &BTreeSet<String> {
        &self.in_use
    }

    pub(crate) fn file(&self, key: &str) -> Option<&File> {
        self.document(key).map(|document| &document.file)
    }

    /// `None` if the file is unknown, or edited and not yet updated.
    pub(crate) fn scope(&self, key: &str) -> Option<Scope<'_>> {
        let document = self.document(key).filter(|document| !document.pending.is_edited)?;
        Some(Scope::new(document, &self.documents))
    }

    /// The file that an `import` item brings in.
    pub(crate) fn imported_by(&self, key: &str, item: ItemId) -> Option<&str> {
        let (_, target) = self.imports.get(key)?.iter().find(|import| import.0 == item)?;
        target.as_deref().ok().filter(|target| self.document(target).is_some())
    }
}
