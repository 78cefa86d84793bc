//! The faults that it takes several rules of a function to see.

use std::collections::BTreeMap;

use cn_syntax::{ItemKind, Name, Span};

use crate::analysis::scope::Scope;
use crate::analysis::store::{Entry, Finding, LabelTarget};
use crate::diagnostic::{Code, Diagnostic};
use crate::item_id::ItemId;
use crate::library::LibraryFile;
use crate::program::{Pattern, unmatched};
use crate::syntax::{allows, parameter_name, written_call};

/// The findings in each of a function's items, and whether an error keeps it from running. The
/// items must have had their own checks.
pub(crate) fn check_function(name: Name, scope: &Scope) -> (Vec<(ItemId, Vec<Finding>)>, bool) {
    let entries: Vec<Entry> = scope.document.definitions(name).collect();
    let mut found: Vec<Vec<Finding>> = entries.iter().map(|_| Vec::new()).collect();
    let mut has_error = true;
    if let Some(home) = scope.imported_home(name) {
        for (entry, found) in entries.iter().zip(&mut found) {
            if !matches!(entry.item.kind(), ItemKind::Broken(_)) {
                let (place, help) = match LibraryFile::with_key(&home.key) {
                    Some(file) => (
                        format!("the library's `{}`", file.name),
                        "choose another name, or remove the import",
                    ),
                    None => (
                        "an imported file".to_owned(),
                        "choose another name, or change it in that file",
                    ),
                };
                let message = format!("`{name}` is already defined in {place}");
                let twice = Diagnostic::new(Code::DuplicateDefinition, name_span(entry), message)
                    .help(help);
                let place = LabelTarget::Definition(home.key.clone(), name);
                found.push(Finding::from(twice).label(place, "defined here"));
            }
        }
    } else {
        check_declarations(&entries, &mut found);
        check_atoms(name, &entries, scope, &mut found);
        let is_faulty = |entry: &Entry| {
            scope.document.has_error(entry.id)
                || entry.summary.calls.iter().any(|&callee| scope.function(callee).is_none())
        };
        has_error = found.iter().flatten().any(Finding::is_error) || entries.iter().any(is_faulty);
        if !has_error {
            found[0].extend(missing_case(name, &entries));
        }
    }
    (entries.iter().map(|entry| entry.id).zip(found).collect(), has_error)
}

fn name_span(entry: &Entry) -> Span {
    entry.summary.defines.map_or(Span::default(), |name| name.span)
}

fn check_declarations(entries: &[Entry], found: &mut [Vec<Finding>]) {
    let is_declaration = |entry: &Entry| matches!(entry.item.kind(), ItemKind::Declaration { .. });
    let mut declarations = entries.iter().zip(found).filter(|(entry, _)| is_declaration(entry));
    let Some((first, _)) = declarations.next() else { return };
    for (entry, found) in declarations {
        let message = "this function has a second `fun` line";
        let twice = Diagnostic::new(Code::DuplicateDefinition, name_span(entry), message);
        let place = LabelTarget::Item(first.id, name_span(first));
        found.push(Finding::from(twice.help("remove one")).label(place, "the first"));
    }
}

fn check_atoms(name: Name, entries: &[Entry], scope: &Scope, found: &mut [Vec<Finding>]) {
    let mut used = BTreeMap::<u32, (u32, ItemId, Span)>::new();
    for (entry, found) in entries.iter().zip(found) {
        for atom in &entry.summary.atoms {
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
            found.push(
                Finding::from(twice).label(LabelTarget::Item(id, span), "the first occurrence"),
            );
        }
        if let Some(atom) = entry.summary.atoms.first()
            && found.is_empty()
            && !scope.document.has_error(entry.id)
            && entry.summary.calls.iter().any(|&callee| scope.call_each_other(name, callee))
        {
            let message = format!("this rule can call `{name}` again, and then repeats this atom");
            let repeats = Diagnostic::new(Code::AtomRepeats, atom.span, message);
            found.push(repeats.help("use a copy of a matched condition instead").into());
        }
    }
}

fn missing_case(name: Name, entries: &[Entry]) -> Option<Finding> {
    let rules = entries.iter().map(|entry| &entry.summary.patterns[..]).filter(|it| !it.is_empty());
    let rules: Vec<&[Pattern]> = rules.collect();
    let message = match rules.is_empty() {
        true => format!("`{name}` has no rules, so every call of it is stuck"),
        false => format!("no rule of `{name}` matches `{}`", witness(name, &rules)?),
    };
    if entries.iter().any(|entry| allows(entry.item, Code::MissingCase)) {
        return None;
    }

    let missing = Diagnostic::new(Code::MissingCase, name_span(&entries[0]), message);
    Some(missing.help("add a rule, unless such a call is meant to be stuck").into())
}

/// A call that no rule matches.
fn witness(function: Name, rules: &[&[Pattern]]) -> Option<String> {
    let arguments = unmatched(rules)?.into_iter().enumerate().map(|(index, (sucs, anns))| {
        let name = parameter_name(index);
        match anns {
            0 => format!("{name}[{sucs}]"),
            _ => format!("{name}[{}{}]", "s".repeat(sucs), "a".repeat(anns)),
        }
    });
    Some(written_call(function.as_str(), &arguments.collect::<Vec<_>>()))
}
