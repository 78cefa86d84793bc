//! Definitions, references and symbols.

use cn_core::{Outline, Reference};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentSymbol, DocumentSymbolResponse,
    GotoDefinitionResponse, Location, ReferenceParams, SymbolInformation, SymbolKind,
    TextDocumentPositionParams, Uri, WorkspaceSymbolResponse,
};

use crate::backend::Backend;
use crate::links::Links;
use crate::requests::{on_document, on_project};
use crate::state::State;

const MOST_WORKSPACE_SYMBOLS: usize = 2000;

pub(crate) async fn definition(
    backend: &Backend,
    at: TextDocumentPositionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    let server = backend.clone();
    let found = on_document(backend, at.text_document.uri.clone(), move |state| {
        let (key, offset) = state.offset(&at)?;
        let definition = state.workspace.definition(&key, offset)?;
        locations(&server, state, [definition]).pop().map(GotoDefinitionResponse::Scalar)
    });
    found.await
}

pub(crate) async fn references(
    backend: &Backend,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    let (server, at) = (backend.clone(), params.text_document_position);
    let found = on_project(backend, Some(at.text_document.uri.clone()), move |state, _| {
        let (key, offset) = state.offset(&at)?;
        let all = state.workspace.references(&key, offset).into_iter();
        let wanted = all.filter(|it| params.context.include_declaration || !it.is_definition);
        Some(locations(&server, state, wanted))
    });
    found.await
}

fn locations(
    backend: &Backend,
    state: &State,
    references: impl IntoIterator<Item = Reference>,
) -> Vec<Location> {
    let mut links = Links::new(backend, state);
    let located =
        |it: Reference| Some(Location::new(links.uri(&it.key)?, state.range(&it.key, it.span)));
    references.into_iter().filter_map(located).collect()
}

pub(crate) fn highlights(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<Vec<DocumentHighlight>> {
    let (key, offset) = state.offset(at)?;
    let highlights =
        state.workspace.occurrences(&key, offset).into_iter().map(|it| DocumentHighlight {
            range: state.range(&key, it.span),
            kind: Some(if it.is_definition {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        });
    Some(highlights.collect())
}

fn kind(entry: &Outline) -> SymbolKind {
    if entry.signature.is_some() { SymbolKind::FUNCTION } else { SymbolKind::CONSTANT }
}

#[allow(deprecated, reason = "the field has no default")]
fn flat_symbols(state: &State, key: &str, query: &str) -> Vec<SymbolInformation> {
    let symbols = state.workspace.outline(key, query).into_iter().filter_map(|entry| {
        let (location, kind) = (state.location(key, entry.span)?, kind(&entry));
        Some(SymbolInformation {
            name: entry.name,
            kind,
            location,
            tags: None,
            deprecated: None,
            container_name: None,
        })
    });
    symbols.collect()
}

#[allow(deprecated, reason = "the field has no default")]
pub(crate) fn document_symbols(state: &State, uri: &Uri) -> Option<DocumentSymbolResponse> {
    let (key, text) = state.text(uri)?;
    if !state.client.nested_symbols {
        return Some(flat_symbols(state, &key, "").into());
    }
    let symbols = state.workspace.outline(&key, "").into_iter().map(|entry| DocumentSymbol {
        kind: kind(&entry),
        range: text.range(entry.span),
        selection_range: text.range(entry.name_span),
        name: entry.name,
        detail: entry.signature,
        tags: None,
        deprecated: None,
        children: None,
    });
    Some(symbols.collect::<Vec<_>>().into())
}

pub(crate) fn workspace_symbols(state: &State, query: &str) -> WorkspaceSymbolResponse {
    let all = state.workspace.keys().into_iter().flat_map(|key| flat_symbols(state, &key, query));
    let mut all: Vec<SymbolInformation> = all.collect();
    all.sort_by_key(|symbol| symbol.name.len());
    all.truncate(MOST_WORKSPACE_SYMBOLS);
    WorkspaceSymbolResponse::Flat(all)
}
