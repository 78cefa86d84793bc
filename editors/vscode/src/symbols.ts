// `\to` becomes `→` as it is typed. No abbreviation starts another, so there is nothing to wait for.

import * as vscode from "vscode";
import table from "../../symbols.json";

const SYMBOLS = new Map(Object.entries(table));
const ABBREVIATIONS = [...SYMBOLS.keys()].map((name) => name.replace(/[\^*]/g, "\\$&")).join("|");
const TYPED = new RegExp(`\\\\(${ABBREVIATIONS})`, "g");

/** Fast typing can outrun an edit. VS Code then refuses it, and it is made again on the newer text. */
async function expand(editor: vscode.TextEditor, lines: number[], tries = 20): Promise<void> {
  const isDone = await editor.edit(
    (edit) => {
      for (const line of new Set(lines.filter((line) => line < editor.document.lineCount))) {
        const code = editor.document.lineAt(line).text.split(/\/\/|"/)[0] ?? "";
        for (const { 0: typed, 1: name, index } of code.matchAll(TYPED)) {
          edit.replace(new vscode.Range(line, index, line, index + typed.length), SYMBOLS.get(name ?? "") ?? typed);
        }
      }
    },
    { undoStopBefore: false, undoStopAfter: false },
  );
  if (!isDone && tries > 0) {
    await expand(editor, lines, tries - 1);
  }
}

export function symbolInput(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    const isOn = document.languageId === "cn" && vscode.workspace.getConfiguration("cn").get("symbolInput", true);
    const lines = contentChanges.filter(({ text }) => text.length === 1).map(({ range }) => range.start.line);
    if (isOn && editor?.document === document && !reason && lines.some((line) => document.lineAt(line).text.includes("\\"))) {
      void expand(editor, lines);
    }
  });
}
