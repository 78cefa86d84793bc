//! Makes the summaries of edited functions anew. Result types and the call graph span the whole
//! file, so they are thrown away only if the edit may have changed them for another function.

use cn_syntax::Name;

use super::scope::Scope;
use super::store::{Document, Documents, FunctionSummary, Pending};
use crate::library::LibraryFile;

#[derive(Default)]
struct Changes {
    /// Whether the result types must be inferred again.
    widths: bool,
    /// Whether the call graph must be built again.
    graph: bool,
    /// The functions that have come, gone, or changed their arity.
    renewed: Vec<Name>,
    /// Those of them that nothing else calls. They can be added without working out the types and
    /// the call graph anew. `None` if one is gone.
    uncalled: Vec<(Name, Option<Uncalled>)>,
}

#[derive(Clone, Copy)]
struct Uncalled {
    width: Option<u32>,
    can_copy: bool,
}

/// Adds the items that can see a difference to `pending`, and says whether an importer could.
pub(super) fn renew_summaries(
    document: &mut Document,
    documents: &Documents,
    pending: &mut Pending,
) -> bool {
    let scope = Scope::for_checks(document, documents);
    let summarise = |name| {
        let items = document.definitions(name).map(|entry| (&**entry.item, entry.summary));
        FunctionSummary::of(name, items, scope.imported_home(name).is_some())
    };
    let summaries: Vec<_> = pending.functions.iter().map(|&name| (name, summarise(name))).collect();
    let mut changes = Changes::default();
    if !pending.everything {
        summaries.iter().for_each(|(name, new)| changes.note(*name, new.as_ref(), &scope));
    }
    for (name, summary) in summaries {
        match summary {
            Some(summary) => {
                document.index.functions.entry(name).or_default().summary = Some(summary)
            }
            None => _ = document.index.functions.remove(&name),
        }
    }
    let changes_interface = changes.widths || changes.graph || !changes.renewed.is_empty();
    changes.apply(document, documents, pending);
    changes_interface
}

impl Changes {
    fn note(&mut self, name: Name, new: Option<&FunctionSummary>, scope: &Scope) {
        let document = scope.document;
        let (widths, graph) = (document.widths.get(), document.call_graph.get());
        let outside = &|callee| scope.import_can_copy(callee);
        // Where types conflict, the order of the functions decides, and any edit may change that.
        self.widths |= widths.is_some_and(|it| it.has_conflict);
        let standing = |it: &FunctionSummary| (it.is_imported, it.is_imported && it.is_guessed);
        match (document.index.functions[&name].summary.as_ref(), new) {
            (Some(old), Some(new)) if standing(old) == standing(new) => {
                self.widths |= old.results != new.results
                    && !widths.is_some_and(|it| it.survive(name, &new.results, scope));
                self.graph |= old.calls != new.calls
                    && !graph
                        .is_some_and(|it| it.survives(name, [&old.calls, &new.calls], outside));
                self.renewed.extend((old.arity != new.arity).then_some(name));
                return;
            }
            _ if !document.index.is_uncalled(name) || scope.imported_home(name).is_some() => {
                (self.widths, self.graph) = (true, true);
            }
            (_, None) => self.uncalled.push((name, None)),
            (_, Some(new)) => {
                let width = widths.and_then(|it| it.of_uncalled(&new.results, scope));
                let can_copy =
                    graph.is_some_and(|it| it.copies_below(usize::MAX, &new.calls, outside));
                self.widths |= width.is_none();
                self.uncalled.push((name, Some(Uncalled { width: width.flatten(), can_copy })));
            }
        }
        self.renewed.push(name);
    }

    fn apply(mut self, document: &mut Document, documents: &Documents, pending: &mut Pending) {
        for (name, known) in self.uncalled {
            document
                .widths
                .get_mut()
                .into_iter()
                .for_each(|it| it.set(name, known.and_then(|it| it.width)));
            match (document.call_graph.get_mut(), known) {
                (Some(graph), Some(new)) => graph.add([name], new.can_copy),
                (Some(graph), None) => graph.remove(name),
                (None, _) => {}
            }
        }
        if self.widths {
            let old = document.widths.take().unwrap_or_default();
            if document.saw_tuples {
                self.renewed.extend(
                    Scope::new(document, documents).widths_of(document).changed_since(&old),
                );
            }
        }
        if self.graph {
            document.call_graph.take();
            pending.items.extend(document.index.graph_readers.iter());
        }
        // The help for an unknown function names an import only if no other function clashes.
        if self.renewed.iter().any(|&name| LibraryFile::providing(name).is_some()) {
            let scope = Scope::new(document, documents);
            let of_library = LibraryFile::ALL.iter().flat_map(|file| file.functions());
            self.renewed.extend(of_library.filter(|&name| scope.function(name).is_none()));
        }
        pending.items.extend(self.renewed.iter().flat_map(|&name| document.index.naming(name)));
    }
}
