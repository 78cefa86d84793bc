//! The open files, the files that a host has listed, and all that they import.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use cn_syntax::{File, ItemKind, Spelling};

use super::Scope;
use super::components::components;
use super::document::Document;
use super::header::Import;
use super::item_id::ItemId;
use super::scope::Documents;
use super::update::{Impact, update};

/// The host's file system. A file is known by a key, such as its canonical path.
pub trait Files: Send + Sync {
    /// The key of the file that `importer` imports as `path`, whether or not it exists.
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String>;

    /// The text, or in words why there is none.
    fn read(&self, key: &str) -> Result<String, String>;

    /// The `.cn` files and the folders, with a final `/`, that `importer` finds in `folder`.
    fn list(&self, _importer: &str, _folder: &str) -> Vec<String> {
        Vec::new()
    }
}

pub struct Workspace {
    pub(crate) files: Box<dyn Files>,
    pub(crate) spelling: Option<Spelling>,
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

fn targets(imports: &[Import]) -> impl Iterator<Item = &String> {
    imports.iter().filter_map(|(_, target)| target.as_ref().ok())
}

impl Workspace {
    pub fn new(files: Box<dyn Files>) -> Self {
        Self {
            files,
            spelling: None,
            documents: BTreeMap::new(),
            open: BTreeSet::new(),
            listed: BTreeSet::new(),
            in_use: BTreeSet::new(),
            imports: BTreeMap::new(),
            order: Vec::new(),
            is_order_stale: false,
        }
    }

    /// Sets how editor features spell what they print. `None` follows each item.
    pub fn set_spelling(&mut self, spelling: Option<Spelling>) {
        self.spelling = spelling;
    }

    pub fn open(&mut self, key: &str, text: &str) {
        self.open.insert(key.to_owned());
        self.documents.insert(key.to_owned(), Box::new(Document::new(key, Ok(text))));
    }

    pub fn edit(&mut self, key: &str, range: Range<usize>, replacement: &str) {
        if let Some(document) = self.documents.get_mut(key) {
            document.edit(range, replacement);
        }
    }

    /// Goes back to the saved text, which is kept for as long as it is imported or listed.
    pub fn close(&mut self, key: &str) {
        self.open.remove(key);
        self.reload(key);
    }

    /// Has the next update read a file again, unless it is open.
    pub fn reload(&mut self, key: &str) {
        if !self.open.contains(key) && self.documents.remove(key).is_some() {
            self.is_order_stale = true;
        }
    }

    /// Has the next update ask again where each import leads, since a link may have changed.
    pub fn resolve_imports_again(&mut self) {
        self.is_order_stale = true;
    }

    /// Sets the files that count for references, rename and symbols even if nothing imports them.
    pub fn list(&mut self, keys: BTreeSet<String>) {
        self.is_order_stale |= keys != self.listed;
        self.listed = keys;
    }

    /// Brings the analysis up to date, and gives the files whose diagnostics or answers may differ.
    pub fn update(&mut self) -> BTreeSet<String> {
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
            let load = || Box::new(Document::new(&key, self.files.read(&key).as_deref()));
            let document = self.documents.entry(key.clone()).or_insert_with(load);
            // Also where nothing was edited, since a link may now lead elsewhere.
            let imports = document.entries(&document.index.header).filter_map(|entry| {
                let ItemKind::Import(path) = entry.item.kind() else { return None };
                Some((entry.id, self.files.resolve(&key, &path.value)))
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

    pub(super) fn document_mut(&mut self, key: &str) -> Option<&mut Document> {
        self.documents.get_mut(key).map(Box::as_mut)
    }

    /// The files that could be read.
    pub fn keys(&self) -> Vec<String> {
        self.documents.keys().filter(|key| self.document(key).is_some()).cloned().collect()
    }

    /// The open files and all that they import, also those that could not be read.
    pub fn keys_in_use(&self) -> &BTreeSet<String> {
        &self.in_use
    }

    pub fn file(&self, key: &str) -> Option<&File> {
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
