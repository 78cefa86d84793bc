//! The item at a cursor, with what editor features need to look into it or to change it.

use std::sync::Arc;

use cn_syntax::{File, Item, ItemKind, Name, Span, Spelling, replaced};

use super::edit::{Edit, Fix};
use crate::analysis::{Entry, Scope, check_item};
use crate::diagnostic::Code;

/// Replacements in the order of the text. Their spans count in the item.
pub(crate) type Replacements = Vec<(Span, String)>;

/// Trying out changes to a longer item would hold up the editor.
pub(super) const LONGEST_CHANGED: usize = 20_000;

/// The spelling that the user has asked for. `None` follows each item.
#[derive(Clone, Copy, Default)]
pub(crate) struct SpellingChoice(pub Option<Spelling>);

impl SpellingChoice {
    pub(crate) fn for_item(self, item: &Item) -> Spelling {
        self.0.unwrap_or_else(|| Spelling::of(item))
    }
}

pub(crate) struct ItemContext<'a> {
    pub scope: Scope<'a>,
    pub entry: Entry<'a>,
    pub item: &'a Item,
    pub spelling: Spelling,
}

impl<'a> ItemContext<'a> {
    pub(crate) fn at(scope: Scope<'a>, offset: u32, spelling: SpellingChoice) -> Option<Self> {
        let entry = scope.document.at_offset(offset)?;
        Some(Self { scope, entry, item: entry.item, spelling: spelling.for_item(entry.item) })
    }

    pub(crate) fn file(&self) -> &File {
        &self.scope.document.file
    }

    /// A span of the file, as one of the item's text.
    pub(crate) fn local(&self, span: Span) -> Span {
        let local = |offset: u32| {
            offset.saturating_sub(self.entry.start).min(self.item.text().len() as u32)
        };
        Span { start: local(span.start), end: local(span.end) }
    }

    /// `edits` count in the file.
    pub(super) fn fix_in_file(
        &self,
        title: String,
        edits: impl IntoIterator<Item = (Span, String)>,
    ) -> Fix {
        let key = &self.scope.document.key;
        let edits = edits.into_iter().map(|(span, text)| Edit { key: key.to_string(), span, text });
        Fix { title, edits: edits.collect() }
    }

    pub(super) fn fix(&self, title: String, replacements: Replacements) -> Fix {
        let edits =
            replacements.into_iter().map(|(span, text)| (span.shifted(self.entry.start), text));
        self.fix_in_file(title, edits)
    }

    /// The edit that puts a line right above the code of an item, indented like that.
    pub(super) fn line_above(&self, entry: Entry, line: &str) -> (Span, String) {
        let (start, file) = (entry.span().start, self.file());
        (Span::empty(start), format!("{line}{}{}", file.line_break(), file.line_at(start).1))
    }

    /// The item after the replacements, if it is still one item.
    pub(crate) fn changed(&self, replacements: &Replacements) -> Option<Arc<Item>> {
        if self.item.span().range().len() > LONGEST_CHANGED {
            return None;
        }
        match File::parse(&replaced(self.item.text(), replacements.clone())).items() {
            [only] => Some(only.clone()),
            _ => None,
        }
    }

    /// Whether the changed item would have less of the fault `cured`, and no more of any error.
    pub(crate) fn is_sound(&self, replacements: &Replacements, cured: Option<Code>) -> bool {
        let Some(changed) = self.changed(replacements) else { return false };
        let [before, after] = [self.item, &changed].map(|item| check_item(item, &self.scope));
        let counts =
            |code| [&before, &after].map(|all| all.iter().filter(|it| it.code == code).count());
        let is_no_worse = |code| matches!(counts(code), [before, after] if after <= before);
        !matches!(changed.kind(), ItemKind::Broken(_))
            && after.iter().filter(|it| it.is_error()).all(|it| is_no_worse(it.code))
            && cured.is_none_or(|code| matches!(counts(code), [before, after] if after < before))
    }

    /// Atoms that no rule of `function` has yet.
    pub(super) fn free_atoms(&self, function: Name) -> impl Iterator<Item = String> + use<> {
        let atoms =
            self.scope.document.definitions(function).flat_map(|entry| &entry.summary.atoms);
        let highest = atoms.map(|atom| u64::from(atom.value.1)).max().unwrap_or(0);
        (highest + 1..).map(move |number| format!("{function}.{number}"))
    }

    pub(crate) fn bracket(&self, inside: &str) -> String {
        format!("{}{inside}{}", self.spelling.symbol("<"), self.spelling.symbol(">"))
    }
}
