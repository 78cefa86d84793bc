// `\to` becomes `→` as it is typed. An abbreviation is replaced as soon as it is whole, and again if
// it grows into a longer one: `\down` shows `↓`, then `↓a` to `↓arro`, and then `↓`.
//
// Typing can outrun an edit, and VS Code then refuses the edit. So each abbreviation is tracked
// through the changes until its place holds what it should.

import * as vscode from "vscode";
import { startsAbbreviation, symbolsOf } from "./abbreviations";

const PAIR = "⟨⟩";
/** The language configuration has VS Code close `\<>` itself, which cannot be outrun. */
const CLOSED_BY_EDITOR = ">⟩";
/** A dead key can bring several characters at once. More than this is a paste. */
const LONGEST_KEY = 2;

interface Abbreviation {
  start: number;
  end: number;
  /** The line up to the backslash. */
  before: string;
  /** The keys after the backslash. */
  typed: string;
  wanted: string;
  canGrow: boolean;
}

type Change = vscode.TextDocumentContentChangeEvent;

function keyOf({ text }: Change): string {
  return text === CLOSED_BY_EDITOR ? ">" : text;
}

function wantedFor(symbols: string, change: Change): string {
  return symbols === PAIR && change.text === CLOSED_BY_EDITOR ? "⟨" : symbols;
}

/** The abbreviation after a change, unless that has spoilt it. */
function afterChange(known: Abbreviation, change: Change): Abbreviation[] {
  const { rangeOffset: start, rangeLength, text } = change;
  const [end, key] = [start + rangeLength, keyOf(change)];
  if (start === known.start && end === known.end && text === known.wanted) {
    return [{ ...known, end: start + text.length }];
  }
  if (known.canGrow && start === known.end && end === start && key.length === 1) {
    const [typed, symbols] = [known.typed + key, symbolsOf(known.typed + key, known.before)];
    if (symbols || startsAbbreviation(typed)) {
      return [{ ...known, end: end + 1, typed, wanted: symbols ? wantedFor(symbols, change) : known.wanted + key }];
    }
  }
  if (start >= known.end) {
    return [{ ...known, canGrow: known.canGrow && start > known.end }];
  }
  const shift = text.length - rangeLength;
  return end <= known.start ? [{ ...known, start: known.start + shift, end: known.end + shift }] : [];
}

/** The abbreviation that a key has made whole, if it is in code. `end` is the offset after the key. */
function madeWhole(document: vscode.TextDocument, end: number, change: Change): Abbreviation[] {
  const cursor = document.positionAt(end);
  const line = document.getText(new vscode.Range(cursor.with({ character: 0 }), cursor));
  const backslash = line.lastIndexOf("\\");
  const [before, typed] = [line.slice(0, backslash), line.slice(backslash + 1)];
  const symbols = backslash >= 0 && !/\/\/|"/.test(before) ? symbolsOf(typed, before) : undefined;
  const start = end - typed.length - 1;
  return symbols ? [{ start, end, before, typed, wanted: wantedFor(symbols, change), canGrow: true }] : [];
}

function track(known: Abbreviation[], { document, contentChanges }: vscode.TextDocumentChangeEvent): Abbreviation[] {
  // With several cursors, each change counts in the text before all of them.
  const lastFirst = [...contentChanges].sort((one, other) => other.rangeOffset - one.rangeOffset);
  const all = lastFirst.reduce((moved, change) => moved.flatMap((it) => afterChange(it, change)), known);
  let shift = 0;
  for (const change of lastFirst.reverse()) {
    const [key, start] = [keyOf(change), change.rangeOffset + shift];
    if (key.length > 0 && key.length <= LONGEST_KEY) {
      const found = madeWhole(document, start + key.length, change);
      all.push(...found.filter((whole) => all.every((other) => other.start !== whole.start)));
    }
    shift += change.text.length - change.rangeLength;
  }
  return all;
}

/** Where VS Code has not closed a pair itself, the cursor has to step back into it. */
function enterPairs(editor: vscode.TextEditor, all: Abbreviation[]): void {
  const inside = all.filter(({ wanted, canGrow }) => wanted === PAIR && canGrow).map(({ end }) => editor.document.positionAt(end - 1));
  if (inside.length > 0) {
    editor.selections = inside.map((position) => new vscode.Selection(position, position));
  }
}

export function symbolInput(): vscode.Disposable {
  const tracked = new WeakMap<vscode.TextDocument, Abbreviation[]>();
  return vscode.workspace.onDidChangeTextDocument(async (event) => {
    const [{ document }, editor] = [event, vscode.window.activeTextEditor];
    const isOn = document.languageId === "cn" && vscode.workspace.getConfiguration("cn").get("symbolInput", true);
    if (!isOn || editor?.document !== document || event.reason) {
      tracked.delete(document);
      return;
    }
    const rangeOf = ({ start, end }: Abbreviation): vscode.Range => new vscode.Range(document.positionAt(start), document.positionAt(end));
    const isUnwritten = (it: Abbreviation): boolean => document.getText(rangeOf(it)) !== it.wanted;
    const all = track(tracked.get(document) ?? [], event).filter((it) => it.canGrow || isUnwritten(it));
    tracked.set(document, all);
    const unwritten = all.filter(isUnwritten);
    if (unwritten.length > 0) {
      const write = (edit: vscode.TextEditorEdit): void => unwritten.forEach((it) => edit.replace(rangeOf(it), it.wanted));
      await editor.edit(write, { undoStopBefore: false, undoStopAfter: false });
    } else if (event.contentChanges.some(({ text }) => text === PAIR)) {
      enterPairs(editor, all);
    }
  });
}
