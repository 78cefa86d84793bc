// Each snippet is a whole line, so it is offered only on an empty line. VS Code would offer one with
// a `prefix` anywhere, and `#assert algo` would become `#assert #assert algo`.

import * as vscode from "vscode";
import snippets from "../snippets.json";

const BY_WORD = {
  cases: snippets["Function by cases"],
  fun: snippets["Type of a function"],
  algo: snippets["Same algorithm"],
  total: snippets["Total function"],
  where: snippets["Shared results"],
  values: snippets["Plain values"],
};

function provideCompletionItems(document: vscode.TextDocument, cursor: vscode.Position): vscode.CompletionItem[] {
  const line = document.lineAt(cursor);
  const fitting = Object.entries(BY_WORD).filter(([word]) => word.startsWith(line.text.trimEnd()) && cursor.character === line.text.trimEnd().length);
  return fitting.map(([word, { description, body }]) => ({
    label: { label: word, description },
    kind: vscode.CompletionItemKind.Snippet,
    insertText: new vscode.SnippetString([body].flat().join("\n")),
    sortText: "!",
  }));
}

export function itemSnippets(): vscode.Disposable {
  return vscode.languages.registerCompletionItemProvider(["file", "untitled"].map((scheme) => ({ scheme, language: "cn" })), { provideCompletionItems });
}
