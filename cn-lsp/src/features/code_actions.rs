use cn_core::{Diagnostic, Fix};
use cn_syntax::{Span, Spelling};
use serde_json::json;
use tower_lsp_server::ls_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, Position, Range,
};

use super::edits::workspace_edit;
use super::lenses::command;
use crate::commands::{APPLY_EDIT, EXPLAIN, REDUCE};
use crate::diagnostics::convert;
use crate::state::State;

const MOST_FIXED_DIAGNOSTICS: usize = 20;
/// Editors request actions at every move of the cursor. So in a file of more bytes than this,
/// actions on the whole file are offered only if the request names their kind.
const WHOLE_FILE_ACTION_BYTES: u32 = 20_000;

/// The diagnostics that touch the selection, and then the others on its lines.
fn diagnostics_near(state: &State, params: &CodeActionParams, selection: Span) -> Vec<Diagnostic> {
    let Range { start, end } = params.range;
    let lines = Range::new(Position::new(start.line, 0), Position::new(end.line, u32::MAX));
    let Some((key, lines)) = state.span(&params.text_document.uri, lines) else {
        return Vec::new();
    };
    let [mut found, mut others] = [selection, lines]
        .map(|it| state.workspace.diagnostics_at(&key, it, MOST_FIXED_DIAGNOSTICS));
    others.retain(|it| !it.span.touches(selection));
    found.extend(others);
    found.truncate(MOST_FIXED_DIAGNOSTICS);
    found
}

pub(crate) fn code_actions(
    state: &State,
    params: &CodeActionParams,
) -> Option<Vec<CodeActionOrCommand>> {
    let (key, span) = state.span(&params.text_document.uri, params.range)?;
    if state.original(&key).is_some() {
        return Some(Vec::new());
    }
    let (workspace, only) = (&state.workspace, params.context.only.as_ref());
    let is_wanted = |kind: &CodeActionKind| {
        let is_within = |wanted: &CodeActionKind| {
            format!("{}.", kind.as_str()).starts_with(&format!("{}.", wanted.as_str()))
        };
        only.is_none_or(|only| only.iter().any(is_within))
    };
    let action = |kind: &CodeActionKind, fix: Fix| CodeAction {
        edit: Some(workspace_edit(state, &fix.edits)),
        title: fix.title,
        kind: Some(kind.clone()),
        ..CodeAction::default()
    };
    let mut actions = Vec::<CodeAction>::new();
    let diagnostics = diagnostics_near(state, params, span);
    if is_wanted(&CodeActionKind::QUICKFIX) {
        for diagnostic in &diagnostics {
            for fix in workspace.fixes(&key, diagnostic) {
                let (new, cured) = (
                    action(&CodeActionKind::QUICKFIX, fix),
                    convert(state, &key, diagnostic.clone()),
                );
                match actions.iter_mut().find(|known| known.edit == new.edit) {
                    Some(known) => known.diagnostics.get_or_insert_default().push(cured),
                    None => actions.push(CodeAction { diagnostics: Some(vec![cured]), ..new }),
                }
            }
        }
    }
    let reads_whole_file = only.is_some() || workspace.file(&key)?.end() <= WHOLE_FILE_ACTION_BYTES;
    if is_wanted(&CodeActionKind::SOURCE_FIX_ALL) && reads_whole_file {
        actions.extend(
            workspace.fix_all(&key).map(|fix| action(&CodeActionKind::SOURCE_FIX_ALL, fix)),
        );
    }
    if is_wanted(&CodeActionKind::REFACTOR_REWRITE) {
        let refactorings = workspace.refactorings(&key, span).into_iter();
        actions.extend(refactorings.map(|fix| action(&CodeActionKind::REFACTOR_REWRITE, fix)));
    }
    if is_wanted(&CodeActionKind::SOURCE) && reads_whole_file {
        let respellings =
            [Spelling::Unicode, Spelling::Ascii].map(|it| workspace.respelling(&key, it));
        actions.extend(
            respellings.into_iter().flatten().map(|fix| action(&CodeActionKind::SOURCE, fix)),
        );
    }
    if only.is_none() {
        let reduce = workspace
            .can_select(&key, span)
            .then(|| command("Reduce this term", REDUCE, &params.text_document.uri, params.range));
        let explain = diagnostics.first().map(|diagnostic| {
            let (code, name) = (diagnostic.code.as_str(), EXPLAIN.to_owned());
            let argument = json!({ "code": code, "show": true });
            Command::new(format!("Explain `{code}`"), name, Some(vec![argument]))
        });
        actions.extend(reduce.into_iter().chain(explain).map(|command| CodeAction {
            title: command.title.clone(),
            command: Some(command),
            ..CodeAction::default()
        }));
    }
    actions.retain(|it| {
        state.client.action_literals || state.client.applies_edits || it.edit.is_none()
    });
    let for_client = |action: CodeAction| match action {
        _ if state.client.action_literals => action.into(),
        CodeAction { command: Some(command), .. } => command.into(),
        CodeAction { title, edit, .. } => {
            Command::new(title, APPLY_EDIT.to_owned(), Some(vec![json!(edit)])).into()
        }
    };
    Some(actions.into_iter().map(for_client).collect())
}
