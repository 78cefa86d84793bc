// Starts and restarts `cn lsp`, shows its state, and runs its commands.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { promisify } from "node:util";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { linkToExplanations, withFixAllAsQuickFix } from "./middleware";
import type { Place, Statuses } from "./protocol";

const RESTART = "Restart Server";
const SETTING = "Open Setting";
const LOG = "Show Log";

/** Asks the server for `cn/queryStatus`. */
const QUERY_STATUS: lsp.StaticFeature = {
  fillClientCapabilities: (capabilities) => (capabilities.experimental = { cnQueryStatus: true }),
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isCancellation(error: unknown): boolean {
  return error instanceof lsp.ResponseError && error.code === lsp.LSPErrorCodes.RequestCancelled;
}

export function placeOf(editor: vscode.TextEditor): Place {
  const { start, end } = editor.selection;
  const range = lsp.Range.create(start.line, start.character, end.line, end.character);
  return { uri: editor.document.uri.toString(), range };
}

export class Server implements vscode.Disposable {
  /** Commands of lenses and code actions whose results the extension draws itself. */
  readonly drawn = new Map<string, (argument: Place & { code?: string }) => unknown>();
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;
  private readonly stopped = new vscode.EventEmitter<void>();
  readonly onDidStop = this.stopped.event;
  private readonly statuses = new vscode.EventEmitter<Statuses>();
  readonly onStatuses = this.statuses.event;
  private readonly log = vscode.window.createOutputChannel("CN Server");
  private readonly status = vscode.window.createStatusBarItem("cn.server", vscode.StatusBarAlignment.Right, 100);
  private readonly progress = new Set<lsp.ProgressToken>();
  private readonly running = new Set<vscode.CancellationTokenSource>();
  private client: lsp.LanguageClient | undefined;
  private starting: Promise<void> = Promise.resolve();

  constructor(private readonly bundled: string) {
    this.status.name = "CN Server";
  }

  showStatus(isShown: boolean): void {
    this.status[isShown ? "show" : "hide"]();
  }

  restart(): Promise<void> {
    this.starting = this.starting.then(() => this.stop()).then(() => this.start());
    return this.starting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.progress.clear();
    this.stopped.fire();
    // A server that has crashed cannot be stopped.
    await client?.dispose().catch(() => undefined);
  }

  private async start(): Promise<void> {
    const chosen = vscode.workspace.getConfiguration("cn").get("server.path", "");
    const wanted = chosen || (existsSync(this.bundled) ? this.bundled : "cn");
    this.setStatus("$(loading~spin)", "The server is starting", "cn.restartServer");
    try {
      const command = findBinary(wanted);
      // The library's own message for a missing binary does not say what to do.
      const { stdout } = await promisify(execFile)(command, ["--version"], { timeout: 10_000 });
      this.client = new lsp.LanguageClient("cn", "CN Server", { command, args: ["lsp"] }, this.options());
      this.client.registerFeature(QUERY_STATUS);
      this.client.onNotification("cn/queryStatus", (statuses: Statuses) => this.statuses.fire(statuses));
      await this.client.start();
      this.setStatus("$(check)", `${stdout.trim()} is running. Click to show the panel.`, "cn.showPanel");
      this.started.fire();
    } catch (error) {
      this.log.appendLine(describe(error));
      const advice = chosen ? "Correct or clear the setting cn.server.path, which takes an absolute path or a name on the PATH." : "Install cn, or set cn.server.path.";
      void this.report(`cannot start "${wanted}". ${advice}`, SETTING);
    }
  }

  private options(): lsp.LanguageClientOptions {
    return {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "cn" })),
      outputChannel: this.log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      initializationOptions: () => JSON.parse(JSON.stringify(vscode.workspace.getConfiguration("cn"))),
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          this.stopped.fire();
          void this.report("the server has crashed. Restart it; the log may say why.", RESTART);
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => next(uri, linkToExplanations(diagnostics)),
        provideCodeActions: async (document, range, context, token, next) =>
          withFixAllAsQuickFix((await next(document, range, context, token)) ?? [], context),
        executeCommand: (command, parameters, next) => {
          const draw = parameters[0]?.show ? this.drawn.get(command) : undefined;
          return draw ? draw(parameters[0]) : next(command, parameters);
        },
        handleWorkDoneProgress: (token, params, next) => {
          this.progress[params.kind === "end" ? "delete" : "add"](token);
          next(token, params);
        },
      },
    };
  }

  private setStatus(icon: string, tooltip: string, command: string): void {
    const hasFailed = icon === "$(error)";
    const backgroundColor = hasFailed ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    Object.assign(this.status, { text: `${icon} CN`, tooltip, command, backgroundColor });
  }

  private async report(problem: string, remedy: string): Promise<void> {
    this.setStatus("$(error)", "The server is not running. Click to start it.", "cn.restartServer");
    const choice = await vscode.window.showErrorMessage(`CN: ${problem}`, remedy, LOG);
    if (choice === RESTART) {
      await this.restart();
    } else if (choice === SETTING) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "cn.server.path");
    } else if (choice === LOG) {
      this.log.show();
    }
  }

  async run<T>(command: string, argument: object, source = new vscode.CancellationTokenSource()): Promise<T> {
    await this.starting;
    if (!this.client?.isRunning()) {
      throw new Error('the server is not running; use "CN: Restart Server"');
    }
    this.running.add(source);
    try {
      const params = { command, arguments: [{ notation: "auto", ...argument, show: false }] };
      return await this.client.sendRequest(lsp.ExecuteCommandRequest.type, params, source.token);
    } finally {
      this.running.delete(source);
    }
  }

  /** Cancels the running commands, and the queries that show progress. */
  cancel(): void {
    this.running.forEach((source) => source.cancel());
    this.progress.forEach((token) => this.client?.sendNotification(lsp.WorkDoneProgressCancelNotification.type, { token }));
  }

  dispose(): void {
    vscode.Disposable.from(this.status, this.log, this.started, this.stopped, this.statuses).dispose();
  }
}
