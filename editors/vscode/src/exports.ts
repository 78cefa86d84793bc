// Takes traces, counterexamples, proofs and pictures out of the editor.

import * as vscode from "vscode";
import type { Export, Notice, Place } from "./protocol";
import { type Server, describe, isCancellation } from "./server";

const COMMANDS = {
  trace: "cn.exportTrace",
  counterexample: "cn.exportCounterexample",
  proof: "cn.exportProof",
};

/** Copies to the clipboard, and says how that went. */
export async function copy(
  server: Server,
  place: Place,
  { what, notation }: Export,
  allSteps: boolean,
): Promise<Notice> {
  try {
    const argument = { ...place, notation, allSteps };
    const { text } = await server.run<{ text: string }>(COMMANDS[what], argument);
    await vscode.env.clipboard.writeText(text);
    return { notice: `The ${what} is copied.`, warns: false };
  } catch (error) {
    return { notice: `Not copied: ${isCancellation(error) ? "cancelled" : describe(error)}.`, warns: true };
  }
}

/** Asks where to save a picture of a term in `source`, and says how that went. */
export async function savePicture(svg: string, source: vscode.Uri): Promise<Notice> {
  const folder = source.scheme === "file" ? vscode.Uri.joinPath(source, "..") : vscode.workspace.workspaceFolders?.[0].uri;
  const file = await vscode.window.showSaveDialog({ defaultUri: folder && vscode.Uri.joinPath(folder, "history.svg"), filters: { SVG: ["svg"] } });
  try {
    if (file) {
      await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(svg));
    }
    return { notice: file ? "The picture is saved." : "", warns: false };
  } catch (error) {
    return { notice: `Not saved: ${describe(error)}.`, warns: true };
  }
}
