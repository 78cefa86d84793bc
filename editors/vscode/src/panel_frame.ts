// The panel's tab and its empty page.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** The panel's share of the width. The answers at the ends of the lines need the rest. */
const SHARE = 0.33;

/** It gets an editor group of its own, which a default setting locks so that no file opens there. */
export function createFrame(root: vscode.Uri, preserveFocus: boolean): vscode.WebviewPanel {
  const groups = vscode.window.tabGroups.all.length;
  const folders = ["dist", "media"].map((name) => vscode.Uri.joinPath(root, name));
  const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: folders };
  const frame = vscode.window.createWebviewPanel("cn.panel", "CN", { viewColumn: groups + 1, preserveFocus }, options);
  if (groups === 1) {
    void vscode.commands.executeCommand("vscode.setEditorLayout", { orientation: 0, groups: [{ size: 1 - SHARE }, { size: SHARE }] });
  }
  const { webview } = frame;
  const nonce = randomUUID();
  const address = (path: string): string => webview.asWebviewUri(vscode.Uri.joinPath(root, path)).toString();
  frame.iconPath = vscode.Uri.joinPath(root, "media", "file.svg");
  webview.html = `<!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
        <link rel="stylesheet" href="${address("media/panel.css")}">
      </head>
      <body><main></main><footer role="status"></footer><script nonce="${nonce}" src="${address("dist/page.js")}"></script></body>
    </html>`;
  return frame;
}
