// `\to` becomes `→` as it is typed. No abbreviation starts another, so there is nothing to wait for.

import * as vscode from "vscode";
import table from "../../symbols.json";

const SYMBOLS = new Map(Object.entries(table));
const ABBREVIATIONS = [...SYMBOLS.keys()].map((name) => name.replace(/[\^*]/g, "\\$&")).join("|");
const TYPED = new RegExp(`\\\\(${ABBREVIATIONS})`, "g");

function expand(editor: vscode.TextEditor, lines: Set<number>): Thenable<boolean> {
  const replaceAll = (edit: vscode.TextEditorEdit): void => {
    for (const line of [...lines].filter((line) => line < editor.document.lineCount)) {
      const code = editor.document.lineAt(line).text.split(/\/\/|"/)[0];
      for (const { 0: typed, 1: name, index } of code.matchAll(TYPED)) {
        edit.replace(new vscode.Range(line, index, line, index + typed.length), SYMBOLS.get(name) ?? typed);
      }
    }
  };
  return editor.edit(replaceAll, { undoStopBefore: false, undoStopAfter: false });
}

export function symbolInput(): vscode.Disposable {
  // Fast typing can outrun an edit. VS Code then refuses it, so the lines wait for the next change.
  const waiting = new WeakMap<vscode.TextDocument, Set<number>>();
  return vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    const isOn = document.languageId === "cn" && vscode.workspace.getConfiguration("cn").get("symbolInput", true);
    if (!isOn || editor?.document !== document || reason) {
      waiting.delete(document);
      return;
    }
    const typedIn = contentChanges.filter(({ text }) => text.length === 1).map(({ range }) => range.start.line);
    const hasBackslash = (line: number): boolean => line < document.lineCount && document.lineAt(line).text.includes("\\");
    const lines = new Set([...(waiting.get(document) ?? []), ...typedIn].filter(hasBackslash));
    waiting.set(document, lines);
    if (lines.size > 0) {
      await expand(editor, lines);
    }
  });
}
