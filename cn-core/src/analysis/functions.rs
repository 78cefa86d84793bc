//! The functions that a file defines: their types, and the faults that take several rules to see.

use std::collections::BTreeMap;
use std::sync::Arc;

use cn_syntax::{File, ItemKind, Name, Span, deeper};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Scope;
use super::coverage::witness;
use super::facts::ResultType;
use super::link::{Entry, Findings};
use super::scope::{Definition, Signature};
use crate::eval::RuleSource;
use crate::{Code, Diagnostic};

/// The strongly connected component of each vertex. An edge never leads to a higher number.
pub(super) fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    struct Tarjan<'a> {
        edges: &'a [Vec<usize>],
        stack: Vec<usize>,
        place: Vec<Option<usize>>,
        component: Vec<usize>,
        count: usize,
    }
    impl Tarjan<'_> {
        /// The lowest place on the stack that `vertex` reaches.
        fn visit(&mut self, vertex: usize) -> usize {
            if let Some(place) = self.place[vertex] {
                return place;
            }
            let own = self.stack.len();
            self.place[vertex] = Some(own);
            self.stack.push(vertex);
            let edges = self.edges;
            let lowest = edges[vertex]
                .iter()
                .fold(own, |lowest, &next| lowest.min(deeper(|| self.visit(next))));
            if lowest < own {
                return lowest;
            }
            for member in self.stack.split_off(own) {
                (self.place[member], self.component[member]) = (Some(usize::MAX), self.count);
            }
            self.count += 1;
            usize::MAX
        }
    }
    let mut tarjan = Tarjan {
        edges,
        stack: Vec::new(),
        place: vec![None; edges.len()],
        component: vec![0; edges.len()],
        count: 0,
    };
    (0..edges.len()).for_each(|vertex| _ = tarjan.visit(vertex));
    tarjan.component
}

/// The file's own functions, each with the indices of its items.
pub(super) struct Functions<'a> {
    file: &'a File,
    entries: &'a [Entry],
    items: IndexMap<Name, Vec<usize>, FxBuildHasher>,
    component: Vec<usize>,
}

impl<'a> Functions<'a> {
    /// Adds the file's functions to a scope that holds the imported ones.
    pub(super) fn define(
        key: &Arc<str>,
        file: &'a File,
        entries: &'a [Entry],
        scope: &mut Scope,
        findings: &mut Findings,
    ) -> Self {
        let mut items = IndexMap::<Name, Vec<usize>, FxBuildHasher>::default();
        for (index, function) in
            entries.iter().enumerate().filter_map(|(index, it)| Some((index, it.facts.defines?)))
        {
            match scope.functions.get_mut(&function.value) {
                None => items.entry(function.value).or_default().push(index),
                Some(_) if matches!(file.items()[index].kind(), ItemKind::Broken(_)) => {}
                Some(imported) => {
                    let twice = Diagnostic::new(
                        Code::DuplicateDefinition,
                        function.span.shifted(file.start_of(index)),
                        format!("`{}` is already defined in an imported file", function.value),
                    );
                    findings.add(
                        index,
                        twice
                            .label_in(Some(&imported.key), imported.span, "defined here")
                            .help("choose another name, or change it in that file"),
                    );
                    let imported = Arc::make_mut(imported);
                    (imported.has_error, imported.signature) = (true, Signature::default());
                }
            }
        }
        let callees = |indices: &Vec<usize>| {
            indices
                .iter()
                .flat_map(|&it| &entries[it].facts.calls)
                .filter_map(|name| items.get_index_of(name))
                .collect()
        };
        let component = components(&items.values().map(callees).collect::<Vec<_>>());
        let functions = Self { file, entries, items, component };
        let mut order: Vec<usize> = (0..functions.items.len()).collect();
        order.sort_by_key(|&id| functions.component[id]);
        for group in order.chunk_by(|&a, &b| functions.component[a] == functions.component[b]) {
            let mut can_copy = false;
            for &id in group {
                let (&name, indices) =
                    functions.items.get_index(id).expect("ids are places in `items`");
                let definition = functions.definition(key, indices, findings);
                can_copy |= indices.iter().any(|&it| entries[it].facts.copies)
                    || definition
                        .callees
                        .iter()
                        .any(|&it| scope.signature(it).is_some_and(|it| it.can_copy));
                scope.functions.insert(name, Arc::new(definition));
            }
            functions.infer(group, can_copy, scope);
        }
        functions
    }

    fn definition(&self, key: &Arc<str>, indices: &[usize], findings: &mut Findings) -> Definition {
        let mut definition = Definition {
            key: key.clone(),
            span: self.name_span(indices[0]),
            ..Definition::default()
        };
        let mut declared = None;
        for &index in indices {
            let (item, facts) = (&self.file.items()[index], &self.entries[index].facts);
            definition.documentation = definition.documentation.or_else(|| item.documentation());
            definition.callees.extend(&facts.calls);
            match (item.kind(), declared) {
                (ItemKind::Declaration { .. }, Some(first)) => {
                    let twice = Diagnostic::new(
                        Code::DuplicateDefinition,
                        self.name_span(index),
                        "this function has a second `fun` line",
                    );
                    findings.add(index, twice.label(first, "the first").help("remove one"));
                }
                (ItemKind::Declaration { function, arity, width }, None) => {
                    declared = Some(self.name_span(index));
                    let arity = if function.value.is_operator() { 2 } else { arity.value };
                    definition.signature =
                        Signature { arity: Some(arity), width: Some(width.value), can_copy: false };
                }
                _ if item.head().is_some() => {
                    definition.signature.arity.get_or_insert(facts.patterns.len() as u32);
                    let line =
                        self.file.line_at(self.file.start_of(index) + item.span().start).0 + 1;
                    definition.rules.push(RuleSource {
                        item: item.clone(),
                        path: key.clone(),
                        line,
                    });
                }
                _ => {}
            }
        }
        definition
    }

    /// Gives functions that call each other the result type of the first rule that determines it.
    fn infer(&self, group: &[usize], can_copy: bool, scope: &mut Scope) {
        let mut waiting: Vec<usize> = group.iter().rev().copied().collect();
        let mut waiting_for = rustc_hash::FxHashMap::<Name, Vec<usize>>::default();
        while let Some((id, (name, indices))) =
            waiting.pop().and_then(|id| Some((id, self.items.get_index(id)?)))
        {
            let mut results = indices.iter().filter_map(|&index| self.entries[index].facts.result);
            let width = scope.signature(*name).and_then(|it| it.width).or_else(|| {
                results.find_map(|result| match result {
                    ResultType::Width(width) => Some(width),
                    ResultType::Of(callee) => scope.signature(callee)?.width.or_else(|| {
                        waiting_for.entry(callee).or_default().push(id);
                        None
                    }),
                })
            });
            if let Some(definition) = scope.functions.get_mut(name).map(Arc::make_mut) {
                definition.signature = Signature { width, can_copy, ..definition.signature };
            }
            waiting.extend(width.and_then(|_| waiting_for.remove(name)).into_iter().flatten());
        }
    }

    fn name_span(&self, index: usize) -> Span {
        self.entries[index]
            .facts
            .defines
            .map_or(Span::default(), |it| it.span)
            .shifted(self.file.start_of(index))
    }

    /// Checks what spans rules, once the items have been checked, and notes which functions can run.
    pub(super) fn finish(&self, scope: &mut Scope, findings: &mut Findings) {
        for (id, (&name, indices)) in self.items.iter().enumerate() {
            self.check_atoms(id, name, indices, findings);
            let calls_unknown =
                scope.functions[&name].callees.iter().any(|it| !scope.functions.contains_key(it));
            if calls_unknown || indices.iter().any(|&index| findings.has_error[index]) {
                scope.functions.entry(name).and_modify(|it| Arc::make_mut(it).has_error = true);
                continue;
            }
            let rules: Vec<_> = indices
                .iter()
                .map(|&it| &self.entries[it].facts.patterns[..])
                .filter(|it| !it.is_empty())
                .collect();
            let is_allowed = || {
                indices
                    .iter()
                    .any(|&it| crate::syntax::allows(&self.file.items()[it], Code::MissingCase))
            };
            if let Some(call) = witness(name, &rules).filter(|_| !is_allowed()) {
                let missing = Diagnostic::new(
                    Code::MissingCase,
                    self.name_span(indices[0]),
                    format!("no rule of `{name}` matches `{call}`"),
                );
                findings.add(
                    indices[0],
                    missing.help("add a rule, unless such a call is meant to be stuck"),
                );
            }
        }
    }

    fn check_atoms(&self, id: usize, name: Name, indices: &[usize], findings: &mut Findings) {
        let mut used = BTreeMap::<u32, (u32, Span)>::new();
        for &index in indices {
            let (facts, start) = (&self.entries[index].facts, self.file.start_of(index));
            for atom in &facts.atoms {
                let ((first, last), span) = (atom.value, atom.span.shifted(start));
                match used.range(..=last).next_back().filter(|(_, (end, _))| *end >= first) {
                    Some((&from, &(_, earlier))) => {
                        let twice = Diagnostic::new(
                            Code::AtomDuplicate,
                            span,
                            format!(
                                "`{name}.{}` occurs a second time in the rules of `{name}`",
                                from.max(first)
                            ),
                        );
                        findings.add(
                            index,
                            twice
                                .label(earlier, "the first occurrence")
                                .help("give this atom a number of its own"),
                        );
                    }
                    None => _ = used.insert(first, (last, span)),
                }
            }
            let recurses = || {
                facts
                    .calls
                    .iter()
                    .filter_map(|it| self.items.get_index_of(it))
                    .any(|it| self.component[it] == self.component[id])
            };
            if let Some(atom) =
                facts.atoms.first().filter(|_| !findings.has_error[index] && recurses())
            {
                let repeats = Diagnostic::new(
                    Code::AtomRepeats,
                    atom.span.shifted(start),
                    format!("this rule can call `{name}` again, and then repeats this atom"),
                );
                findings.add(index, repeats.help("use a copy of a matched condition instead"));
            }
        }
    }
}
