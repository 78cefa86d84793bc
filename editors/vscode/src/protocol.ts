// What the server's commands return, and what the panel and its page tell each other.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Place {
  uri: string;
  range: Range;
}

/** Starts and ends, in Unicode characters. */
export type Marks = [number, number][];

export interface Warning {
  message: string;
}

export interface Reduction {
  result: string;
  replacement: string | null;
  elided: boolean;
  value: number | number[] | null;
  warnings: Warning[];
  range: Range;
}

export interface Rule {
  path: string;
  line: number;
  text: string;
  location?: Place;
}

export interface ProofRow {
  rule: Rule;
  /** One for each column. The first is the rule's left side. */
  cells: string[];
}

export interface Section {
  heading: string;
  tone: string;
  note: string;
  /** If it is a diagnostic. */
  code?: string;
  rows: { label: string; term: string; marks: Marks }[];
  /** The table of a part of a proof. */
  columns?: string[];
  rules?: ProofRow[];
}

export interface Inspection {
  title: string;
  sections: Section[];
  picture: string | null;
  traceable: boolean;
  refuted: boolean;
  proved?: boolean;
  /** An overview of the file has none. */
  range?: Range;
}

export interface Step {
  before: string;
  redex: Marks;
  term: string;
  reduct: Marks;
  justification: string;
  /** A step that is folded away has none. */
  foldedJustification?: string;
  rule: Rule | null;
}

export interface Trace {
  source: string;
  start: string;
  steps: Step[];
  truncated: boolean;
  warnings: Warning[];
}

export interface Statuses {
  uri: string;
  version: number;
  queries: { range: Range; status: string }[];
}

export interface Export {
  what: "trace" | "counterexample" | "proof";
  notation: "auto" | "latex";
}

export type View =
  | { kind: "message"; text: string; cancellable?: boolean }
  | { kind: "inspection"; inspection: Inspection }
  | { kind: "trace"; trace: Trace };

/** It is shown for a moment, unless it warns. */
export interface Notice {
  notice: string;
  warns: boolean;
}

export type Update = { view: View; isPinned: boolean; showsAllSteps: boolean } | Notice;

export type Action =
  | { kind: "ready" | "leave" | "step" | "allResults" | "cancel" | "pin" | "savePicture" }
  | { kind: "bookkeeping" }
  | { kind: "rule"; location: Place }
  | { kind: "explain"; code: string }
  | ({ kind: "copy" } & Export);
