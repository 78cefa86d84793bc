// The side panel. It follows the cursor, except while it steps through a trace.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Action, Inspection, Place, Trace, View } from "./protocol";
import { toRange } from "./reduce";
import { type Server, describe, isCancellation, placeOf } from "./server";

const PAUSE_MS = 80;
const NOTHING: View = { kind: "message", text: "Put the cursor on a term, a condition or a query." };

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private view: View = NOTHING;
  private place: Place | undefined;
  private column = vscode.ViewColumn.One;
  private isStepping = false;
  private request: vscode.CancellationTokenSource | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly root: vscode.Uri,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor, false)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor, false)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document.languageId === "cn" && contentChanges.length > 0) {
          this.follow(vscode.window.activeTextEditor, true);
        }
      }),
      vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("cn") && this.refresh()),
      server.onDidStart(() => this.refresh()),
    );
  }

  show(): void {
    this.open(true);
    this.follow(vscode.window.activeTextEditor, true);
  }

  async step(place = this.place): Promise<void> {
    this.open(false);
    this.isStepping = true;
    await this.load(place, "cn.trace", {}, (trace: Trace) => ({ kind: "trace", trace }));
    this.isStepping = this.view.kind === "trace";
  }

  async allResults(place = this.place): Promise<void> {
    this.open(true);
    await this.inspect(place, true);
  }

  /** `isOutdated` says that what is shown may be wrong now, even if the cursor has not moved. */
  private follow(editor: vscode.TextEditor | undefined, isOutdated: boolean): void {
    const place = editor?.document.languageId === "cn" ? placeOf(editor) : undefined;
    const hasMoved = place && !this.isStepping && JSON.stringify(place) !== JSON.stringify(this.place);
    this.column = (place && editor?.viewColumn) ?? this.column;
    if (isOutdated || hasMoved) {
      this.place = place ?? this.place;
      this.refresh();
    }
  }

  private refresh(): void {
    this.stopLoading();
    this.timer = setTimeout(() => this.inspect(this.place, false), PAUSE_MS);
  }

  private async inspect(place: Place | undefined, thorough: boolean): Promise<void> {
    this.isStepping = false;
    const toView = (inspection: Inspection | null): View => (inspection ? { kind: "inspection", inspection } : NOTHING);
    await this.load(place, "cn.inspect", { picture: true, thorough }, toView);
  }

  private stopLoading(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
    this.request = undefined;
  }

  private async load<T>(place: Place | undefined, command: string, options: object, toView: (result: T) => View): Promise<void> {
    this.stopLoading();
    this.place = place;
    if (!place || !this.panel) {
      return;
    }
    const request = (this.request = new vscode.CancellationTokenSource());
    // What is shown is about another place, so it must not stay for long.
    this.timer = setTimeout(() => this.draw({ kind: "message", text: "Working…", cancellable: true }), 4 * PAUSE_MS);
    const view = await this.server
      .run<T>(command, { ...place, ...options }, request)
      .then(toView, (error): View => ({ kind: "message", text: isCancellation(error) ? "Cancelled." : describe(error) }));
    if (this.request === request) {
      clearTimeout(this.timer);
      this.draw(view);
    }
  }

  private draw(view: View): void {
    this.view = view;
    void this.panel?.webview.postMessage(view);
  }

  private async act(action: Action): Promise<void> {
    switch (action.kind) {
      case "ready":
        return this.draw(this.view);
      case "follow":
        return this.inspect(this.place, false);
      case "step":
        return this.step();
      case "allResults":
        return this.allResults();
      case "cancel":
        return this.request?.cancel();
      case "rule": {
        const rule = this.view.kind === "trace" ? this.view.trace.steps[action.step]?.rule?.location : undefined;
        if (rule) {
          const selection = toRange(rule.range).with({ end: new vscode.Position(rule.range.end.line, 1e6) });
          // The focus stays, so that the next key steps on.
          await vscode.window.showTextDocument(vscode.Uri.parse(rule.uri), { viewColumn: this.column, selection, preserveFocus: true });
        }
      }
    }
  }

  private open(preserveFocus: boolean): void {
    if (this.panel) {
      return this.panel.reveal(undefined, preserveFocus);
    }
    const folders = ["dist", "media"].map((name) => vscode.Uri.joinPath(this.root, name));
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: folders };
    this.panel = vscode.window.createWebviewPanel("cn.panel", "CN", { viewColumn: vscode.ViewColumn.Beside, preserveFocus }, options);
    const { webview } = this.panel;
    const nonce = randomUUID();
    const address = (path: string): string => webview.asWebviewUri(vscode.Uri.joinPath(this.root, path)).toString();
    webview.html = `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
          <link rel="stylesheet" href="${address("media/panel.css")}">
        </head>
        <body><main></main><script nonce="${nonce}" src="${address("dist/page.js")}"></script></body>
      </html>`;
    webview.onDidReceiveMessage((action: Action) => this.act(action));
    this.panel.onDidDispose(() => {
      this.stopLoading();
      [this.panel, this.view, this.isStepping] = [undefined, NOTHING, false];
    });
  }

  dispose(): void {
    this.panel?.dispose();
    this.listeners.dispose();
  }
}
