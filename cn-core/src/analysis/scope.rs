//! What the names of a file mean.

use std::collections::BTreeMap;

use cn_syntax::{Name, Node, NodeKind, Spelling, deeper};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::call_graph::CallGraph;
use super::document::Document;
use super::facts::ResultType;
use super::functions::{Function, Summary};
use super::types::type_name;
use super::widths::Widths;
use crate::eval::{self, Program, RuleSource};

pub(super) type Documents = BTreeMap<String, Box<Document>>;

pub(crate) struct Scope<'a> {
    pub document: &'a Document,
    pub limit: u32,
    imports: Vec<&'a Document>,
    documents: &'a Documents,
    /// Where no tuple is in sight, no result type can be wrong, and checks need not infer them.
    infers_widths: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    pub arity: Option<u32>,
    pub width: Option<u32>,
}

impl Signature {
    /// As in a `fun` line, with `?` for what is not known.
    pub(crate) fn spelled(self, spelling: Spelling) -> String {
        let [from, to] = [self.arity, self.width]
            .map(|it| it.map_or("?".to_owned(), |it| type_name(it, spelling)));
        format!("{from} {} {to}", spelling.symbol("->"))
    }
}

/// A function, and the file that defines it.
#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub home: &'a Document,
    function: &'a Function,
    /// Whether a second file defines it too. Then nothing is known of it.
    is_ambiguous: bool,
}

impl Definition<'_> {
    fn arity(&self) -> Option<u32> {
        self.function.summary.as_ref().filter(|_| !self.is_ambiguous)?.arity
    }
}

impl<'a> Scope<'a> {
    pub(super) fn new(document: &'a Document, documents: &'a Documents) -> Self {
        let visible = document.header.visible.iter();
        let imports = visible.filter_map(|key| documents.get(&**key).map(Box::as_ref)).collect();
        Self { document, limit: document.header.limit, imports, documents, infers_widths: true }
    }

    /// The scope for checking the file's own items.
    pub(super) fn for_checks(document: &'a Document, documents: &'a Documents) -> Self {
        let scope = Self::new(document, documents);
        Self { infers_widths: scope.sees_tuples(), ..scope }
    }

    /// The imported files, and then the file itself.
    fn files(&self) -> impl Iterator<Item = &'a Document> {
        self.imports.iter().copied().chain([self.document])
    }

    pub(super) fn sees_tuples(&self) -> bool {
        self.files().any(|file| file.index.tuples > 0)
    }

    pub(super) fn imported(&self, key: &str) -> Option<&'a Document> {
        self.imports.iter().copied().find(|file| &*file.key == key)
    }

    pub(super) fn imported_home(&self, name: Name) -> Option<&'a Document> {
        self.imports.iter().copied().find(|file| file.index.functions.contains_key(&name))
    }

    pub(crate) fn function(&self, name: Name) -> Option<Definition<'a>> {
        let mut all =
            self.files().filter_map(|file| Some((file, file.index.functions.get(&name)?)));
        let (home, function) = all.next()?;
        // A broken item may only seem to define a function that its file imports.
        let is_stray = |summary: &Summary| summary.is_imported && summary.is_guessed;
        let is_ambiguous = all.any(|(_, other)| !other.summary.as_ref().is_some_and(is_stray));
        Some(Definition { home, function, is_ambiguous })
    }

    /// Each function once.
    pub(crate) fn function_names(&self) -> impl Iterator<Item = Name> {
        let all = self.files().flat_map(|file| &file.index.functions);
        all.filter(|(_, function)| !function.is_imported()).map(|(&name, _)| name)
    }

    pub(super) fn is_own(&self, name: Name) -> bool {
        self.document.index.functions.get(&name).is_some_and(|it| !it.is_imported())
    }

    /// In the order of the text.
    pub(super) fn own_functions(&self) -> IndexMap<Name, &'a Summary, FxBuildHasher> {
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

    pub(super) fn widths_of(&self, file: &'a Document) -> &'a Widths {
        file.widths.get_or_init(|| deeper(|| Widths::infer(&Self::new(file, self.documents))))
    }

    pub(super) fn width(&self, name: Name) -> Option<u32> {
        self.widths_of(self.function(name).filter(|it| !it.is_ambiguous)?.home).get(name)
    }

    fn call_graph_of(&self, file: &'a Document) -> &'a CallGraph {
        file.call_graph.get_or_init(|| deeper(|| CallGraph::of(&Self::new(file, self.documents))))
    }

    /// Whether the function, or one that it reaches, has a copy exponent, `=>` or a bracket pattern.
    pub(super) fn can_copy(&self, name: Name) -> bool {
        let definition = self.function(name).filter(|it| !it.is_ambiguous);
        definition
            .and_then(|it| self.call_graph_of(it.home).reach(name))
            .is_some_and(|it| it.can_copy)
    }

    pub(super) fn call_each_other(&self, f: Name, g: Name) -> bool {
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

    /// Everything that `functions` and `nodes` can reach, or why that cannot run.
    pub(crate) fn program<'n>(
        &self,
        mut functions: Vec<Name>,
        mut nodes: Vec<Node<'n>>,
        sees_lets: bool,
        most_functions: usize,
    ) -> Result<Program, String>
    where
        'a: 'n,
    {
        let mut program = Program {
            limit: self.limit,
            functions: FxHashMap::default(),
            lets: FxHashMap::default(),
        };
        while let Some(root) = nodes.pop() {
            for node in root.subtree() {
                match node.kind() {
                    NodeKind::Call(function) => functions.push(function),
                    NodeKind::Variable(name) if sees_lets => {
                        let Some(binding) = self.document.lets.get(&name) else { continue };
                        if binding.occurrences.is_none() {
                            return Err(format!("`let {name}` has an error"));
                        }
                        if program.lets.insert(name, binding.item.clone()).is_none() {
                            nodes.extend(binding.item.sides());
                        }
                    }
                    _ => {}
                }
            }
        }
        while let Some(name) = functions.pop() {
            if program.functions.contains_key(&name) {
                continue;
            }
            if program.functions.len() == most_functions {
                return Err("it can reach too many functions".to_owned());
            }
            let definition =
                self.function(name).ok_or_else(|| format!("`{name}` is not defined"))?;
            let arity = definition.arity().filter(|_| !definition.function.has_error);
            let arity = arity.ok_or_else(|| format!("the definition of `{name}` has an error"))?;
            let home = definition.home;
            let rules = home.definitions(name).filter(|entry| entry.item.head().is_some());
            let rules = rules.map(|entry| RuleSource {
                item: entry.item.clone(),
                path: home.key.clone(),
                line: home.file.line_at(entry.span().start).0 + 1,
            });
            program.functions.insert(name, eval::Function { arity, rules: rules.collect() });
            functions.extend(definition.function.summary.iter().flat_map(|it| &it.callees));
        }
        Ok(program)
    }
}
