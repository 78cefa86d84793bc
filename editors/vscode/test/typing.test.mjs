// Real keys in real VS Code, with auto-closing, completion and symbol input on.

import { readFileSync } from "node:fs";
import { after, before, beforeEach, test } from "node:test";
import { startEditor } from "./editor.mjs";

const QUERY = "#eval (x[1] + y[1]^0) - y[1]^1";
const paper = (name) => readFileSync(`../../tests/paper/${name}`, "utf8");

let editor, page, keyboard;

before(async () => {
  editor = await startEditor();
  ({ page } = editor);
  ({ keyboard } = page);
  // The text is read off the page, where a wrapped line would look like two.
  editor.configure({ "[cn]": { "editor.wordWrap": "off" } });
  await editor.open("typed.cn", "");
  await editor.panel.locator("h2", { hasText: "To start" }).waitFor();
});
beforeEach(() => editor.clear());
after(() => editor.stop());

const type = (text) => keyboard.type(text, { delay: 25 });
const offer = (text) => page.locator(".suggest-widget.visible .monaco-list-row.focused", { hasText: text });

/** VS Code asks for no new list while the one for an earlier word is on its way. */
async function typeAfterPause(text, more) {
  await type(text);
  await page.waitForTimeout(1000);
  await type(more);
}

async function accept(text) {
  await offer(text).waitFor();
  await keyboard.press("Tab");
}

async function fill(...words) {
  for (const word of words) {
    await type(word);
    // Long enough for a list to open, which would take the Tab.
    await page.waitForTimeout(600);
    await keyboard.press("Tab");
  }
}

async function isCleanAndRight(text) {
  await editor.holds(text + QUERY);
  await editor.line(/1\s⇝\s\(x\.1\ssuc\)\sx\.0\s0/).waitFor();
  await page.locator("#status\\.problems [aria-label='No Problems'], #status\\.problems[aria-label='No Problems']").first().waitFor();
}

test("the paper's rules are typed with its symbols", async () => {
  await type(paper("keys.txt") + QUERY);
  await isCleanAndRight(paper("typed.cn"));
});

test("the paper's rules are typed as printed, and mended at once", async () => {
  await type(paper("printed.txt") + QUERY);
  await editor.line(/not\srun/).waitFor();
  await editor.fix(1, 1, "Mend the spelling of 11 items");
  await isCleanAndRight(paper("mended.cn"));
});

test("a completion only finishes the word", async () => {
  await type("f((X suc)x) -> (X");
  await offer("X").waitFor();
  await type(" s");
  await accept("suc");
  await typeAfterPause(")x\n#assert f(x) == x", " u");
  await accept("upto");
  await typeAfterPause(" 2\n#assert", " al");
  await accept("algo");
  await editor.holds("f((X suc)x) -> (X suc)x\n#assert f(x) == x upto 2\n#assert algo");
});

test("Tab goes through a snippet's places", async () => {
  await type("cases");
  await accept("cases");
  await fill("double", "X 0", "", "");
  await type("\nalgo");
  await accept("algo");
  await fill("double", "double", "2");
  await editor.holds(`double((X suc)x) -> X 0
double((X0, X1 ann)x) -> (X0, X1 ann) double(x)
double(X 0) -> X 0
#assert algo double == algo double upto 2`);
});

test("a where is indented, its bindings line up, and the next item starts at the margin", async () => {
  await type("f(x) -> (c, d)\nwh");
  await accept("where");
  await fill("a", "b", "g(x)");
  await type(",\n(c, d) = (a, b)\ng(x) -> (x^0, x^1)\n#assert |1!f(x)| \\le |x| if 1 <= |x|");
  await editor.holds(`f(x) -> (c, d)
  where (a, b) = g(x),
        (c, d) = (a, b)
g(x) -> (x^0, x^1)
#assert |1!f(x)| ≤ |x| if 1 <= |x|`);
  await editor.line(/✓\sholds/).waitFor();
});

test("a backslash offers the symbols", async () => {
  await type("x \\");
  await offer("→").waitFor();
  await type("ti");
  await accept("times");
  await editor.holds("x ×");
});

test("a pair of brackets has the cursor inside, also within another", async () => {
  for (const [typed, expected] of [["\\<>", "⟨⟩"], ["X \\<>", "⟨X ⟨⟩⟩"], ["Y", "⟨X ⟨Y⟩⟩"]]) {
    await type(typed);
    await editor.holds(expected);
    await page.waitForTimeout(1000);
  }
});

for (const [speed, delay] of [["slowly", 40], ["faster than edits are made", 0]]) {
  test(`every symbol is typed ${speed}, and more after it`, async () => {
    const table = Object.entries(JSON.parse(readFileSync("../symbols.json", "utf8")));
    const followed = table.filter(([name]) => name !== "<>").map(([name, symbol]) => [`A\\${name}al`, `A${symbol}al`]);
    const cases = [...followed, ...Object.entries(JSON.parse(paper("symbol_runs.json")))];
    while (cases.length > 0) {
      const screenful = cases.splice(0, 20);
      for (const [typed] of screenful) {
        await keyboard.type(typed, { delay });
        await keyboard.press("Control+Enter");
      }
      // A line after an arrow is indented only if the symbol arrives before the line break.
      await editor.holds(screenful.map(([, expected]) => `${expected}\n`).join(""), /^ +/gm);
      await editor.clear();
    }
  });
}
