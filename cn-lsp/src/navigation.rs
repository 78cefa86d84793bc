//! Definitions, references and symbols.

use cn_core::Reference;
use tower_lsp_server::ls_types::{
    DocumentHighlight, GotoDefinitionResponse, Location, SymbolInformation, SymbolKind,
    TextDocumentPositionParams,
};

use crate::state::State;

pub(crate) fn definition(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<GotoDefinitionResponse> {
    let (key, offset) = state.offset(&at.text_document.uri, at.position)?;
    let definition = state.workspace.definition(&key, offset)?;
    state.location(&definition.key, definition.span).map(GotoDefinitionResponse::Scalar)
}

fn references_at(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<(String, Vec<Reference>)> {
    let (key, offset) = state.offset(&at.text_document.uri, at.position)?;
    let references = state.workspace.references(&key, offset);
    Some((key, references))
}

pub(crate) fn references(
    state: &State,
    at: &TextDocumentPositionParams,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let wanted =
        references_at(state, at)?.1.into_iter().filter(|it| with_definitions || !it.is_definition);
    wanted.map(|it| state.location(&it.key, it.span)).collect()
}

pub(crate) fn highlights(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<Vec<DocumentHighlight>> {
    let (key, references) = references_at(state, at)?;
    let own = references.iter().filter(|it| it.key == key);
    Some(
        own.map(|it| DocumentHighlight { range: state.range(&key, it.span), kind: None }).collect(),
    )
}

pub(crate) fn symbols(state: &State, key: &str) -> Vec<SymbolInformation> {
    let symbols = state.workspace.outline(key).into_iter().filter_map(|it| {
        #[allow(deprecated, reason = "the field has no default")]
        Some(SymbolInformation {
            location: state.location(key, it.span)?,
            kind: if it.signature.is_some() { SymbolKind::FUNCTION } else { SymbolKind::CONSTANT },
            name: it.name,
            tags: None,
            deprecated: None,
            container_name: None,
        })
    });
    symbols.collect()
}
