use cn_core::LensKind;
use serde_json::json;
use tower_lsp_server::ls_types::{CodeLens, Command, Range, Uri};

use crate::commands::{ALL_RESULTS, EXPORT_PROOF, LARGER_BUDGET, TRACE};
use crate::state::State;

/// A command that works in any client. Our own clients draw its result themselves.
pub(super) fn command(title: &str, name: &str, uri: &Uri, range: Range) -> Command {
    let argument = json!({ "uri": uri, "range": range, "show": true, "notation": "auto" });
    Command::new(title.to_owned(), name.to_owned(), Some(vec![argument]))
}

pub(crate) fn lenses(state: &State, uri: &Uri) -> Option<Vec<CodeLens>> {
    let (key, text) = state.text(uri)?;
    if !state.settings.shows_lenses() {
        return Some(Vec::new());
    }
    let lenses = state.workspace.lenses(&key).into_iter().map(|lens| {
        let name = match lens.kind {
            LensKind::Trace => TRACE,
            LensKind::AllResults => ALL_RESULTS,
            LensKind::Proof => EXPORT_PROOF,
            _ => LARGER_BUDGET,
        };
        // A lens must not span lines.
        let range = text.range(lens.span);
        let shown = if range.start.line == range.end.line {
            range
        } else {
            Range::new(range.start, range.start)
        };
        CodeLens { range: shown, command: Some(command(lens.title, name, uri, range)), data: None }
    });
    Some(lenses.collect())
}
