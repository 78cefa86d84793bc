use cn_core::HintKind;
use tower_lsp_server::ls_types::{InlayHint, InlayHintKind, InlayHintParams};

use super::edits::text_edits;
use crate::state::State;

pub(crate) fn inlay_hints(state: &State, params: &InlayHintParams) -> Option<Vec<InlayHint>> {
    let (key, text) = state.text(&params.text_document.uri)?;
    let mut wanted = state.settings.hints();
    // Only the queries of open documents run.
    wanted.retain(|kind| *kind != HintKind::Answer || state.documents[&key].version.is_some());
    let hints = state.workspace.hints(&key, text.span(params.range), &wanted);
    let hints = hints.into_iter().map(|hint| InlayHint {
        position: text.position(hint.offset),
        label: hint.label.into(),
        kind: (hint.kind == HintKind::Type).then_some(InlayHintKind::TYPE),
        text_edits: Some(text_edits(state, &hint.edits)).filter(|edits| !edits.is_empty()),
        tooltip: Some(hint.tooltip.into()),
        padding_left: Some(hint.kind != HintKind::Exponent),
        padding_right: None,
        data: None,
    });
    Some(hints.collect())
}
