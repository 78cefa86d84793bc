//! Puts a file's `let`s into its scope, each after those that it uses.

use cn_syntax::{File, ItemKind, Name, NodeKind, Span};
use rustc_hash::FxHashMap;

use super::Scope;
use super::check::check_item;
use super::copies::occurrences;
use super::functions::components;
use super::link::Findings;
use super::scope::Let;
use super::types::check_types;
use crate::{Code, Diagnostic};

pub(super) fn add_lets(file: &File, scope: &mut Scope, findings: &mut Findings) {
    let mut lets: Vec<(usize, Name, Span)> = Vec::new();
    let mut by_name = FxHashMap::default();
    let mut repeated = Vec::new();
    for (index, item) in file.items().iter().enumerate() {
        let broken_name = || {
            item.code()
                .nth(1)
                .filter(|_| item.code().next().is_some_and(|it| item.slice(it.span) == "let"))
        };
        match item.kind() {
            ItemKind::Let { name, .. } => {
                let span = name.span.shifted(file.start_of(index));
                let first = *by_name.entry(name.value).or_insert(lets.len());
                if let Some(&(_, _, first)) = lets.get(first) {
                    let twice = Diagnostic::new(
                        Code::DuplicateDefinition,
                        span,
                        format!("`{}` is defined twice", name.value),
                    );
                    findings.add(
                        index,
                        twice.label(first, "the first definition").help("rename or remove one"),
                    );
                    repeated.push((name.value, item));
                } else {
                    lets.push((index, name.value, span));
                }
            }
            ItemKind::Broken(_) => repeated
                .extend(broken_name().map(|token| (Name::new(item.slice(token.span)), item))),
            _ => {}
        }
    }
    for (name, item) in repeated {
        scope.lets.insert(name, Let { item: item.clone(), width: None, occurrences: None });
    }
    let uses = lets.iter().map(|&(index, ..)| {
        let used = file.items()[index].nodes().filter_map(|node| {
            if let NodeKind::Variable(name) = node.kind() { by_name.get(&name) } else { None }
        });
        used.copied().collect()
    });
    let uses: Vec<Vec<usize>> = uses.collect();
    let component = components(&uses);
    let mut order: Vec<usize> = (0..lets.len()).collect();
    order.sort_by_key(|&id| component[id]);
    for id in order {
        let (index, name, span) = lets[id];
        let item = &file.items()[index];
        let mut binding = Let { item: item.clone(), width: None, occurrences: None };
        if uses[id].iter().any(|&used| component[used] == component[id]) {
            let circular =
                Diagnostic::new(Code::CircularLet, span, format!("`{name}` depends on itself"));
            findings.add(
                index,
                circular.help("a `let` only names a term; write a function for recursion"),
            );
        } else if let Some(term) = item.sides().next() {
            let found = check_item(item, scope);
            if found.is_empty() {
                binding.width = check_types(term, scope, true, &mut Vec::new());
                binding.occurrences = occurrences(term, scope, true).ok();
            }
            findings.add_from_item(index, &found);
        }
        scope.lets.entry(name).or_insert(binding);
    }
}
