//! What the client can do, and what the server offers.

use cn_core::Markup;
use serde_json::{Value, json};

use crate::commands::COMMANDS;
use crate::features::semantic_tokens::{TOKEN_MODIFIERS, TOKEN_TYPES};
use crate::positions::Units;

/// What the client has said that it supports.
#[derive(Clone, Copy, Default)]
pub(crate) struct Abilities {
    pub units: Units,
    pub watches_files: bool,
    pub registers_for_settings: bool,
    pub gives_settings: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub shows_progress: bool,
    pub marks_queries: bool,
    pub related_information: bool,
    pub action_literals: bool,
    pub applies_edits: bool,
    /// Whether the client knows each of `TOKEN_TYPES`.
    pub knows_token_type: [bool; TOKEN_TYPES.len()],
    pub versioned_edits: bool,
    pub snippets: bool,
    pub nested_symbols: bool,
    pub parameter_offsets: bool,
    pub most_folds: Option<usize>,
    markdown_hover: bool,
    prepares_rename: bool,
}

impl Abilities {
    pub(crate) fn of(client: &Value) -> Self {
        let (workspace, text) = (&client["workspace"], &client["textDocument"]);
        let lists = |list: &Value, wanted: &str| {
            list.as_array().is_some_and(|all| all.iter().any(|it| it == wanted))
        };
        let token_types = &text["semanticTokens"]["tokenTypes"];
        let parameters = &text["signatureHelp"]["signatureInformation"]["parameterInformation"];
        let mut formats = text["hover"]["contentFormat"].as_array().into_iter().flatten();
        Self {
            units: if lists(&client["general"]["positionEncodings"], "utf-8") {
                Units::Utf8
            } else {
                Units::Utf16
            },
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            registers_for_settings: workspace["didChangeConfiguration"]["dynamicRegistration"]
                == true,
            gives_settings: workspace["configuration"] == true,
            refreshes_hints: workspace["inlayHint"]["refreshSupport"] == true,
            refreshes_lenses: workspace["codeLens"]["refreshSupport"] == true,
            shows_progress: client["window"]["workDoneProgress"] == true,
            marks_queries: client["experimental"]["cnQueryStatus"] == true,
            related_information: text["publishDiagnostics"]["relatedInformation"] == true,
            action_literals: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            applies_edits: workspace["applyEdit"] == true,
            knows_token_type: TOKEN_TYPES
                .map(|(_, name)| token_types[0].is_null() || lists(token_types, name)),
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            snippets: text["completion"]["completionItem"]["snippetSupport"] == true,
            nested_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            parameter_offsets: parameters["labelOffsetSupport"] == true,
            most_folds: text["foldingRange"]["rangeLimit"].as_u64().map(|most| most as usize),
            markdown_hover: formats
                .find(|it| *it == "markdown" || *it == "plaintext")
                .is_some_and(|it| it == "markdown"),
            prepares_rename: text["rename"]["prepareSupport"] == true,
        }
    }

    pub(crate) fn hover_markup(self) -> Markup {
        if self.markdown_hover { Markup::Markdown } else { Markup::PlainText }
    }

    /// The server's capabilities, for such a client.
    pub(crate) fn offer(self) -> Value {
        let or_plain = |can: bool, options: Value| if can { options } else { json!(true) };
        json!({
            "positionEncoding": if self.units == Units::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": { "openClose": true, "change": 2 },
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": ["#", "\"", "/", "\\"] },
            "signatureHelpProvider": {
                "triggerCharacters": ["(", ","],
                "retriggerCharacters": [")"],
            },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "codeActionProvider": or_plain(self.action_literals, json!({
                "codeActionKinds": ["quickfix", "refactor.rewrite", "source", "source.fixAll"],
            })),
            "codeLensProvider": {},
            "documentFormattingProvider": true,
            "documentRangeFormattingProvider": true,
            "renameProvider": or_plain(self.prepares_rename, json!({ "prepareProvider": true })),
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "inlayHintProvider": true,
            "semanticTokensProvider": {
                "legend": {
                    "tokenTypes": TOKEN_TYPES.map(|(_, name)| name),
                    "tokenModifiers": TOKEN_MODIFIERS,
                },
                "full": true,
                "range": true,
            },
            "executeCommandProvider": {
                "commands": COMMANDS,
                "workDoneProgress": self.shows_progress,
            },
            "workspace": {
                "workspaceFolders": { "supported": true, "changeNotifications": true },
                "fileOperations": { "willRename": { "filters": [
                    { "scheme": "file", "pattern": { "glob": "**/*.cn", "matches": "file" } },
                    { "scheme": "file", "pattern": { "glob": "**", "matches": "folder" } },
                ] } },
            },
        })
    }
}
