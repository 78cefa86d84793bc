// The pages of the diagnostics, which the server carries.

import * as vscode from "vscode";
import type { Server } from "./server";

const SCHEME = "cn-explain";

/** A default setting opens such an address as a preview. */
export function pageOf(code: string): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${code}.md` });
}

export function explanationPages(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: ({ path }) =>
      server.run<{ markdown: string }>("cn.explain", { code: path.slice(1).replace(/\.md$/, "") }).then(({ markdown }) => markdown, String),
  });
}

function codeAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  const line = editor?.document.lineAt(editor.selection.active).range;
  const all = editor ? vscode.languages.getDiagnostics(editor.document.uri) : [];
  const found = all.filter(({ source, range }) => source === "cn" && line?.intersection(range));
  const code = found.sort((one, other) => one.severity - other.severity)[0]?.code;
  return (typeof code === "object" ? code.value : code)?.toString();
}

export async function showExplanation(code = codeAtCursor()): Promise<void> {
  if (code) {
    await vscode.commands.executeCommand("vscode.open", pageOf(code));
  } else {
    void vscode.window.showErrorMessage("CN: put the cursor on a line with a diagnostic first.");
  }
}
