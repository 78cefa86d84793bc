//! The import of the library that an unknown function needs, or that a failed one may mean.

use cn_syntax::{Item, ItemKind, Keyword, Name, Span};

use super::names::nearest;
use crate::analysis::importable;
use crate::ide::edit::Fix;
use crate::ide::item_context::ItemContext;
use crate::library::LibraryFile;

pub(super) fn add_import(context: &ItemContext, span: Span) -> Option<Fix> {
    let file = importable(Name::new(context.item.slice(span)), &context.scope)?;
    let (line, line_break) =
        (format!("{} {}", Keyword::Import, file.name), context.file().line_break());
    let document = context.scope.document;
    let imports = document
        .entries(&document.index.header)
        .filter(|it| it.item.first_keyword() == Some(Keyword::Import));
    let (offset, text) = match imports.last() {
        Some(last) => {
            let length = last.item.text().trim_end_matches(['\r', '\n']).len();
            (last.start + length as u32, format!("{line_break}{line}"))
        }
        None => (
            after_opening_comment(document.at_index(0).item),
            format!("{line}{line_break}{line_break}"),
        ),
    };
    Some(context.fix_in_file(format!("Add `{line}`"), [(Span::empty(offset), text)]))
}

/// The name for `import number`, and for an `import "numbers.cn"` that finds no file.
pub(super) fn nearest_in_library(context: &ItemContext) -> Option<String> {
    match context.item.kind() {
        ItemKind::Library(name) => {
            let names = LibraryFile::ALL.iter().map(|file| Name::new(file.name));
            nearest(name.value, names).into_iter().find(|it| it != name.value.as_str())
        }
        ItemKind::Import(path) => {
            let name = path.value.strip_suffix(".cn").unwrap_or(&path.value);
            LibraryFile::ALL.iter().find(|file| file.name == name).map(|it| it.name.to_owned())
        }
        _ => None,
    }
}

/// Past the comments that open the file, if a blank line sets them apart from its first item.
fn after_opening_comment(first: &Item) -> u32 {
    let above = &first.text()[..first.span().start as usize];
    let (mut end, mut after_blank_line) = (0, 0);
    for line in cn_syntax::lines(above) {
        end += line.len();
        if line.trim_start().starts_with("///") || line.contains("cn:") {
            break;
        }
        if line.trim().is_empty() && line.ends_with(['\r', '\n']) {
            after_blank_line = end;
        }
    }
    after_blank_line as u32
}
