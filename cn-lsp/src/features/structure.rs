//! Folding and selection ranges.

use cn_core::FoldKind;
use tower_lsp_server::ls_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};

use crate::state::Snapshot;

pub(crate) fn folding_ranges(Snapshot { file, client, .. }: &Snapshot) -> Vec<FoldingRange> {
    let folds = cn_core::folds(file).into_iter().map(|fold| FoldingRange {
        start_line: fold.first_line,
        end_line: fold.last_line,
        kind: match fold.kind {
            FoldKind::Comments => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
            _ => None,
        },
        ..FoldingRange::default()
    });
    folds.take(client.most_folds.unwrap_or(usize::MAX)).collect()
}

pub(crate) fn selection_ranges(
    Snapshot { file, text, .. }: &Snapshot,
    positions: &[Position],
) -> Vec<SelectionRange> {
    let ranges = positions.iter().map(|&position| {
        let outermost_first =
            cn_core::enclosing_spans(file, text.offset(position) as u32).into_iter().rev();
        outermost_first.fold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange { range: text.range(span), parent: parent.map(Box::new) })
        })
    });
    ranges.map(Option::unwrap_or_default).collect()
}
