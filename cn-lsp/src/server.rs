//! The protocol's methods. Each uses the state before its first `await`, so none overtakes an edit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer};

use crate::diagnostics::Publisher;
use crate::positions::Units;
use crate::reduce::{REDUCE, failed};
use crate::state::{Shared, State, key_of};
use crate::{editing, navigation, queries};

#[derive(Clone)]
pub(crate) struct Backend {
    pub client: Client,
    pub shared: Arc<Shared>,
    pub publisher: Publisher,
}

impl Backend {
    pub(crate) fn new(client: Client, shared: Arc<Shared>) -> Self {
        Self { publisher: Publisher::new(client.clone()), client, shared }
    }

    /// A panic costs one request.
    pub(crate) fn with_state<T>(&self, work: impl FnOnce(&mut State) -> T) -> Result<T> {
        catch_unwind(AssertUnwindSafe(|| work(&mut self.shared.lock())))
            .map_err(|_| Error::internal_error())
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        let updated = self.with_state(|state| {
            change(state);
            for key in state.workspace.update() {
                self.restart_queries(state, &key);
                self.publisher.publish(state, &key);
            }
        });
        if updated.is_err() {
            tracing::error!("a change could not be analysed");
        }
    }
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let client = json!(params.capabilities);
        let has_utf8 = client["general"]["positionEncodings"]
            .as_array()
            .is_some_and(|all| all.contains(&json!("utf-8")));
        let mut state = self.shared.lock();
        state.units = if has_utf8 { Units::Utf8 } else { Units::Utf16 };
        state.can_watch_files =
            client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        state.can_refresh_hints = client["workspace"]["inlayHint"]["refreshSupport"] == true;
        let can_prepare = client["textDocument"]["rename"]["prepareSupport"] == true;
        let result = json!({
            "serverInfo": { "name": "cn", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if has_utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": 2 },
                "hoverProvider": true,
                "codeActionProvider": true,
                "executeCommandProvider": { "commands": [REDUCE] },
                "completionProvider": { "triggerCharacters": ["#"] },
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "inlayHintProvider": true,
                "renameProvider": if can_prepare { json!({ "prepareProvider": true }) } else { json!(true) },
            },
        });
        serde_json::from_value(result).map_err(|_| Error::internal_error())
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.shared.lock().can_watch_files {
            let register_options = Some(json!({ "watchers": [{ "globPattern": "**/*.cn" }] }));
            let watch = Registration {
                id: "cn-files".to_owned(),
                method: "workspace/didChangeWatchedFiles".to_owned(),
                register_options,
            };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![watch]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.with_state(|state| {
            state.is_shut_down = true;
            state.documents.values().for_each(|document| document.cancel.cancel());
        })
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.update(|state| state.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.update(|state| state.change(params));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let key = key_of(&params.text_document.uri);
        self.update(|state| {
            state.documents.remove(&key).inspect(|closed| closed.cancel.cancel());
            state.workspace.close(&key);
            self.publisher.clear(params.text_document.uri);
        });
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.update(|state| {
            params.changes.iter().for_each(|change| state.workspace.reload(&key_of(&change.uri)))
        });
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.hover_at(params.text_document_position_params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        if params.command != REDUCE {
            return Err(Error::invalid_params(format!("there is no command `{}`", params.command)));
        }
        self.reduce(params.arguments.first().unwrap_or(&Value::Null)).await.map(Some)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.with_state(|state| editing::code_actions(state, &params))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.with_state(|state| editing::completions(state, &params.text_document_position))
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.with_state(|state| editing::prepare_rename(state, &at))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.with_state(|state| editing::rename(state, &params))?.map(Some).map_err(failed)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.with_state(|state| editing::format(state, &params.text_document.uri))
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.with_state(|state| {
            navigation::definition(state, &params.text_document_position_params)
        })
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.with_state(|state| {
            navigation::references(
                state,
                &params.text_document_position,
                params.context.include_declaration,
            )
        })
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.with_state(|state| {
            navigation::highlights(state, &params.text_document_position_params)
        })
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.with_state(|state| {
            Some(DocumentSymbolResponse::Flat(navigation::symbols(
                state,
                &key_of(&params.text_document.uri),
            )))
        })
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.with_state(|state| queries::inlay_hints(state, &params))
    }
}
