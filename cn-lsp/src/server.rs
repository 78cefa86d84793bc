//! The protocol's methods. Each uses the state before its first `await`, so none overtakes an edit.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cn_core::Cancel;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer};

use crate::background::on_a_thread;
use crate::capabilities::Abilities;
use crate::commands;
use crate::features::{
    code_actions, completion, formatting, hover, inlay_hints, lenses, navigation, rename,
    semantic_tokens, signature_help, structure,
};
use crate::state::{Snapshot, State, path_of};
use crate::transport::{Lifetime, Output};

pub(crate) const NOT_OPEN: &str = "the document is not open";

/// The protocol's `RequestFailed`.
pub(crate) fn failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

#[derive(Clone)]
pub(crate) struct Backend {
    pub client: Client,
    pub output: Output,
    lifetime: Lifetime,
    state: Arc<Mutex<State>>,
    cancellable: Arc<Mutex<HashMap<ProgressToken, Cancel>>>,
}

impl Backend {
    pub(crate) fn new(client: Client, output: Output, lifetime: Lifetime) -> Self {
        Self { client, output, lifetime, state: Arc::default(), cancellable: Arc::default() }
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The work that shows progress.
    pub(crate) fn cancellable(&self) -> MutexGuard<'_, HashMap<ProgressToken, Cancel>> {
        self.cancellable.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a change, and tells the client what follows from it.
    pub(crate) fn update(&self, change: impl FnOnce(&mut State)) {
        let state = &mut *self.lock();
        let changed = catch_unwind(AssertUnwindSafe(|| {
            change(state);
            state.workspace.update()
        }));
        let changed = changed.unwrap_or_else(|_| {
            tracing::error!("a change could not be analysed; starting over");
            state.start_over();
            state.workspace.update()
        });
        for key in changed {
            self.publish(state, &key);
            self.restart_queries(state, &key);
        }
    }

    /// For what takes time in proportion to the text, so that typing need not wait for it.
    async fn on_snapshot<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let snapshot = self.lock().snapshot(&document.uri);
        on_a_thread(move |_| snapshot.as_ref().map(work)).await
    }

    fn register(&self, method: &str, options: Value) {
        let registration = Registration {
            id: method.to_owned(),
            method: method.to_owned(),
            register_options: Some(options),
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        params.process_id.inspect(|&editor| self.lifetime.end_with(editor));
        let client = Abilities::of(&params.capabilities);
        let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri);
        #[allow(deprecated, reason = "some clients send nothing else")]
        let folders = Some(folders.collect::<Vec<_>>())
            .filter(|it| !it.is_empty())
            .unwrap_or(Vec::from_iter(params.root_uri));
        self.update(|state| {
            (state.client, state.folders) = (client, folders.iter().filter_map(path_of).collect())
        });
        params.initialization_options.inspect(|settings| self.configure(settings));
        let server = json!({ "name": "cn", "version": env!("CARGO_PKG_VERSION") });
        serde_json::from_value(json!({ "serverInfo": server, "capabilities": client.offer() }))
            .map_err(|_| Error::internal_error())
    }

    async fn initialized(&self, _: InitializedParams) {
        let client = self.lock().client;
        if client.watches_files {
            self.register(
                "workspace/didChangeWatchedFiles",
                json!({ "watchers": [{ "globPattern": "**/*.cn" }] }),
            );
        }
        if client.registers_for_settings {
            self.register("workspace/didChangeConfiguration", json!({ "section": "cn" }));
        }
        if client.gives_settings {
            tokio::spawn(self.clone().ask_for_settings());
        }
        tokio::spawn(self.clone().watch_imports());
    }

    async fn shutdown(&self) -> Result<()> {
        self.lifetime.note_shutdown();
        let state = std::mem::take(&mut *self.lock());
        state.documents.values().for_each(|document| document.cancel.cancel());
        // Freeing a large analysis would only hold up the exit.
        std::mem::forget(state);
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.update(|state| {
            state.reload_changed(state.workspace.keys());
            state.open(params.text_document);
        });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.update(|state| state.change(params));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.update(|state| state.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.update(|state| {
            params
                .changes
                .iter()
                .for_each(|change| state.workspace.reload(&state.key_of(&change.uri)));
            // A folder may have gone with all its files.
            state.reload_changed(state.workspace.keys_in_use().clone());
        });
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.get("cn").is_none() && self.lock().client.gives_settings {
            tokio::spawn(self.clone().ask_for_settings());
        } else {
            self.configure(&params.settings);
        }
    }

    async fn did_change_workspace_folders(
        &self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let folders = &mut self.lock().folders;
        folders.retain(|folder| {
            event.removed.iter().all(|it| path_of(&it.uri).as_ref() != Some(folder))
        });
        folders.extend(event.added.iter().filter_map(|it| path_of(&it.uri)));
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await.map(Some)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        hover::hover(self, &params.text_document_position_params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        Ok(completion::completions(&self.lock(), &params))
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        Ok(signature_help::signature_help(&self.lock(), &params.text_document_position_params))
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        Ok(code_actions::code_actions(&self.lock(), &params))
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let uri = &params.text_document.uri;
        Ok(self.with_quick_answers(uri, |state| lenses::lenses(state, uri)).await)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        Ok(self
            .with_quick_answers(&params.text_document.uri, |state| {
                inlay_hints::inlay_hints(state, &params)
            })
            .await)
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        Ok(rename::prepare(&self.lock(), &at))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let has_all_files = self.list_files();
        rename::rename(self, &params, has_all_files).map(Some).map_err(failed)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        Ok(navigation::definition(&self.lock(), &params.text_document_position_params))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.list_files();
        Ok(navigation::references(&self.lock(), &params))
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        Ok(navigation::highlights(&self.lock(), &params.text_document_position_params))
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        Ok(navigation::document_symbols(&self.lock(), &params.text_document.uri))
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        self.list_files();
        Ok(Some(navigation::workspace_symbols(&self.lock(), &params.query)))
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.on_snapshot(params.text_document, |it| formatting::format(it, None)).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.on_snapshot(params.text_document, move |it| formatting::format(it, Some(params.range)))
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.on_snapshot(params.text_document, structure::folding_ranges).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.on_snapshot(params.text_document, move |it| {
            structure::selection_ranges(it, &params.positions)
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        Ok(self
            .on_snapshot(params.text_document, semantic_tokens::all_tokens)
            .await?
            .flatten()
            .map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.on_snapshot(params.text_document, move |it| {
            semantic_tokens::tokens(it, Some(params.range)).into()
        })
        .await
    }
}
