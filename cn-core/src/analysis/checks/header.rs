//! Reads a file's `import` and `limit` lines, and finds their faults.

use std::collections::BTreeSet;
use std::sync::Arc;

use cn_syntax::{ItemKind, Name, Span};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::store::{Document, Documents, Finding, Header, Import, LabelTarget};
use crate::diagnostic::{Code, Diagnostic};
use crate::item_id::ItemId;
use crate::limits;

const PATH_HELP: &str = "the path is relative to this file, and imports must not form a cycle";
const LIBRARY_HELP: &str = "for a file of your own, write its path in double quotes";
const DEFAULT_LIMIT: u32 = 3;

type Found = Vec<(ItemId, Finding)>;

pub(crate) fn read_header(
    document: &Document,
    imports: &[Import],
    documents: &Documents,
) -> (Header, Found) {
    let mut header = Header { limit: DEFAULT_LIMIT, ..Header::default() };
    let (mut visible, mut found) = (IndexMap::<Arc<str>, _, FxBuildHasher>::default(), Vec::new());
    for (id, target) in imports {
        let (span, shown, help) = match document.entry(*id).map(|it| it.item.kind()) {
            Some(ItemKind::Import(path)) => (path.span, format!("\"{}\"", path.value), PATH_HELP),
            Some(ItemKind::Library(name)) => (name.span, format!("`{}`", name.value), LIBRARY_HELP),
            _ => continue,
        };
        let imported = target.as_ref().map(|key| &documents[key]);
        match imported.and_then(|it| it.unreadable.as_ref().map_or(Ok(it), Err)) {
            Ok(imported) => {
                header.limit = header.limit.max(imported.header.limit);
                header.is_incomplete |= imported.header.is_incomplete;
                for key in imported.header.visible.iter().chain([&imported.key]) {
                    visible.entry(key.clone()).or_insert((*id, span));
                }
            }
            Err(cause) => {
                header.is_incomplete = true;
                let message = format!("cannot import {shown}: {cause}");
                let failed = Diagnostic::new(Code::ImportFailed, span, message).help(help);
                found.push((*id, failed.into()));
            }
        }
    }
    if imports.len() > 1 {
        check_clashes(visible.iter().map(|(key, by)| (&*documents[&**key], *by)), &mut found);
    }
    header.visible = visible.into_keys().collect();
    read_limit(document, &mut header, &mut found);
    (header, found)
}

/// Each file comes with the first `import` that brings it in.
fn check_clashes<'a>(
    files: impl Iterator<Item = (&'a Document, (ItemId, Span))>,
    found: &mut Found,
) {
    let mut homes = FxHashMap::<Name, (&Document, ItemId)>::default();
    for (file, (import, span)) in files {
        let own = file.index.functions.iter().filter(|(_, it)| !it.is_imported());
        for &name in BTreeSet::from_iter(own.map(|(name, _)| name)) {
            let (first, first_import) = *homes.entry(name).or_insert((file, import));
            if first_import != import {
                let message = format!("two imports each define `{name}`");
                let twice = Diagnostic::new(Code::DuplicateDefinition, span, message)
                    .help("rename one of them");
                let twice = Finding::from(twice)
                    .label(LabelTarget::Definition(first.key.clone(), name), "one definition")
                    .label(LabelTarget::Definition(file.key.clone(), name), "the other");
                found.push((import, twice));
            }
        }
    }
}

fn read_limit(document: &Document, header: &mut Header, found: &mut Found) {
    let (least, mut first) = (header.limit, None);
    for entry in document.entries(&document.index.header) {
        let ItemKind::Limit(limit) = entry.item.kind() else {
            header.is_incomplete |= matches!(entry.item.kind(), ItemKind::Broken(_));
            continue;
        };
        let fault = |message: String| {
            let fault = Diagnostic::new(Code::LimitValue, limit.span, message);
            Finding::from(fault.help("this line is ignored; change or remove it"))
        };
        if let Some((id, span)) = first {
            let twice = fault("the limit is given twice".to_owned());
            found.push((entry.id, twice.label(LabelTarget::Item(id, span), "the first")));
        } else if (least.into()..=limits::LIMIT).contains(&limit.value) {
            (header.limit, first) = (limit.value as u32, Some((entry.id, limit.span)));
        } else {
            let why = if least > DEFAULT_LIMIT { ", the limit of an import," } else { "" };
            let most = limits::LIMIT;
            found.push((
                entry.id,
                fault(format!("the limit must be at least {least}{why} and at most {most}")),
            ));
        }
    }
}
