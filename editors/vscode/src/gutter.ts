// Marks each query in the gutter.

import * as vscode from "vscode";
import type { Statuses } from "./protocol";
import type { Server } from "./server";

const MARKED = ["passed", "failed", "undecided", "running", "blocked"];

export function gutter(server: Server, root: vscode.Uri): vscode.Disposable {
  const decorations = MARKED.map((status) => {
    const gutterIconPath = vscode.Uri.joinPath(root, "media", "gutter", `${status}.svg`);
    const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
    return { status, type: vscode.window.createTextEditorDecorationType({ gutterIconPath, gutterIconSize: "75%", rangeBehavior }) };
  });
  const latest = new Map<string, Statuses>();
  const draw = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      const statuses = latest.get(editor.document.uri.toString());
      // Until newer ones come, VS Code moves the marks with the text.
      if (statuses && statuses.version !== editor.document.version) {
        continue;
      }
      for (const { status, type } of decorations) {
        const starts = (statuses?.queries ?? []).filter((query) => query.status === status).map(({ range }) => range.start);
        editor.setDecorations(type, starts.map(({ line, character }) => new vscode.Range(line, character, line, character + 1)));
      }
    }
  };
  return vscode.Disposable.from(
    ...decorations.map(({ type }) => type),
    server.onStatuses((statuses) => {
      latest.set(statuses.uri, statuses);
      draw();
    }),
    server.onDidStop(() => {
      latest.clear();
      draw();
    }),
    vscode.window.onDidChangeVisibleTextEditors(draw),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => latest.delete(uri.toString())),
  );
}
