// A place that moves with the text.

import * as vscode from "vscode";
import type { Place } from "./protocol";
import { toRange } from "./reduce";

export class Pin {
  private offsets: number[];

  constructor(
    readonly document: vscode.TextDocument,
    { range }: Place,
  ) {
    const { start, end } = toRange(range);
    this.offsets = [start, end].map((position) => document.offsetAt(position));
  }

  /** Says whether the place is still there, which it is not once its line is deleted. */
  move(changes: readonly vscode.TextDocumentContentChangeEvent[]): boolean {
    const [start] = this.offsets;
    const isDeleted = changes.some(({ range, rangeOffset, rangeLength }) => !range.isSingleLine && rangeOffset <= start && start <= rangeOffset + rangeLength);
    this.offsets = this.offsets.map((offset) =>
      changes
        .filter(({ rangeOffset }) => rangeOffset <= offset)
        .reduce((moved, { rangeOffset, rangeLength, text }) => moved + text.length - Math.min(rangeLength, offset - rangeOffset), offset),
    );
    return !isDeleted;
  }

  get place(): Place {
    const [start, end] = this.offsets.map((offset) => this.document.positionAt(offset)).map(({ line, character }) => ({ line, character }));
    return { uri: this.document.uri.toString(), range: { start, end } };
  }
}
