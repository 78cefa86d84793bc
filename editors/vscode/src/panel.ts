// The side panel. It follows the cursor, except while it is pinned or steps through a trace.

import * as vscode from "vscode";
import { showExplanation } from "./explanations";
import { copy, savePicture } from "./exports";
import { createFrame } from "./panel_frame";
import { Pin } from "./pin";
import type { Action, Inspection, Place, Trace, Update, View } from "./protocol";
import { toRange } from "./reduce";
import { type Server, describe, isCancellation, placeOf } from "./server";

const PAUSE_MS = 80;
const NOTHING: View = { kind: "message", text: "Put the cursor on a term, a condition or a query." };

export class Panel implements vscode.Disposable {
  /** Whether traces are shown and copied with their bookkeeping steps. */
  showsAllSteps = false;
  private panel: vscode.WebviewPanel | undefined;
  private view: View = NOTHING;
  private place: Place | undefined;
  /** Where the cursor was last seen. A lens can show another place. */
  private cursor: Place | undefined;
  private column = vscode.ViewColumn.One;
  private isStepping = false;
  /** While the panel itself moves the cursor to a rule, it does not follow. */
  private isLeading = false;
  private pin: Pin | undefined;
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
          if (document === this.pin?.document && !this.pin.move(contentChanges)) {
            this.pin = undefined;
          }
          this.follow(vscode.window.activeTextEditor, true);
        }
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.uri.toString() === this.place?.uri) {
          [this.pin, this.place] = [undefined, undefined];
          this.follow(vscode.window.activeTextEditor, true);
        }
      }),
      // An overview lists answers, and those come in their own time.
      server.onStatuses(({ uri }) => {
        if (uri === this.place?.uri && this.view.kind === "inspection" && !this.view.inspection.range && !this.request) {
          this.refresh();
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
    this.unpinFor(place);
    this.isStepping = true;
    await this.load(place, "cn.trace", {}, (trace: Trace) => ({ kind: "trace", trace }));
    this.isStepping = this.view.kind === "trace";
  }

  async allResults(place = this.place): Promise<void> {
    this.open(true);
    this.unpinFor(place);
    await this.inspect(place, true);
  }

  async proof({ uri, range }: Place): Promise<void> {
    this.open(true);
    this.pin = undefined;
    await this.inspect({ uri, range }, false);
  }

  togglePin(): void {
    this.open(true);
    const document = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === this.place?.uri);
    this.pin = !this.pin && document && this.place ? new Pin(document, this.place) : undefined;
    this.draw(this.view);
    if (!this.pin) {
      this.follow(vscode.window.visibleTextEditors.find(({ viewColumn }) => viewColumn === this.column), true);
    }
  }

  private unpinFor(place: Place | undefined): void {
    this.pin = place === this.place ? this.pin : undefined;
  }

  /** `isOutdated` says that what is shown may be wrong now, even if the cursor has not moved. */
  private follow(editor: vscode.TextEditor | undefined, isOutdated: boolean): void {
    const cursor = editor?.document.languageId === "cn" ? placeOf(editor) : undefined;
    const place = this.pin?.place ?? cursor;
    const follows = !this.pin && !this.isStepping && !this.isLeading;
    const hasMoved = cursor && follows && JSON.stringify(cursor) !== JSON.stringify(this.cursor);
    this.cursor = cursor ?? this.cursor;
    this.column = (cursor && editor?.viewColumn) ?? this.column;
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
    await this.load(place, "cn.inspect", { picture: true, overview: true, thorough }, toView);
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
      return this.draw(NOTHING);
    }
    const request = (this.request = new vscode.CancellationTokenSource());
    // What is shown is about another place, so it must not stay for long.
    this.timer = setTimeout(() => this.draw({ kind: "message", text: "Working…", cancellable: true }), 4 * PAUSE_MS);
    const view = await this.server
      .run<T>(command, { ...place, ...options }, request)
      .then(toView, (error): View => ({ kind: "message", text: isCancellation(error) ? "Cancelled." : describe(error) }));
    if (this.request === request) {
      clearTimeout(this.timer);
      this.request = undefined;
      this.draw(view);
    }
  }

  private draw(view: View): void {
    this.view = view;
    this.send({ view, isPinned: this.pin !== undefined, showsAllSteps: this.showsAllSteps });
  }

  private send(update: Update): void {
    void this.panel?.webview.postMessage(update);
  }

  private async act(action: Action): Promise<void> {
    switch (action.kind) {
      case "ready":
        return this.draw(this.view);
      case "leave":
        if (this.isStepping) {
          void this.inspect(this.place, false);
        }
        return this.focusEditor();
      case "pin":
        return this.togglePin();
      case "bookkeeping":
        this.showsAllSteps = !this.showsAllSteps;
        return this.draw(this.view);
      case "explain":
        await this.focusEditor();
        return showExplanation(action.code);
      case "copy": {
        const { server, place, showsAllSteps } = this;
        return place && this.send(await copy(server, place, action, showsAllSteps));
      }
      case "savePicture": {
        const picture = this.view.kind === "inspection" && this.view.inspection.picture;
        return picture && this.place ? this.send(await savePicture(picture, vscode.Uri.parse(this.place.uri))) : undefined;
      }
      case "step":
        return this.step();
      case "allResults":
        return this.allResults();
      case "cancel":
        return this.request?.cancel();
      case "rule":
        return this.showRule(action.location);
    }
  }

  private async showRule({ uri, range }: Place): Promise<void> {
    const selection = toRange(range).with({ end: new vscode.Position(range.end.line, 1e6) });
    this.isLeading = true;
    try {
      // The focus stays, so that the next key steps on.
      const options = { viewColumn: this.column, selection, preserveFocus: true };
      this.cursor = placeOf(await vscode.window.showTextDocument(vscode.Uri.parse(uri), options));
    } finally {
      this.isLeading = false;
    }
  }

  private async focusEditor(): Promise<void> {
    const editors = vscode.window.visibleTextEditors;
    const editor = editors.find(({ viewColumn }) => viewColumn === this.column) ?? editors[0];
    await (editor
      ? vscode.window.showTextDocument(editor.document, editor.viewColumn)
      : vscode.commands.executeCommand("workbench.action.focusFirstEditorGroup"));
  }

  private open(preserveFocus: boolean): void {
    if (this.panel) {
      return this.panel.reveal(undefined, preserveFocus);
    }
    this.panel = createFrame(this.root, preserveFocus);
    this.panel.webview.onDidReceiveMessage((action: Action) => this.act(action));
    this.panel.onDidDispose(() => {
      this.stopLoading();
      [this.panel, this.pin, this.view, this.isStepping] = [undefined, undefined, NOTHING, false];
    });
  }

  dispose(): void {
    this.panel?.dispose();
    this.listeners.dispose();
  }
}
