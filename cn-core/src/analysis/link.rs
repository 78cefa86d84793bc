//! Builds a file's scope from its imports and items, and gathers its diagnostics.

use std::sync::Arc;

use cn_syntax::{File, Item, ItemKind};

use super::check::check_item;
use super::facts::Facts;
use super::functions::Functions;
use super::lets::add_lets;
use super::scope::{DEFAULT_LIMIT, Scope, Signature};
use crate::syntax::allows;
use crate::{Code, Diagnostic, limits};

/// What is kept of an item from one edit to the next.
pub(crate) struct Entry {
    pub facts: Facts,
    checked: Option<(Inputs, Vec<Diagnostic>)>,
}

/// All that the checks of an item read, apart from `let`s.
#[derive(PartialEq)]
struct Inputs {
    limit: u32,
    is_incomplete: bool,
    signatures: smallvec::SmallVec<[Option<Signature>; 3]>,
}

impl Entry {
    pub(super) fn new(item: &Arc<Item>) -> Self {
        Self { facts: Facts::of(item), checked: None }
    }
}

pub(super) struct Findings<'a> {
    file: &'a File,
    diagnostics: Vec<Diagnostic>,
    pub has_error: Vec<bool>,
}

impl Findings<'_> {
    pub(super) fn add(&mut self, index: usize, diagnostic: Diagnostic) {
        self.has_error[index] |= diagnostic.is_error();
        if !allows(&self.file.items()[index], diagnostic.code) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Adds diagnostics whose spans count from the start of the item.
    pub(super) fn add_from_item(&mut self, index: usize, found: &[Diagnostic]) {
        let start = self.file.start_of(index);
        found.iter().for_each(|it| self.add(index, it.clone().moved(|span| span.shifted(start))));
    }
}

#[derive(Default)]
pub(crate) struct Linked {
    pub scope: Scope,
    pub diagnostics: Vec<Diagnostic>,
    /// For each item.
    pub has_error: Vec<bool>,
}

/// `imports` has, for each `import` item by its index, that file's scope or why there is none.
pub(super) fn link(
    key: &str,
    file: &File,
    entries: &mut [Entry],
    imports: &[(usize, Result<&Scope, String>)],
) -> Linked {
    let mut findings =
        Findings { file, diagnostics: Vec::new(), has_error: vec![false; entries.len()] };
    let mut scope = Scope { limit: DEFAULT_LIMIT, ..Scope::default() };
    imports
        .iter()
        .for_each(|(index, imported)| add_import(*index, imported, &mut scope, &mut findings));
    set_limit(&mut scope, &mut findings);

    let mut checked: Vec<_> = entries.iter_mut().map(|entry| entry.checked.take()).collect();
    let functions = Functions::define(&key.into(), file, entries, &mut scope, &mut findings);
    add_lets(file, &mut scope, &mut findings);
    for (index, item) in file
        .items()
        .iter()
        .enumerate()
        .filter(|(_, item)| !matches!(item.kind(), ItemKind::Let { .. }))
    {
        let facts = &entries[index].facts;
        let named = facts.calls.iter().copied().chain(facts.defines.map(|it| it.value));
        let inputs = Inputs {
            limit: scope.limit,
            is_incomplete: scope.is_incomplete,
            signatures: named.map(|it| scope.signature(it)).collect(),
        };
        let may_use_lets = item.is_query() && !scope.lets.is_empty();
        let kept = checked[index].take().filter(|(earlier, _)| *earlier == inputs && !may_use_lets);
        let found = kept.map_or_else(|| check_item(item, &scope), |(_, found)| found);
        findings.add_from_item(index, &found);
        checked[index] = (!may_use_lets).then_some((inputs, found));
    }
    functions.finish(&mut scope, &mut findings);
    entries.iter_mut().zip(checked).for_each(|(entry, checked)| entry.checked = checked);

    findings
        .diagnostics
        .sort_by(|a, b| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)));
    Linked { scope, diagnostics: findings.diagnostics, has_error: findings.has_error }
}

fn add_import(
    index: usize,
    imported: &Result<&Scope, String>,
    scope: &mut Scope,
    findings: &mut Findings,
) {
    let ItemKind::Import(path) = findings.file.items()[index].kind() else { return };
    let span = path.span.shifted(findings.file.start_of(index));
    let imported = match imported {
        Ok(imported) => imported,
        Err(cause) => {
            scope.is_incomplete = true;
            let failed = Diagnostic::new(
                Code::ImportFailed,
                span,
                format!("cannot import \"{}\": {cause}", path.value),
            );
            return findings.add(
                index,
                failed.help("the path is relative to this file, and imports must not form a cycle"),
            );
        }
    };
    scope.limit = scope.limit.max(imported.limit);
    scope.is_incomplete |= imported.is_incomplete;
    for (name, definition) in &imported.functions {
        let known = scope.functions.entry(*name).or_insert_with(|| definition.clone());
        if known.key != definition.key {
            let twice = Diagnostic::new(
                Code::DuplicateDefinition,
                span,
                format!("two imports each define `{name}`"),
            );
            findings.add(
                index,
                twice
                    .label_in(Some(&known.key), known.span, "one definition")
                    .label_in(Some(&definition.key), definition.span, "the other")
                    .help("rename one of them"),
            );
            let known = Arc::make_mut(known);
            (known.has_error, known.signature) = (true, Signature::default());
        }
    }
}

fn set_limit(scope: &mut Scope, findings: &mut Findings) {
    let (file, least, mut first) = (findings.file, scope.limit, None);
    for (index, item) in file.items().iter().enumerate() {
        let limit = match item.kind() {
            ItemKind::Limit(limit) => limit,
            ItemKind::Broken(_) => {
                scope.is_incomplete |=
                    item.code().next().is_some_and(|it| item.slice(it.span) == "import");
                continue;
            }
            _ => continue,
        };
        let span = limit.span.shifted(file.start_of(index));
        let fault = |message: String| {
            Diagnostic::new(Code::LimitValue, span, message)
                .help("this line is ignored; change or remove it")
        };
        if let Some(first) = first {
            findings
                .add(index, fault("the limit is given twice".to_owned()).label(first, "the first"));
        } else if (least.into()..=limits::LIMIT).contains(&limit.value) {
            (scope.limit, first) = (limit.value as u32, Some(span));
        } else {
            let why = if least > DEFAULT_LIMIT { ", the limit of an import," } else { "" };
            findings.add(
                index,
                fault(format!(
                    "the limit must be at least {least}{why} and at most {}",
                    limits::LIMIT
                )),
            );
        }
    }
}
