// Opens the examples. They may be edited, so the user gets copies on disk.

import { existsSync } from "node:fs";
import { copyFile, mkdir, readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";

/** It is short, and has all its rules in sight. */
const FIRST = "doubling.cn";

interface Example extends vscode.QuickPickItem {
  uri: vscode.Uri;
}

/** A copy that is there already may have been edited, and stays. */
async function copies(context: vscode.ExtensionContext): Promise<Example[]> {
  const [from, to] = [context.asAbsolutePath("examples"), join(context.globalStorageUri.fsPath, "examples")];
  await mkdir(to, { recursive: true });
  const names = (await readdir(from)).sort((one, other) => Number(other === FIRST) - Number(one === FIRST) || one.localeCompare(other));
  const copy = async (name: string): Promise<Example> => {
    if (!existsSync(join(to, name))) {
      await copyFile(join(from, name), join(to, name));
    }
    const [firstLine] = (await readFile(join(from, name), "utf8")).split("\n");
    return { label: name, detail: firstLine.replace(/^\/+\s*/, "").trim(), uri: vscode.Uri.file(join(to, name)) };
  };
  return Promise.all(names.map(copy));
}

/** Shows the first example at once, and each other one as the list moves to it. */
export async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const examples = await copies(context);
  await vscode.window.showTextDocument(examples[0].uri);
  const list = Object.assign(vscode.window.createQuickPick<Example>(), { items: examples, placeholder: "Choose an example" });
  list.onDidChangeActive(([example]) => example && vscode.window.showTextDocument(example.uri, { preserveFocus: true }));
  list.onDidAccept(async () => {
    const [chosen] = list.selectedItems;
    list.hide();
    if (chosen) {
      await vscode.window.showTextDocument(chosen.uri, { preview: false });
    }
  });
  list.onDidHide(() => list.dispose());
  list.show();
}
