// Adapts what the server sends to what VS Code shows.

import * as vscode from "vscode";
import { pageOf } from "./explanations";

type Action = vscode.Command | vscode.CodeAction;

export function linkToExplanations(diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
  for (const diagnostic of diagnostics) {
    const value = diagnostic.code;
    if (typeof value === "string") {
      diagnostic.code = { value, target: pageOf(value) };
    }
  }
  return diagnostics;
}

/** The menu of quick fixes leaves out source actions, and nobody would look for this one elsewhere. */
export function withFixAllAsQuickFix(actions: Action[], { only }: vscode.CodeActionContext): Action[] {
  const ofKind = (kind: vscode.CodeActionKind): vscode.CodeAction | undefined =>
    actions.find((action): action is vscode.CodeAction => "kind" in action && action.kind?.value === kind.value);
  const fixAll = ofKind(vscode.CodeActionKind.SourceFixAll);
  const edits = fixAll?.edit?.entries().flatMap(([, inFile]) => inFile) ?? [];
  if (only || !fixAll || !ofKind(vscode.CodeActionKind.QuickFix) || edits.length < 2) {
    return actions;
  }
  return [...actions, { title: fixAll.title, edit: fixAll.edit, kind: vscode.CodeActionKind.QuickFix }];
}
