// Reduces a term, and shows, copies or inserts the result.

import * as vscode from "vscode";
import type { Place, Range, Reduction } from "./protocol";
import { type Server, describe, isCancellation } from "./server";

export type Use = "show" | "copy" | "latex" | "replace";

const LONGEST_IN_LINE = 200;
const LONGEST_IN_HOVER = 5000;
const NOTICE_MS = 2000;

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\uD800-\uDBFF]$/, "")} …` : text;
}

export class Reducer implements vscode.Disposable {
  // Results never go into a notification, which would read `x[1](…)` as a link.
  private readonly history = vscode.window.createOutputChannel("CN", "cn");
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.wordHighlightBackground"),
    after: { margin: "0 0 0 0.6em", backgroundColor: new vscode.ThemeColor("editor.wordHighlightBackground") },
  });
  private readonly listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (document === this.shownIn?.document && contentChanges.length > 0) {
      this.hide();
    }
  });
  private shownIn: vscode.TextEditor | undefined;
  private fading: NodeJS.Timeout | undefined;
  private running: vscode.CancellationTokenSource | undefined;

  constructor(private readonly server: Server) {}

  async reduce(editor: vscode.TextEditor, place: Place, use: Use): Promise<void> {
    this.dismiss();
    const [version, source] = [editor.document.version, new vscode.CancellationTokenSource()];
    this.running = source;
    const patience = setTimeout(() => this.show(editor, place.range, "reducing… (Escape cancels)", true), 300);
    try {
      const notation = use === "latex" ? "latex" : "auto";
      const reduction = await this.server.run<Reduction>("cn.reduce", { ...place, notation }, source);
      const notes = reduction.warnings.map((warning) => `// ${warning.message}`);
      this.history.appendLine([reduction.result, ...notes].join("\n"));
      if (editor.document.version !== version) {
        this.hide();
        this.history.show(true);
      } else if (!source.token.isCancellationRequested) {
        await this.use(editor, reduction, use, notes);
      }
    } catch (error) {
      if (this.running === source) {
        this.show(editor, place.range, isCancellation(error) ? "cancelled" : describe(error), true);
      }
    } finally {
      clearTimeout(patience);
    }
  }

  private async use(editor: vscode.TextEditor, reduction: Reduction, use: Use, notes: string[]): Promise<void> {
    const { result, range, value } = reduction;
    if (use === "show") {
      const plain = value === null ? [] : [`// plain value ${Array.isArray(value) ? `(${value.join(", ")})` : value}`];
      const whole = [shortened(result, LONGEST_IN_HOVER), ...plain, ...notes].join("\n");
      const line = [`⇝ ${shortened(result, LONGEST_IN_LINE)}`, ...notes].join("  ");
      this.show(editor, range, line, notes.length > 0, new vscode.MarkdownString().appendCodeblock(whole, "cn"));
    } else if (reduction.elided) {
      throw new Error("the result is too long for the editor; cn eval prints all of it");
    } else if (use === "replace") {
      const { version } = editor.document;
      await editor.edit((edit) => edit.replace(toRange(range), reduction.replacement ?? result));
      // A read-only editor drops the edit, and still reports success.
      if (editor.document.version === version) {
        throw new Error("this file cannot be changed");
      }
      if (notes.length > 0) {
        this.history.show(true);
      }
    } else {
      await vscode.env.clipboard.writeText(result);
      this.tell(editor, range, ["copied", ...notes].join("  "), notes.length > 0);
    }
  }

  /** Shows a notice, which goes away by itself unless it `warns`. */
  tell(editor: vscode.TextEditor, range: Range, text: string, warns: boolean): void {
    this.show(editor, range, text, warns);
    this.fading = warns ? undefined : setTimeout(() => this.hide(), NOTICE_MS);
  }

  private show(editor: vscode.TextEditor, range: Range, text: string, warns: boolean, hoverMessage?: vscode.MarkdownString): void {
    clearTimeout(this.fading);
    const color = new vscode.ThemeColor(warns ? "editorWarning.foreground" : "textLink.foreground");
    const renderOptions = { after: { contentText: text, color } };
    editor.setDecorations(this.decoration, [{ range: toRange(range), hoverMessage, renderOptions }]);
    this.shownIn = editor;
    void vscode.commands.executeCommand("setContext", "cn.showsResult", true);
  }

  private hide(): void {
    clearTimeout(this.fading);
    this.shownIn?.setDecorations(this.decoration, []);
    this.shownIn = undefined;
    void vscode.commands.executeCommand("setContext", "cn.showsResult", false);
  }

  /** Cancels the running reduction, and hides what is shown. */
  dismiss(): void {
    this.running?.cancel();
    this.running = undefined;
    this.hide();
  }

  dispose(): void {
    vscode.Disposable.from(this.history, this.decoration, this.listener).dispose();
  }
}
