//! The protocol's methods. Each uses the state before its first `await`, so none overtakes an edit.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use cn_core::Cancel;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer};

use crate::background::on_a_thread;
use crate::capabilities::Abilities;
use crate::commands;
use crate::features::{
    code_actions, completion, formatting, hover, inlay_hints, lenses, moved_files, navigation,
    rename, semantic_tokens, signature_help, structure,
};
use crate::files::path_of;
use crate::project::Project;
use crate::state::{Snapshot, State};
use crate::transport::{Lifetime, Output};

const LOOK_AT_DISK_EVERY: Duration = Duration::from_secs(1);

pub(crate) const NOT_OPEN: &str = "the document is not open";

/// The protocol's `RequestFailed`.
pub(crate) fn failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

#[derive(Clone)]
pub(crate) struct Backend {
    pub client: Client,
    pub output: Output,
    pub project: Project,
    lifetime: Lifetime,
    state: Arc<Mutex<State>>,
    cancellable: Arc<Mutex<HashMap<ProgressToken, Cancel>>>,
}

impl Backend {
    pub(crate) fn new(client: Client, output: Output, lifetime: Lifetime) -> Self {
        Self {
            client,
            output,
            lifetime,
            project: Project::default(),
            state: Arc::default(),
            cancellable: Arc::default(),
        }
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

    async fn at_position<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        feature: fn(&State, &TextDocumentPositionParams) -> T,
    ) -> Result<T> {
        self.on_document(at.text_document.uri.clone(), move |state| feature(state, &at)).await
    }

    /// For what takes time in proportion to the text, so that typing need not wait for it.
    async fn on_snapshot<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let snapshot =
            self.on_document(document.uri.clone(), move |it| it.snapshot(&document.uri)).await?;
        on_a_thread(move |_| snapshot.as_ref().map(work)).await
    }

    pub(crate) fn show(&self, typ: MessageType, message: String) {
        self.output.notify::<notification::ShowMessage>(ShowMessageParams { typ, message });
    }

    pub(crate) fn warn(&self, message: &str) {
        self.show(MessageType::WARNING, format!("CN: {message}."));
    }

    /// Reads again what open files import, if it has changed on the disk.
    async fn watch_disk(self) {
        loop {
            tokio::time::sleep(LOOK_AT_DISK_EVERY).await;
            let (files, keys) = {
                let state = self.lock();
                (state.files.clone(), state.workspace.keys_in_use().clone())
            };
            if let Ok(changes) = on_a_thread(move |_| files.changes(keys)).await {
                self.update(|state| changes.apply(&mut state.workspace));
            }
        }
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
        // The transport has put all capabilities there.
        let client = Abilities::of(&params.capabilities.experimental.unwrap_or_default());
        let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri);
        #[allow(deprecated, reason = "some clients send nothing else")]
        let folders = Some(folders.collect::<Vec<_>>())
            .filter(|it| !it.is_empty())
            .unwrap_or(Vec::from_iter(params.root_uri));
        self.update(|state| {
            state.client = client;
            state.set_folders(folders.iter().filter_map(path_of).collect());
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
        tokio::spawn(self.clone().watch_disk());
    }

    async fn shutdown(&self) -> Result<()> {
        self.lifetime.note_shutdown();
        let state = std::mem::take(&mut *self.lock());
        state.documents.values().for_each(|document| document.cancel.cancel());
        // Freeing a large analysis would only hold up the exit.
        std::mem::forget(self.project.clone());
        std::mem::forget(state);
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.update(|state| {
            // The new document may import what has only just been written.
            state.reload_changed();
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
            // A folder may have gone with all its files, or a link may lead elsewhere.
            state.reload_changed();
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
        let mut state = self.lock();
        let mut folders = state.folders.clone();
        folders.retain(|folder| {
            event.removed.iter().all(|it| path_of(&it.uri).as_ref() != Some(folder))
        });
        folders.extend(event.added.iter().filter_map(|it| path_of(&it.uri)));
        state.set_folders(folders);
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
        self.on_document(uri, move |state| completion::completions(state, &params)).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at_position(params.text_document_position_params, signature_help::signature_help).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.on_document(uri, move |state| code_actions::code_actions(state, &params)).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let uri = params.text_document.uri;
        self.with_quick_answers(uri.clone(), move |state| lenses::lenses(state, &uri)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let uri = params.text_document.uri.clone();
        self.with_quick_answers(uri, move |state| inlay_hints::inlay_hints(state, &params)).await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at_position(at, rename::prepare).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        rename::rename(self, params).await.map(Some)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at_position(params.text_document_position_params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.on_project(Some(uri), move |state, _| navigation::references(state, &params)).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at_position(params.text_document_position_params, navigation::highlights).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let uri = params.text_document.uri;
        self.on_document(uri.clone(), move |state| navigation::document_symbols(state, &uri)).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        self.on_project(None, move |state, _| {
            Some(navigation::workspace_symbols(state, &params.query))
        })
        .await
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
