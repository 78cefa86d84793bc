// Proofs, facts and folded traces. The tests share one window and go in order.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { startEditor } from "./editor.mjs";

const PROGRAM = "import arithmetic\n#eval (x[1] + y[1]^0) - y[1]^1\nswap(x, y) -> (y, x)\n";

let editor, page, panel;

before(async () => {
  editor = await startEditor();
  ({ page, panel } = editor);
  await editor.open("laws.cn", PROGRAM);
  await panel.locator("main > *").first().waitFor();
});
after(() => editor.stop());

const shows = (selector, text) => panel.locator(selector, { hasText: text }).first().waitFor();
const press = (name) => panel.getByRole("button", { name, exact: true }).first().click();
const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

async function copied(name) {
  await panel.locator("footer:empty").waitFor({ state: "attached" });
  await press(name);
  await shows("footer", "is copied.");
  return clipboard();
}

test("a proof arrives, leads to its rules and is copied", async () => {
  await editor.select(4, 1);
  await page.keyboard.type("#prove confluent -", { delay: 30 });
  await editor.line(/✓\sproved\sfor\sall\snumbers/).waitFor();
  await shows("h2", "Proved");
  await page.keyboard.type("\n// next");
  await editor.line(/^\/\/\snext/).waitFor();
  await editor.select(4, 1);
  await editor.command("CN: Copy Proof as LaTeX");
  await editor.showsInPlace("The proof is copied.");
  assert.match(await clipboard(), /\\begin\{/);
  await panel.locator(".proof-row", { hasText: "X 0 - Y 0" }).first().getByRole("button").click();
  await page.locator(".tab.active", { hasText: "arithmetic.cn" }).waitFor();
  await editor.line(/✓\s/).waitFor();
  assert.match(await copied("Copy"), /^confluent -\n/);
  await page.locator(".tab", { hasText: "laws.cn" }).click();
});

test("a lens shows the proof", async () => {
  await editor.select(1, 1);
  await shows("h1", "This file");
  await page.locator(".codelens-decoration a", { hasText: /^Show\sthe\sproof$/ }).click();
  await shows("h2", "Proved");
});

test("a function's facts are shown and written", async () => {
  await editor.fix(3, 1, "Write what is proved");
  await editor.line(/#prove\sconfluent\sswap.*✓\sproved/).waitFor();
  await editor.select(3, 2);
  await editor.command("Show or Focus Hover");
  const facts = "Proved: plain values |y| and |x|; terminates";
  await page.locator(".monaco-hover", { hasText: facts }).waitFor();
  await page.keyboard.press("Escape");
});

test("bookkeeping is folded, and shown on request", async () => {
  await editor.select(2, 1);
  await editor.command("CN: Step Through Reduction");
  await shows("h2", "Step 1 of 15");
  assert.match(await copied("Copy"), /by wrapping, then the rule/);
  for (let step = 0; step < 6; step++) {
    await page.keyboard.press("ArrowRight");
  }
  await shows("h2", "Step 8 of 15");
  await shows(".note", "by wrapping, then the rule");
  await press("Show bookkeeping");
  await shows("button", "Fold bookkeeping");
  await page.keyboard.press("ArrowLeft");
  await shows("h2", "Step 7 of 15");
  assert.match(await copied("Copy"), /by wrapping\n/);
  await page.keyboard.press("b");
  await shows("h2", "Step 8 of 15");
  await page.keyboard.press("b");
  await shows("h2", "Step 7 of 15");
});
