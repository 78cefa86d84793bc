use cn_core::{Cancel, Markup};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    Hover, HoverContents, MarkupContent, MarkupKind, TextDocumentPositionParams,
};

use crate::backend::Backend;
use crate::background::on_a_thread;
use crate::requests::on_document;

pub(crate) async fn hover(
    backend: &Backend,
    at: TextDocumentPositionParams,
) -> Result<Option<Hover>> {
    let found = on_document(backend, at.text_document.uri.clone(), move |state| {
        let (key, offset) = state.offset(&at)?;
        let hover = state.workspace.hover(&key, offset)?;
        Some((state.range(&key, hover.span), state.client.hover_markup(), hover))
    });
    let Some((range, markup, hover)) = found.await? else { return Ok(None) };
    let value = match hover.needs_work() {
        true => on_a_thread(move |cancel| hover.text(markup, cancel)).await?,
        false => hover.text(markup, &Cancel::default()),
    };
    let kind =
        if markup == Markup::Markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Ok(Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(range),
    }))
}
