// Draws the panel. Text from the server goes into text nodes only.

import type { Action, Export, Inspection, Marks, Notice, Section, Trace, Update, View } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(action: Action): void };

const NOTICE_MS = 2500;

const host = acquireVsCodeApi();
let view: View | undefined;
let index = 0;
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
  return [
    button("Copy", `Copy the ${what} as text`, sender({ kind: "copy", what, notation: "auto" })),
    button("Copy as LaTeX", `Copy the ${what} as an align* block`, sender({ kind: "copy", what, notation: "latex" })),
  ];
}

function header(title: string): HTMLElement {
  const hint = isPinned ? "Follow the cursor again" : "Stay here while the cursor moves";
  const pin = button(isPinned ? "Unpin" : "Pin", hint, sender({ kind: "pin" }), false, "pin");
  return element("header", isPinned ? "pinned" : "", element("h1", "", title), pin);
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

function section({ heading, tone, note: text, code, rows }: Section): HTMLElement {
  const shown = rows.flatMap((row) => [...(row.label ? [note(row.label)] : []), term(row.term, row.marks)]);
  const explain = code ? [button("Explain", `Open the page on ${code}`, sender({ kind: "explain", code }), false, code)] : [];
  const sentences = text.split("\n").filter(Boolean).map(note);
  return element("section", `${tone} ${code ? "diagnostic" : ""}`, element("header", "", element("h2", "", heading), ...explain), ...sentences, ...shown);
}

function history(picture: string): HTMLElement {
  const drawing = new DOMParser().parseFromString(picture, "image/svg+xml").documentElement;
  const save = button("Save as SVG", "Save this picture", sender({ kind: "savePicture" }));
  return element("section", "", element("header", "", element("h2", "", "History"), save), drawing);
}

function inspection({ title, sections, picture, traceable, refuted }: Inspection): HTMLElement[] {
  const shown = sections.map(section);
  if (picture) {
    shown.splice(sections.findIndex((it) => it.heading === "Result") + 1, 0, history(picture));
  }
  const ofTerm = [
    button("Step through", "Go through the reduction step by step", sender({ kind: "step" })),
    button("All results", "Search with the full budget", sender({ kind: "allResults" })),
  ];
  const [above, below] = [traceable ? [element("nav", "", ...ofTerm)] : [], refuted ? [element("nav", "", ...copyButtons("counterexample"))] : []];
  return [header(title), ...above, ...shown, ...below];
}

const KEYS: Record<string, () => void> = {
  ArrowLeft: () => draw(index - 1),
  ArrowRight: () => draw(index + 1),
  Home: () => draw(0),
  End: () => draw(Infinity),
  r: () => host.postMessage({ kind: "rule", step: index }),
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
    button("Close", "Escape", sender({ kind: "leave" })),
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

function draw(step: number): void {
  index = view?.kind === "trace" ? Math.max(0, Math.min(step, view.trace.steps.length - 1)) : 0;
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
  ({ view, isPinned } = data);
  draw(isSame ? index : 0);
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
