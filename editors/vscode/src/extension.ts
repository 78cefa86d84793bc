import * as vscode from "vscode";
import { openExample } from "./examples";
import { explanationPages, showExplanation } from "./explanations";
import { copy } from "./exports";
import { gutter } from "./gutter";
import { Panel } from "./panel";
import type { Export, Place } from "./protocol";
import { Reducer } from "./reduce";
import { Server, placeOf } from "./server";
import { itemSnippets } from "./snippets";
import { symbolInput } from "./symbols";

let running: Server | undefined;

function activeEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.languageId === "cn" ? editor : undefined;
}

function onSelection(act: (editor: vscode.TextEditor, place: Place) => unknown): () => unknown {
  return () => {
    const editor = activeEditor();
    return editor ? act(editor, placeOf(editor)) : vscode.window.showErrorMessage("CN: select a term in a .cn file first.");
  };
}

async function newFile(): Promise<void> {
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "cn" }));
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context.asAbsolutePath(process.platform === "win32" ? "server/cn.exe" : "server/cn"));
  const [reducer, panel] = [new Reducer(server), new Panel(server, context.extensionUri)];
  running = server;

  const copier = (wanted: Export): (() => unknown) =>
    onSelection(async (editor, place) => {
      const { notice, warns } = await copy(server, place, wanted, panel.showsAllSteps);
      reducer.tell(editor, place.range, notice, warns);
    });

  // The server's own commands are registered by the client library, and must not be again.
  const commands: Record<string, (code?: string) => unknown> = {
    "cn.reduceSelection": onSelection((editor, place) => reducer.reduce(editor, place, "show")),
    "cn.copyResult": onSelection((editor, place) => reducer.reduce(editor, place, "copy")),
    "cn.copyResultAsLatex": onSelection((editor, place) => reducer.reduce(editor, place, "latex")),
    "cn.replaceWithResult": onSelection((editor, place) => reducer.reduce(editor, place, "replace")),
    "cn.stepThrough": onSelection((_, place) => panel.step(place)),
    "cn.showAllResults": onSelection((_, place) => panel.allResults(place)),
    "cn.showPanel": () => panel.show(),
    "cn.dismissResult": () => reducer.dismiss(),
    "cn.cancel": () => server.cancel(),
    "cn.restartServer": () => server.restart(),
    "cn.openExample": () => openExample(context),
    "cn.newFile": newFile,
    "cn.pinPanel": () => panel.togglePin(),
    "cn.copyTrace": copier({ what: "trace", notation: "auto" }),
    "cn.copyTraceAsLatex": copier({ what: "trace", notation: "latex" }),
    "cn.copyProof": copier({ what: "proof", notation: "auto" }),
    "cn.copyProofAsLatex": copier({ what: "proof", notation: "latex" }),
    "cn.showExplanation": showExplanation,
  };
  server.drawn.set("cn.reduce", (place) => onSelection((editor) => reducer.reduce(editor, place, "show"))());
  server.drawn.set("cn.explain", ({ code }) => showExplanation(code));
  server.drawn.set("cn.trace", (place) => panel.step(place));
  server.drawn.set("cn.allResults", (place) => panel.allResults(place));
  server.drawn.set("cn.exportProof", (place) => panel.proof(place));

  let opensPanel = vscode.workspace.getConfiguration("cn").get("panel.openAutomatically", true);
  const onEditor = (): void => {
    server.showStatus(vscode.window.visibleTextEditors.some((editor) => editor.document.languageId === "cn"));
    if (opensPanel && activeEditor()) {
      opensPanel = false;
      panel.show();
    }
  };
  context.subscriptions.push(
    server,
    reducer,
    panel,
    symbolInput(),
    itemSnippets(),
    gutter(server, context.extensionUri),
    explanationPages(server),
    ...Object.entries(commands).map(([name, act]) => vscode.commands.registerCommand(name, act)),
    vscode.window.onDidChangeActiveTextEditor(onEditor),
    vscode.window.onDidChangeVisibleTextEditors(onEditor),
    vscode.workspace.onDidOpenTextDocument(onEditor),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("cn.server.path") && server.restart()),
  );
  const started = server.restart();
  onEditor();
  await started;
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}
