// Draws the panel. Text from the server goes into text nodes only.

import type {
  Action, Export, Inspection, Marks, Notice, ProofRow, Rule, Section, Trace, Update, View,
} from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(action: Action): void };

const NOTICE_MS = 2500;

const host = acquireVsCodeApi();
let view: View | undefined;
/** The place in a trace. Folding leaves it alone, so unfolding comes back to it. */
let index = 0;
let showsAllSteps = false;
let isPinned = false;
/** The name of a button. It outlasts a "Working…" that has no such button. */
let lastFocused: string | undefined;
let fading: number | undefined;

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** `name` finds the button again after a redraw. A disabled one would lose the focus, so it is only marked. */
function button(label: string, title: string, act: () => void, isIdle = false, name = label): HTMLElement {
  const made = Object.assign(element("button", "", label), { title, onclick: isIdle ? null : act, ariaDisabled: String(isIdle) });
  made.dataset.name = name;
  return made;
}

function sender(action: Action): () => void {
  return () => host.postMessage(action);
}

function copyButtons(what: Export["what"]): HTMLElement[] {
  const form = what === "proof" ? "paragraphs and tables" : "an align* block";
  const copier = (notation: Export["notation"]): (() => void) =>
    sender({ kind: "copy", what, notation });
  return [
    button("Copy", `Copy the ${what} as text`, copier("auto")),
    button("Copy as LaTeX", `Copy the ${what} as ${form}`, copier("latex")),
  ];
}

function header(title: string): HTMLElement {
  const hint = isPinned ? "Follow the cursor again" : "Stay here while the cursor moves";
  const pin = button(isPinned ? "Unpin" : "Pin", hint, sender({ kind: "pin" }), false, "pin");
  return element("header", isPinned ? "pinned" : "", element("h1", "", title), pin);
}

/** `text` has code between backticks. */
function words(text: string): (Node | string)[] {
  return text.split("`").map((part, at) => (at % 2 === 1 ? element("code", "", part) : part));
}

function note(text: string): HTMLElement {
  return element("p", "note", ...words(text));
}

function term(text: string, marks: Marks = [], className = ""): HTMLElement {
  const characters = Array.from(text);
  const ends = [0, ...marks.flat(), characters.length];
  const parts = ends.slice(1).map((end, at) => characters.slice(ends[at], end).join(""));
  return element("pre", "term", ...parts.map((part, at) => (at % 2 === 1 ? element("mark", className, part) : part)));
}

function goTo(rule: Rule | null | undefined): void {
  if (rule?.location) {
    host.postMessage({ kind: "rule", location: rule.location });
  }
}

/** A table would not fit, so each rule has its cells below it. */
function proofRow({ rule, cells }: ProofRow, columns: string[]): HTMLElement {
  const place = `${rule.path.split(/[/\\]/).pop()}:${rule.line}`;
  const link = button(place, rule.text, () => goTo(rule), !rule.location);
  const entries = cells.slice(1).flatMap((cell, at) => [
    element("dt", "", ...words(columns[at + 1])),
    element("dd", "", element("code", "", cell)),
  ]);
  const left = element("header", "", element("code", "", cells[0]), link);
  return element("div", "proof-row", left, element("dl", "", ...entries));
}

function section(part: Section): HTMLElement {
  const { heading, tone, note: text, code, rows, columns = [], rules = [] } = part;
  const shown = rows.flatMap((row) => [...(row.label ? [note(row.label)] : []), term(row.term, row.marks)]);
  shown.push(...rules.map((row) => proofRow(row, columns)));
  const explain = code ? [button("Explain", `Open the page on ${code}`, sender({ kind: "explain", code }), false, code)] : [];
  const sentences = text.split("\n").filter(Boolean).map(note);
  return element("section", `${tone} ${code ? "diagnostic" : ""}`, element("header", "", element("h2", "", heading), ...explain), ...sentences, ...shown);
}

function history(picture: string): HTMLElement {
  const drawing = new DOMParser().parseFromString(picture, "image/svg+xml").documentElement;
  const save = button("Save as SVG", "Save this picture", sender({ kind: "savePicture" }));
  return element("section", "", element("header", "", element("h2", "", "History"), save), drawing);
}

function inspection(panel: Inspection): HTMLElement[] {
  const { title, sections, picture, traceable, refuted, proved } = panel;
  const shown = sections.map(section);
  if (picture) {
    shown.splice(sections.findIndex((it) => it.heading === "Result") + 1, 0, history(picture));
  }
  const ofTerm = [
    button("Step through", "Go through the reduction step by step", sender({ kind: "step" })),
    button("All results", "Search with the full budget", sender({ kind: "allResults" })),
  ];
  if (proved) {
    const buttons = element("nav", "", ...copyButtons("proof"));
    return [header(title), buttons, element("div", "proof", ...shown)];
  }
  const [above, below] = [traceable ? [element("nav", "", ...ofTerm)] : [], refuted ? [element("nav", "", ...copyButtons("counterexample"))] : []];
  return [header(title), ...above, ...shown, ...below];
}

/** The steps that can be shown, and the place among them of the one that is. */
function stopsOf({ steps }: Trace): [number[], number] {
  const stops = [...steps.keys()].filter((at) => showsAllSteps || steps[at].foldedJustification);
  return [stops, stops.filter((stop) => stop < index).length];
}

/** The first of the steps that are folded into the one that is shown, and that one. */
function shownSteps(trace: Trace): [number, number] {
  const [stops, current] = stopsOf(trace);
  return [(stops[current - 1] ?? -1) + 1, stops[current] ?? 0];
}

function move(steps: number): void {
  if (view?.kind === "trace") {
    const [stops, current] = stopsOf(view.trace);
    index = stops[Math.max(0, Math.min(current + steps, stops.length - 1))] ?? 0;
    draw();
  }
}

const KEYS: Record<string, () => void> = {
  ArrowLeft: () => move(-1),
  ArrowRight: () => move(1),
  Home: () => move(-Infinity),
  End: () => move(Infinity),
  b: sender({ kind: "bookkeeping" }),
  r: () => view?.kind === "trace" && goTo(view.trace.steps[shownSteps(view.trace)[1]]?.rule),
};

function stepper(trace: Trace): HTMLElement[] {
  const { source, start, steps, truncated, warnings } = trace;
  const [first, last] = shownSteps(trace);
  const step = steps[last];
  const isLast = last >= steps.length - 1;
  const folded = first + 1 < last ? `steps ${first + 1} to ${last}` : `step ${last}`;
  const toggle = `${showsAllSteps ? "Fold" : "Show"} bookkeeping`;
  const controls = element(
    "nav",
    "",
    button("← Back", "Left arrow; Home goes to the first", KEYS.ArrowLeft, first === 0),
    button("Next →", "Right arrow; End goes to the last", KEYS.ArrowRight, isLast),
    button("Go to rule", "R", KEYS.r, !step?.rule?.location),
    button(toggle, "B; these steps only reorder and regroup", KEYS.b, false, "bookkeeping"),
    button("Close", "Escape", sender({ kind: "leave" })),
  );
  const shown = step
    ? [
        element("h2", "", `Step ${last + 1} of ${truncated ? "the first " : ""}${steps.length}`),
        ...(first < last ? [note(`after the bookkeeping of ${folded}`)] : []),
        term(step.before, step.redex, "redex"),
        note((!showsAllSteps && step.foldedJustification) || step.justification),
        ...(step.rule ? [element("pre", "term rule", step.rule.text)] : []),
        note("gives"),
        term(step.term, step.reduct),
      ]
    : [element("h2", "", "No step applies"), term(start)];
  const cautions = (isLast ? warnings : []).map(({ message }) => section({ heading: "Warning", tone: "warning", note: message, rows: [] }));
  return [element("h1", "", source), controls, element("section", "", ...shown), ...cautions, element("nav", "", ...copyButtons("trace"))];
}

function content(shown: View): HTMLElement[] {
  switch (shown.kind) {
    case "message":
      return [note(shown.text), ...(shown.cancellable ? [button("Cancel", "", sender({ kind: "cancel" }))] : [])];
    case "inspection":
      return inspection(shown.inspection);
    case "trace":
      return stepper(shown.trace);
  }
}

function draw(): void {
  document.querySelector("main")?.replaceChildren(...(view ? content(view) : []));
  if (document.hasFocus()) {
    [...document.querySelectorAll("button")].find(({ dataset }) => dataset.name === lastFocused)?.focus({ preventScroll: true });
  }
}

function tell({ notice, warns }: Notice): void {
  const footer = document.querySelector("footer");
  clearTimeout(fading);
  footer?.replaceChildren(...(notice ? [note(notice)] : []));
  fading = warns ? undefined : window.setTimeout(() => footer?.replaceChildren(), NOTICE_MS);
}

window.addEventListener("message", ({ data }: MessageEvent<Update>) => {
  if ("notice" in data) {
    return tell(data);
  }
  const isSame = JSON.stringify(data.view) === JSON.stringify(view);
  ({ view, isPinned, showsAllSteps } = data);
  index = isSame ? index : 0;
  draw();
  if (!isSame) {
    tell({ notice: "", warns: false });
    window.scrollTo(0, 0);
  }
});

window.addEventListener("focusin", ({ target }) => {
  lastFocused = target instanceof HTMLButtonElement ? target.dataset.name : undefined;
});

window.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    host.postMessage({ kind: "leave" });
  } else if (view?.kind === "trace" && event.key in KEYS && !(event.ctrlKey || event.metaKey || event.altKey)) {
    event.preventDefault();
    KEYS[event.key]();
  }
});

host.postMessage({ kind: "ready" });
