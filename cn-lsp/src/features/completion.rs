use cn_core::CompletionKind;
use tower_lsp_server::ls_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionResponse,
    Documentation, InsertTextFormat, TextEdit,
};

use crate::state::State;

pub(crate) fn completions(state: &State, params: &CompletionParams) -> Option<CompletionResponse> {
    let (key, offset) = state.offset(&params.text_document_position)?;
    let (mut found, is_incomplete) = state.workspace.completions(&key, offset);
    // `"` also ends a path and `/` also starts a comment, so they offer only files and folders.
    if matches!(
        params.context.as_ref().and_then(|it| it.trigger_character.as_deref()),
        Some("/" | "\"")
    ) {
        found.retain(|it| matches!(it.kind, CompletionKind::File | CompletionKind::Folder));
    }
    let range = found.first().map(|first| state.range(&key, first.span)).unwrap_or_default();
    let items = found.into_iter().enumerate().map(|(index, it)| {
        let snippet = if state.client.snippets { it.snippet } else { None };
        let new_text = snippet.unwrap_or(&it.text).to_owned();
        // An editor keeps its list open for as long as an item fits what is typed. The label
        // `(X suc)` would fit `X s`, and accepting it would then replace both words.
        let (label, detail, filter_text) = match (it.kind, it.detail) {
            (CompletionKind::Symbol, Some(name)) => {
                (format!("{name}  {}", it.text), None, Some(name))
            }
            (_, detail) if it.snippet.is_some() => {
                let constructor =
                    it.text.trim_end_matches(')').rsplit(' ').next().map(str::to_owned);
                (it.text, detail, constructor)
            }
            (_, detail) => (it.text, detail, None),
        };
        CompletionItem {
            kind: Some(match it.kind {
                CompletionKind::Variable => CompletionItemKind::VARIABLE,
                CompletionKind::Function => CompletionItemKind::FUNCTION,
                CompletionKind::Atom => CompletionItemKind::VALUE,
                CompletionKind::Constructor => CompletionItemKind::CONSTRUCTOR,
                CompletionKind::File | CompletionKind::Folder => CompletionItemKind::FILE,
                CompletionKind::Symbol => CompletionItemKind::OPERATOR,
                _ => CompletionItemKind::KEYWORD,
            }),
            detail,
            filter_text,
            documentation: it.documentation.map(Documentation::String),
            sort_text: Some(format!("{index:07}")),
            insert_text_format: snippet.map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, new_text).into()),
            label,
            ..CompletionItem::default()
        }
    });
    Some(CompletionList { is_incomplete, items: items.collect() }.into())
}
