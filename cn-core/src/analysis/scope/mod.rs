//! What the names of a file mean.

mod signature;

use cn_syntax::{Name, deeper};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub(crate) use signature::{Signature, type_name};

use crate::analysis::store::{
    Callees, Document, Documents, FunctionSummary, IndexedFunction, ResultType, Widths,
};
use crate::program::CallGraph;

/// A file together with the files that it imports.
#[derive(Clone)]
pub(crate) struct Scope<'a> {
    pub document: &'a Document,
    pub limit: u32,
    imports: Vec<&'a Document>,
    documents: &'a Documents,
    /// Where no tuple is in sight, no result type can be wrong, and checks need not infer them.
    infers_widths: bool,
}

/// A function, and the file that defines it.
#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub home: &'a Document,
    pub function: &'a IndexedFunction,
    /// Whether a second file defines it too. Then nothing is known of it.
    is_ambiguous: bool,
}

impl Definition<'_> {
    pub(crate) fn arity(&self) -> Option<u32> {
        if self.is_ambiguous { None } else { self.function.summary.as_ref()?.arity }
    }
}

impl<'a> Scope<'a> {
    pub(crate) fn new(document: &'a Document, documents: &'a Documents) -> Self {
        let visible = document.header.visible.iter();
        let imports = visible.filter_map(|key| documents.get(&**key).map(Box::as_ref)).collect();
        Self { document, limit: document.header.limit, imports, documents, infers_widths: true }
    }

    /// The scope for checking the file's own items.
    pub(crate) fn for_checks(document: &'a Document, documents: &'a Documents) -> Self {
        let scope = Self::new(document, documents);
        Self { infers_widths: scope.sees_tuples(), ..scope }
    }

    /// The imported files, and then the file itself.
    fn files(&self) -> impl Iterator<Item = &'a Document> {
        self.imports.iter().copied().chain([self.document])
    }

    pub(crate) fn sees_tuples(&self) -> bool {
        self.files().any(|file| file.index.tuples > 0)
    }

    pub(crate) fn imported(&self, key: &str) -> Option<&'a Document> {
        self.imports.iter().copied().find(|file| &*file.key == key)
    }

    pub(crate) fn imported_home(&self, name: Name) -> Option<&'a Document> {
        self.imports.iter().copied().find(|file| file.index.functions.contains_key(&name))
    }

    pub(crate) fn function(&self, name: Name) -> Option<Definition<'a>> {
        let mut all =
            self.files().filter_map(|file| Some((file, file.index.functions.get(&name)?)));
        let (home, function) = all.next()?;
        // A broken item may only seem to define a function that its file imports.
        let is_stray = |summary: &FunctionSummary| summary.is_imported && summary.is_guessed;
        let is_ambiguous = all.any(|(_, other)| !other.summary.as_ref().is_some_and(is_stray));
        Some(Definition { home, function, is_ambiguous })
    }

    /// Each function once.
    pub(crate) fn function_names(&self) -> impl Iterator<Item = Name> {
        let all = self.files().flat_map(|file| &file.index.functions);
        all.filter(|(_, function)| !function.is_imported()).map(|(&name, _)| name)
    }

    /// In the order of the text.
    fn own_functions(&self) -> IndexMap<Name, &'a FunctionSummary, FxBuildHasher> {
        let own = self.document.index.functions.iter().filter(|(_, it)| !it.is_imported());
        let mut own: Vec<_> = own
            .filter_map(|(&name, it)| Some((it.items.first()?, name, it.summary.as_ref()?)))
            .collect();
        own.sort_unstable_by_key(|(first, ..)| **first);
        own.into_iter().map(|(_, name, summary)| (name, summary)).collect()
    }

    pub(crate) fn signature(&self, name: Name) -> Option<Signature> {
        let width = self.infers_widths.then(|| self.width(name)).flatten();
        Some(Signature { arity: self.function(name)?.arity(), width })
    }

    pub(crate) fn widths_of(&self, file: &'a Document) -> &'a Widths {
        file.widths.get_or_init(|| {
            let scope = Self::new(file, self.documents);
            deeper(|| Widths::infer(&scope.own_functions(), &scope))
        })
    }

    fn width(&self, name: Name) -> Option<u32> {
        self.widths_of(self.function(name).filter(|it| !it.is_ambiguous)?.home).get(name)
    }

    fn call_graph_of(&self, file: &'a Document) -> &'a CallGraph {
        file.call_graph.get_or_init(|| {
            let scope = Self::new(file, self.documents);
            let functions = scope.own_functions().into_iter().map(|(name, it)| (name, &it.calls));
            deeper(|| CallGraph::of(&functions.collect(), &|name| scope.import_can_copy(name)))
        })
    }

    /// Whether the function, or one that it reaches, has a copy exponent, `=>` or a bracket
    /// pattern.
    pub(crate) fn can_copy(&self, name: Name) -> bool {
        let definition = self.function(name).filter(|it| !it.is_ambiguous);
        definition
            .and_then(|it| self.call_graph_of(it.home).reach(name))
            .is_some_and(|it| it.can_copy)
    }

    pub(crate) fn import_can_copy(&self, name: Name) -> bool {
        !self.is_own(name) && self.can_copy(name)
    }

    pub(crate) fn call_each_other(&self, f: Name, g: Name) -> bool {
        let [f, g] = [f, g].map(|name| self.call_graph_of(self.document).reach(name));
        f.zip(g).is_some_and(|(f, g)| f.component == g.component)
    }

    /// The doc comment of the first item of the function that has one.
    pub(crate) fn documentation(&self, name: Name) -> Option<String> {
        self.function(name)?.home.definitions(name).find_map(|entry| entry.item.documentation())
    }

    pub(crate) fn has_let(&self, name: Name) -> bool {
        self.document.lets.contains_key(&name)
    }

    pub(crate) fn let_names(&self) -> impl Iterator<Item = Name> {
        self.document.lets.keys().copied()
    }

    /// The type of a `let`, or else of a variable.
    pub(crate) fn width_of_variable(&self, name: Name) -> Option<u32> {
        match self.document.lets.get(&name).map_or(Some(ResultType::Width(1)), |it| it.result)? {
            ResultType::Width(width) => Some(width),
            ResultType::Of(function) => self.signature(function)?.width,
        }
    }
}

impl Callees for Scope<'_> {
    fn is_own(&self, name: Name) -> bool {
        self.document.index.functions.get(&name).is_some_and(|it| !it.is_imported())
    }

    fn imported_width(&self, function: Name) -> Option<u32> {
        self.width(function)
    }
}
