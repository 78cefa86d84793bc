use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    Hover, HoverContents, MarkupContent, MarkupKind, TextDocumentPositionParams,
};

use crate::shared::{Shared, compute};

pub(crate) async fn hover(
    shared: &Shared,
    at: TextDocumentPositionParams,
) -> Result<Option<Hover>> {
    let found = shared.with(|state| {
        let Ok((key, document)) = state.document(&at.text_document.uri) else { return Ok(None) };
        let offset = state.columns.offset(&document.text, at.position);
        let hover = state.workspace.hover(key, offset as u32);
        Ok(hover.map(|hover| (state.columns.range(&document.text, hover.span), hover)))
    })?;
    let Some((range, hover)) = found else { return Ok(None) };
    let value = compute(move |cancel| hover.markdown(&cancel)).await?;
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Ok(Some(Hover { contents, range: Some(range) }))
}
