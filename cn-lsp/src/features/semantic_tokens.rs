use cn_core::HighlightKind;
use cn_syntax::Span;
use tower_lsp_server::ls_types::{Position, Range, SemanticToken, SemanticTokens};

use crate::state::Snapshot;

/// Only the protocol's standard types, so that every theme has colours for them.
pub(crate) const TOKEN_TYPES: [(HighlightKind, &str); 9] = [
    (HighlightKind::NumberVariable, "parameter"),
    (HighlightKind::ConditionVariable, "typeParameter"),
    (HighlightKind::Atom, "enumMember"),
    (HighlightKind::Constructor, "macro"),
    (HighlightKind::Exponent, "number"),
    (HighlightKind::Function, "function"),
    (HighlightKind::Let, "variable"),
    (HighlightKind::Keyword, "keyword"),
    (HighlightKind::Type, "type"),
];
pub(crate) const TOKEN_MODIFIERS: [&str; 1] = ["definition"];

/// For a longer file, clients fall back on asking for the part that they show.
const LONGEST_IN_FULL: u32 = 1 << 20;

pub(crate) fn all_tokens(snapshot: &Snapshot) -> Option<SemanticTokens> {
    (snapshot.file.end() <= LONGEST_IN_FULL).then(|| tokens(snapshot, None))
}

pub(crate) fn tokens(
    Snapshot { file, text, client, .. }: &Snapshot,
    range: Option<Range>,
) -> SemanticTokens {
    let span = range.map_or(Span { start: 0, end: file.end() }, |range| text.span(range));
    let mut previous = Position::default();
    let data = cn_core::highlights(file, span)
        .into_iter()
        .filter(|it| it.span.overlaps(span))
        .filter_map(|highlight| {
            let token_type = TOKEN_TYPES
                .iter()
                .position(|(kind, _)| *kind == highlight.kind)
                .filter(|&it| client.knows_token_type[it])? as u32;
            let Range { start, end } = text.range(highlight.span);
            let Position { line, character } = std::mem::replace(&mut previous, start);
            Some(SemanticToken {
                delta_line: start.line - line,
                delta_start: start.character - if start.line == line { character } else { 0 },
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset: highlight.is_definition.into(),
            })
        });
    SemanticTokens { result_id: None, data: data.collect() }
}
