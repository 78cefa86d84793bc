//! Every method of the protocol that the server handles, and the function that does its work.
//!
//! Each uses the state before its first `await`, so none overtakes an edit.

use serde_json::Value;
use tower_lsp_server::LanguageServer;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::backend::Backend;
use crate::features::{
    code_actions, completion, formatting, hover, inlay_hints, lenses, moved_files, navigation,
    rename, semantic_tokens, signature_help, structure,
};
use crate::queries::with_quick_answers;
use crate::requests::{at_position, on_document, on_project, on_snapshot};
use crate::updates::update;
use crate::{commands, lifecycle, settings};

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        lifecycle::initialize(self, params)
    }

    async fn initialized(&self, _: InitializedParams) {
        lifecycle::initialized(self);
    }

    async fn shutdown(&self) -> Result<()> {
        lifecycle::shutdown(self);
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        update(self, |state| {
            // The new document may import what has only just been written.
            state.reload_changed();
            state.open(params.text_document);
        });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        update(self, |state| state.change(params));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        update(self, |state| state.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        update(self, |state| {
            for change in &params.changes {
                state.workspace.reload(&state.key_of(&change.uri));
            }
            // A folder may have gone with all its files, or a link may lead elsewhere.
            state.reload_changed();
        });
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        settings::changed(self, &params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.lock().change_folders(&params.event);
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        moved_files::will_rename(self, params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await.map(Some)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        hover::hover(self, params.text_document_position_params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        on_document(self, uri, move |state| completion::completions(state, &params)).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        at_position(self, params.text_document_position_params, signature_help::signature_help)
            .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        on_document(self, uri, move |state| code_actions::code_actions(state, &params)).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let uri = params.text_document.uri;
        with_quick_answers(self, uri.clone(), move |state| lenses::lenses(state, &uri)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let uri = params.text_document.uri.clone();
        with_quick_answers(self, uri, move |state| inlay_hints::inlay_hints(state, &params)).await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        at_position(self, at, rename::prepare).await?
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        rename::rename(self, params).await.map(Some)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        navigation::definition(self, params.text_document_position_params).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        navigation::references(self, params).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        at_position(self, params.text_document_position_params, navigation::highlights).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let uri = params.text_document.uri;
        on_document(self, uri.clone(), move |state| navigation::document_symbols(state, &uri)).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        on_project(self, None, move |state, _| {
            Some(navigation::workspace_symbols(state, &params.query))
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        on_snapshot(self, params.text_document, |it| formatting::format(it, None)).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        on_snapshot(self, params.text_document, move |it| {
            formatting::format(it, Some(params.range))
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        on_snapshot(self, params.text_document, structure::folding_ranges).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        on_snapshot(self, params.text_document, move |it| {
            structure::selection_ranges(it, &params.positions)
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let tokens = on_snapshot(self, params.text_document, semantic_tokens::all_tokens).await?;
        Ok(tokens.flatten().map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        on_snapshot(self, params.text_document, move |it| {
            semantic_tokens::tokens(it, Some(params.range)).into()
        })
        .await
    }
}
