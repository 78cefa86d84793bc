//! A function as a whole: what others need to know of it, and the faults that take several rules to see.

use std::collections::BTreeMap;

use cn_syntax::{ItemKind, Name, Span};
use smallvec::SmallVec;

use super::Scope;
use super::coverage::witness;
use super::document::Entry;
use super::facts::ResultType;
use super::findings::{Finding, Place};
use super::item_id::{ItemId, ItemSet};
use crate::syntax::allows;
use crate::{Code, Diagnostic};

#[derive(Default)]
pub(crate) struct Function {
    pub items: ItemSet,
    /// `None` until the first update that sees the function.
    pub(super) summary: Option<Summary>,
    pub(super) has_error: bool,
}

/// All that the checks of other items can see of a function.
#[derive(Default)]
pub(super) struct Summary {
    pub arity: Option<u32>,
    /// Whether an imported file has a function of this name.
    pub is_imported: bool,
    /// Whether every item is broken, so that the name is only a guess.
    pub is_guessed: bool,
    /// The declared result type, or else those of the rules.
    pub results: SmallVec<[ResultType; 1]>,
    pub callees: Vec<Name>,
    pub copies: bool,
}

impl Function {
    pub(super) fn is_imported(&self) -> bool {
        self.summary.as_ref().is_some_and(|it| it.is_imported)
    }
}

impl Summary {
    /// `None` if the file no longer defines the function.
    pub(super) fn of(name: Name, scope: &Scope) -> Option<Self> {
        scope.document.definitions(name).next()?;
        let is_imported = scope.imported_home(name).is_some();
        let mut summary = Self { is_imported, is_guessed: true, ..Self::default() };
        let mut declared = None;
        for Entry { item, facts, .. } in scope.document.definitions(name) {
            summary.is_guessed &= matches!(item.kind(), ItemKind::Broken(_));
            summary.callees.extend(&facts.calls);
            summary.copies |= facts.copies;
            summary.results.extend(facts.result);
            if let ItemKind::Declaration { arity, width, .. } = item.kind() {
                declared
                    .get_or_insert((if name.is_operator() { 2 } else { arity.value }, width.value));
            } else if item.head().is_some() {
                summary.arity.get_or_insert(facts.patterns.len() as u32);
            }
        }
        if let Some((arity, width)) = declared {
            (summary.arity, summary.results) = (Some(arity), [ResultType::Width(width)].into());
        }
        summary.results.dedup();
        summary.callees.sort_unstable();
        summary.callees.dedup();
        Some(summary)
    }
}

/// The findings in each of a function's items, which have been checked, and whether it cannot run.
pub(super) fn check_function(name: Name, scope: &Scope) -> (Vec<(ItemId, Vec<Finding>)>, bool) {
    let entries: Vec<Entry> = scope.document.definitions(name).collect();
    let mut found: Vec<Vec<Finding>> = entries.iter().map(|_| Vec::new()).collect();
    let mut has_error = true;
    if let Some(home) = scope.imported_home(name) {
        for (entry, found) in entries.iter().zip(&mut found) {
            if !matches!(entry.item.kind(), ItemKind::Broken(_)) {
                let message = format!("`{name}` is already defined in an imported file");
                let twice = Diagnostic::new(Code::DuplicateDefinition, name_span(entry), message)
                    .help("choose another name, or change it in that file");
                let place = Place::Definition(home.key.clone(), name);
                found.push(Finding::from(twice).label(place, "defined here"));
            }
        }
    } else {
        check_declarations(&entries, &mut found);
        check_atoms(name, &entries, scope, &mut found);
        let is_faulty = |entry: &Entry| {
            scope.document.has_error(entry.id)
                || entry.facts.calls.iter().any(|&callee| scope.function(callee).is_none())
        };
        has_error = found.iter().flatten().any(Finding::is_error) || entries.iter().any(is_faulty);
        if !has_error {
            found[0].extend(missing_case(name, &entries));
        }
    }
    (entries.iter().map(|entry| entry.id).zip(found).collect(), has_error)
}

fn name_span(entry: &Entry) -> Span {
    entry.facts.defines.map_or(Span::default(), |name| name.span)
}

fn check_declarations(entries: &[Entry], found: &mut [Vec<Finding>]) {
    let is_declaration = |entry: &Entry| matches!(entry.item.kind(), ItemKind::Declaration { .. });
    let mut declarations = entries.iter().zip(found).filter(|(entry, _)| is_declaration(entry));
    let Some((first, _)) = declarations.next() else { return };
    for (entry, found) in declarations {
        let message = "this function has a second `fun` line";
        let twice = Diagnostic::new(Code::DuplicateDefinition, name_span(entry), message);
        let place = Place::Item(first.id, name_span(first));
        found.push(Finding::from(twice.help("remove one")).label(place, "the first"));
    }
}

fn check_atoms(name: Name, entries: &[Entry], scope: &Scope, found: &mut [Vec<Finding>]) {
    let mut used = BTreeMap::<u32, (u32, ItemId, Span)>::new();
    for (entry, found) in entries.iter().zip(found) {
        for atom in &entry.facts.atoms {
            let (first, last) = atom.value;
            let earlier = used.range(..=last).next_back().filter(|(_, (end, ..))| *end >= first);
            let Some((&from, &(_, id, span))) = earlier else {
                used.insert(first, (last, entry.id, atom.span));
                continue;
            };
            let number = from.max(first);
            let message =
                format!("`{name}.{number}` occurs a second time in the rules of `{name}`");
            let twice = Diagnostic::new(Code::AtomDuplicate, atom.span, message)
                .help("give this atom a number of its own");
            found.push(Finding::from(twice).label(Place::Item(id, span), "the first occurrence"));
        }
        if let Some(atom) = entry.facts.atoms.first()
            && found.is_empty()
            && !scope.document.has_error(entry.id)
            && entry.facts.calls.iter().any(|&callee| scope.call_each_other(name, callee))
        {
            let message = format!("this rule can call `{name}` again, and then repeats this atom");
            let repeats = Diagnostic::new(Code::AtomRepeats, atom.span, message);
            found.push(repeats.help("use a copy of a matched condition instead").into());
        }
    }
}

fn missing_case(name: Name, entries: &[Entry]) -> Option<Finding> {
    let rules = entries.iter().map(|entry| &entry.facts.patterns[..]).filter(|it| !it.is_empty());
    let call = witness(name, &rules.collect::<Vec<_>>())?;
    if entries.iter().any(|entry| allows(entry.item, Code::MissingCase)) {
        return None;
    }
    let message = format!("no rule of `{name}` matches `{call}`");
    let missing = Diagnostic::new(Code::MissingCase, name_span(&entries[0]), message);
    Some(missing.help("add a rule, unless such a call is meant to be stuck").into())
}
