//! A file's `let`s, each checked after those that it uses.

use std::sync::Arc;

use cn_syntax::{Item, ItemKind, Name, NodeKind};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::copies::occurrences;
use super::item::check_item;
use crate::analysis::scope::Scope;
use crate::analysis::store::{
    Check, Document, Documents, Entry, Finding, LabelTarget, Let, WrittenSymbol, let_name,
    result_node, result_type,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::item_id::ItemId;
use crate::limits;
use crate::program::components;

/// A `let` to check, and its fault if one is known already.
struct Planned {
    id: ItemId,
    name: Name,
    item: Arc<Item>,
    fault: Option<Finding>,
}

pub(crate) fn check_lets(document: &mut Document, documents: &Documents) {
    document.lets.clear();
    let mut room = limits::WRITTEN_OUT_SYMBOLS;
    for Planned { id, name, item, fault } in plan(document) {
        let scope = Scope::for_checks(document, documents);
        let term = if fault.is_none() { item.sides().next() } else { None };
        let written_out = term.map(|term| occurrences(term, &scope, true, &mut room));
        let (occurrences, fault) = match written_out.transpose() {
            Ok(occurrences) => (occurrences, fault),
            Err(too_large) => (None, Some((*too_large).into())),
        };
        let found: Vec<Finding> = match fault {
            Some(fault) => vec![fault],
            None => check_item(&item, &scope).into_iter().map(Finding::from).collect(),
        };
        let term = if found.iter().any(Finding::is_error) { None } else { item.sides().next() };
        let result = term.and_then(|term| match result_node(term).kind() {
            NodeKind::Variable(used) if scope.has_let(used) => document.lets[&used].result,
            _ => Some(result_type(term)),
        });
        // What its own `where`s bind is hidden from its users.
        let mut occurrences = term.and(occurrences);
        occurrences
            .iter_mut()
            .for_each(|all| all.retain(|it| !matches!(it.symbol, WrittenSymbol::Bound(..))));
        drop(scope);
        document.findings.replace(id, &item, Check::Item, found);
        document.lets.entry(name).or_insert(Let { item, result, occurrences });
    }
    document.let_names = Arc::new(document.lets.keys().copied().collect());
}

/// Broken and repeated `let`s come first, so that their names count as faulty.
fn plan(document: &Document) -> Vec<Planned> {
    let planned = |entry: &Entry, name, fault| Planned {
        id: entry.id,
        name,
        item: entry.item.clone(),
        fault,
    };
    let mut order = Vec::new();
    let mut firsts = IndexMap::<Name, _, FxBuildHasher>::default();
    for entry in document.entries(&document.index.lets) {
        let ItemKind::Let { name, .. } = entry.item.kind() else {
            order.extend(let_name(entry.item).map(|name| planned(&entry, name, None)));
            continue;
        };
        let (first, first_span) = *firsts.entry(name.value).or_insert((entry, name.span));
        if first.id != entry.id {
            let message = format!("`{}` is defined twice", name.value);
            let twice = Diagnostic::new(Code::DuplicateDefinition, name.span, message);
            let twice = Finding::from(twice.help("rename or remove one"))
                .label(LabelTarget::Item(first.id, first_span), "the first definition");
            order.push(planned(&entry, name.value, Some(twice)));
        }
    }
    let uses = firsts.values().map(|(entry, _)| {
        let used = entry.item.nodes().filter_map(|node| match node.kind() {
            NodeKind::Variable(name) => firsts.get_index_of(&name),
            _ => None,
        });
        used.collect()
    });
    let uses: Vec<Vec<usize>> = uses.collect();
    for members in components(&uses) {
        for &place in &members {
            let (name, (entry, span)) = (firsts.keys()[place], firsts[place]);
            let fault = (members.len() > 1 || uses[place].contains(&place)).then(|| {
                Diagnostic::new(Code::CircularLet, span, format!("`{name}` depends on itself"))
                    .help("a `let` only names a term; write a function for recursion")
                    .into()
            });
            order.push(planned(&entry, name, fault));
        }
    }
    order
}
