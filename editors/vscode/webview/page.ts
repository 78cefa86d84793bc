// Draws the panel. Text from the server goes into text nodes only.

import type { Action, Inspection, Marks, Section, Trace, View } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(action: Action): void };

const host = acquireVsCodeApi();
let view: View | undefined;
let index = 0;

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function button(label: string, title: string, act: () => void, disabled = false): HTMLElement {
  return Object.assign(element("button", "", label), { title, onclick: act, disabled });
}

/** A sentence with code between backticks. */
function note(text: string): HTMLElement {
  return element("p", "note", ...text.split("`").map((part, at) => (at % 2 === 1 ? element("code", "", part) : part)));
}

function term(text: string, marks: Marks = [], className = ""): HTMLElement {
  const characters = Array.from(text);
  const ends = [0, ...marks.flat(), characters.length];
  const parts = ends.slice(1).map((end, at) => characters.slice(ends[at], end).join(""));
  return element("pre", "term", ...parts.map((part, at) => (at % 2 === 1 ? element("mark", className, part) : part)));
}

function section({ heading, tone, note: text, rows }: Section): HTMLElement {
  const shown = rows.flatMap((row) => [...(row.label ? [note(row.label)] : []), term(row.term, row.marks)]);
  return element("section", tone, element("h2", "", heading), ...(text ? [note(text)] : []), ...shown);
}

function inspection({ title, sections, picture, traceable }: Inspection): HTMLElement[] {
  const shown = sections.map(section);
  if (picture) {
    const drawing = new DOMParser().parseFromString(picture, "image/svg+xml").documentElement;
    shown.splice(sections.findIndex((it) => it.heading === "All results"), 0, element("section", "", element("h2", "", "History"), drawing));
  }
  const actions = [
    button("Step through", "Go through the reduction step by step", () => host.postMessage({ kind: "step" })),
    button("All results", "Search with the full budget", () => host.postMessage({ kind: "allResults" })),
  ];
  return [element("h1", "", title), ...(traceable ? [element("nav", "", ...actions)] : []), ...shown];
}

const KEYS: Record<string, () => void> = {
  ArrowLeft: () => draw(index - 1),
  ArrowRight: () => draw(index + 1),
  Home: () => draw(0),
  End: () => draw(Infinity),
  r: () => host.postMessage({ kind: "rule", step: index }),
  Escape: () => host.postMessage({ kind: "follow" }),
};

function stepper({ source, start, steps, truncated, warnings }: Trace): HTMLElement[] {
  const step = steps[index];
  const isLast = index >= steps.length - 1;
  const controls = element(
    "nav",
    "",
    button("← Back", "Left arrow; Home goes to the first", KEYS.ArrowLeft, index === 0),
    button("Next →", "Right arrow; End goes to the last", KEYS.ArrowRight, isLast),
    button("Go to rule", "R", KEYS.r, !step?.rule?.location),
    button("Close", "Escape", KEYS.Escape),
  );
  const shown = step
    ? [
        element("h2", "", `Step ${index + 1} of ${truncated ? "the first " : ""}${steps.length}`),
        term(step.before, step.redex, "redex"),
        note(step.justification),
        ...(step.rule ? [element("pre", "term rule", step.rule.text)] : []),
        note("gives"),
        term(step.term, step.reduct),
      ]
    : [element("h2", "", "No step applies"), term(start)];
  const cautions = (isLast ? warnings : []).map(({ message }) => section({ heading: "Warning", tone: "warning", note: message, rows: [] }));
  return [element("h1", "", source), controls, element("section", "", ...shown), ...cautions];
}

function content(shown: View): HTMLElement[] {
  switch (shown.kind) {
    case "message":
      return [note(shown.text), ...(shown.cancellable ? [button("Cancel", "", () => host.postMessage({ kind: "cancel" }))] : [])];
    case "inspection":
      return inspection(shown.inspection);
    case "trace":
      return stepper(shown.trace);
  }
}

function draw(step: number): void {
  index = view?.kind === "trace" ? Math.max(0, Math.min(step, view.trace.steps.length - 1)) : 0;
  document.querySelector("main")?.replaceChildren(...(view ? content(view) : []));
}

window.addEventListener("message", (event: MessageEvent<View>) => {
  view = event.data;
  draw(0);
});

window.addEventListener("keydown", (event) => {
  if (view?.kind === "trace" && event.key in KEYS && !(event.ctrlKey || event.metaKey || event.altKey)) {
    event.preventDefault();
    KEYS[event.key]();
  }
});

host.postMessage({ kind: "ready" });
