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

export interface Section {
  heading: string;
  tone: string;
  note: string;
  rows: { label: string; term: string; marks: Marks }[];
}

export interface Inspection {
  title: string;
  sections: Section[];
  picture: string | null;
  traceable: boolean;
}

export interface Step {
  before: string;
  redex: Marks;
  term: string;
  reduct: Marks;
  justification: string;
  rule: { text: string; location?: Place } | null;
}

export interface Trace {
  source: string;
  start: string;
  steps: Step[];
  truncated: boolean;
  warnings: Warning[];
}

export type View =
  | { kind: "message"; text: string; cancellable?: boolean }
  | { kind: "inspection"; inspection: Inspection }
  | { kind: "trace"; trace: Trace };

export type Action = { kind: "ready" | "follow" | "step" | "allResults" | "cancel" } | { kind: "rule"; step: number };
