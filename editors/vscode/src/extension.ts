import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient } from "vscode-languageclient/node";

interface Reduction {
  result: string;
  warnings: { message: string }[];
}

let client: LanguageClient | undefined;

function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

// Results go to an output channel, since a notification would read `x[1](…)` as a link.
async function reduceSelection(server: LanguageClient, results: vscode.OutputChannel): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== "cn") {
    void vscode.window.showErrorMessage("CN: select a term in a .cn file first.");
    return;
  }
  const convert = server.code2ProtocolConverter;
  const argument = { uri: convert.asUri(editor.document.uri), range: convert.asRange(editor.selection) };
  const progress = { location: vscode.ProgressLocation.Notification, title: "CN: reducing", cancellable: true };
  try {
    const reduction: Reduction = await vscode.window.withProgress(progress, (_, token) =>
      server.sendRequest(ExecuteCommandRequest.type, { command: "cn.reduce", arguments: [argument] }, token),
    );
    results.appendLine(reduction.result);
    reduction.warnings.forEach((warning) => results.appendLine(`// ${warning.message}`));
  } catch (error) {
    results.appendLine(`// ${describe(error)}`);
  }
  results.show(true);
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const command = vscode.workspace.getConfiguration("cn").get("server.path", "cn");
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "cn" }));
  const server = new LanguageClient("cn", "CN Server", { command, args: ["lsp"] }, { documentSelector });
  const results = vscode.window.createOutputChannel("CN", "cn");
  context.subscriptions.push(
    results,
    vscode.commands.registerCommand("cn.reduceSelection", () => reduceSelection(server, results)),
  );
  try {
    // The client library's own message for a missing binary does not say what to do.
    await promisify(execFile)(command, ["--version"]);
    await server.start();
    client = server;
  } catch (error) {
    void vscode.window.showErrorMessage(
      `CN: cannot start "${command}": ${describe(error)}. Put cn on the PATH, or set cn.server.path.`,
    );
  }
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
