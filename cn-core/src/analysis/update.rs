//! Brings one file's analysis up to date, by checking only what its edits may have changed.

use super::checks::{check_function, check_item, check_lets, read_header};
use super::scope::Scope;
use super::store::{Check, Document, Documents, Finding, Impact, Import, ItemRole, Pending};
use super::summaries::renew_summaries;
use crate::item_id::ItemId;

struct Update<'a> {
    document: &'a mut Document,
    /// All other files. Those that this one imports are up to date.
    documents: &'a Documents,
    pending: Pending,
    changes_interface: bool,
}

/// `impact` is that of the imported files.
pub(super) fn update(
    document: &mut Document,
    imports: &[Import],
    documents: &Documents,
    mut impact: Impact,
) -> Impact {
    let mut pending = std::mem::take(&mut document.pending);
    pending.everything |= impact.interface;
    let mut update = Update { document, documents, pending, changes_interface: false };
    update.header(imports);
    update.changes_interface |= renew_summaries(update.document, documents, &mut update.pending);
    update.items();
    update.functions();
    let Update { pending, changes_interface, .. } = update;
    let functions = (!pending.everything).then_some(pending.functions);
    impact.add(&Impact { interface: changes_interface, lines: pending.lines, functions });
    document.answers.outdate(&document.index.queries, &pending.items, &impact);
    impact
}

impl Update<'_> {
    fn scope(&self) -> Scope<'_> {
        Scope::for_checks(self.document, self.documents)
    }

    fn record(&mut self, id: ItemId, check: Check, found: Vec<Finding>) {
        if let Ok(index) = self.document.ids.binary_search(&id) {
            self.document.findings.replace(id, &self.document.file.items()[index], check, found);
        }
    }

    fn header(&mut self, imports: &[Import]) {
        if self.pending.header || self.pending.everything {
            let (header, mut found) = read_header(self.document, imports, self.documents);
            self.pending.everything |= header != self.document.header;
            self.document.header = header;
            found.sort_by_key(|(id, _)| *id);
            for &id in self.document.index.header.clone().iter().rev() {
                let own = found.split_off(found.partition_point(|(other, _)| *other < id));
                self.record(id, Check::Header, own.into_iter().map(|it| it.1).collect());
            }
        }
        let sees_tuples = self.scope().sees_tuples();
        self.pending.everything |=
            std::mem::replace(&mut self.document.saw_tuples, sees_tuples) != sees_tuples;
        if self.pending.everything {
            self.pending.items.clone_from(&self.document.ids);
            self.pending.functions.extend(self.document.index.functions.keys());
            (self.document.widths, self.document.call_graph) = Default::default();
            (self.pending.lets, self.changes_interface) = (true, true);
        }
    }

    fn items(&mut self) {
        let is_let = |id| self.document.index.lets.binary_search(id).is_ok();
        if self.pending.lets || self.pending.items.iter().any(is_let) {
            check_lets(self.document, self.documents);
            self.pending.items.extend(self.document.index.queries.iter());
        }
        self.pending.items.sort_unstable();
        self.pending.items.dedup();
        let scope = Scope::for_checks(self.document, self.documents);
        let mut checked = Vec::new();
        for entry in self.document.entries(&self.pending.items) {
            self.pending.functions.extend(entry.summary.defines.map(|name| name.value));
            if entry.summary.role != ItemRole::Let {
                checked.push((entry.id, check_item(entry.item, &scope)));
            }
        }
        drop(scope);
        for (id, found) in checked {
            self.record(id, Check::Item, found.into_iter().map(Finding::from).collect());
        }
    }

    fn functions(&mut self) {
        for name in self.pending.functions.clone() {
            if self.document.index.functions.contains_key(&name) {
                let (found, has_error) = check_function(name, &self.scope());
                found.into_iter().for_each(|(id, found)| self.record(id, Check::Function, found));
                self.document.index.functions.entry(name).or_default().has_error = has_error;
            }
        }
    }
}
