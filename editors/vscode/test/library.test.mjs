// From a program into the library. The tests share one window and go in order.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { startEditor } from "./editor.mjs";

let editor, page, panel;

before(async () => {
  editor = await startEditor();
  ({ page, panel } = editor);
  await editor.open("sum.cn", "#eval x[1] + y[0]\n");
  await panel.locator("main > *").first().waitFor();
});
after(() => editor.stop());

const tab = (name) => page.locator(".tab.active", { hasText: name });
const message = (text) => page.locator(".monaco-editor-overlaymessage", { hasText: text }).waitFor();

test("a missing import is added, and its function has a hover but no other name", async () => {
  await editor.fix(1, 12, "import arithmetic");
  await editor.line(/1\s⇝/).waitFor();
  await editor.select(3, 12);
  await editor.command("Show or Focus Hover");
  await page.locator(".monaco-hover", { hasText: "Addition." }).waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.press("F2");
  await message("belongs to the library's");
});

test("a definition opens the library, which takes no edit", async () => {
  await editor.select(3, 12);
  await page.keyboard.press("F12");
  await tab("arithmetic.cn").waitFor();
  await editor.line(/✓\sproved/).waitFor();
  await page.keyboard.type("q");
  await message("read-only");
  await editor.select(5, 30);
  await editor.command("CN: Replace Selection with Result");
  await editor.showsInPlace("this file cannot be changed");
  assert.equal(await page.locator(".tab.dirty", { hasText: "arithmetic.cn" }).count(), 0);
  assert.equal(await page.locator(".squiggly-error, .squiggly-warning").count(), 0);
});

test("references in the library lead back to the program", async () => {
  await editor.select(4, 5);
  await page.keyboard.press("Shift+F12");
  await page.locator(".reference-file", { hasText: "sum.cn" }).waitFor();
  await page.keyboard.press("Escape");
});

test("a step leads to its rule in the library", async () => {
  await page.locator(".tab", { hasText: "sum.cn" }).click();
  await editor.select(3, 1);
  await editor.command("CN: Step Through Reduction");
  await panel.getByRole("button", { name: "Next" }).click();
  await panel.locator("h2", { hasText: "Step 2 of 2" }).waitFor();
  await page.keyboard.press("r");
  await tab("arithmetic.cn").waitFor();
  await page.locator(".active-line-number", { hasText: "9" }).waitFor();
  await page.keyboard.press("ArrowLeft");
  await panel.locator("h2", { hasText: "Step 1 of 2" }).waitFor();
});
