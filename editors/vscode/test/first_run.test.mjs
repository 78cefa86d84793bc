// What a new user meets: the examples, the panel's buttons and the help. The tests go in order.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { startEditor } from "./editor.mjs";

const PROGRAM = `half((X suc)(Y suc)x) -> (<X Y> suc) half(x)
half(X 0) -> X 0
#eval half(x[6])
#assert (A suc)x == (B suc)x
#assert x == x
twice(x) -> (x, x)
#eval twice(x)
`;

let editor, page, panel;

before(async () => {
  editor = await startEditor();
  ({ page, panel } = editor);
  writeFileSync(join(editor.folder, "half.cn"), PROGRAM);
  writeFileSync(join(editor.folder, "user.cn"), 'import "half.cn"\n');
  await editor.open("notes.txt", "");
});
after(() => editor.stop());

const shows = (selector, text) => panel.locator(selector, { hasText: text }).first().waitFor();
const press = (name) => panel.getByRole("button", { name, exact: true }).click();
const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
const tabsOfGroup = (index) => page.locator(".editor-group-container").nth(index).locator(".tab .label-name").allTextContents();

test("the first example shows rules", async () => {
  await editor.command("CN: Open an Example");
  await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: "doubling.cn" }).waitFor();
  await page.keyboard.press("Enter");
  await editor.line(/^half\(X\s0\)\s+->/).waitFor();
  await editor.line(/✓\sproved/).waitFor();
});

test("an example's answers can be read at once, in the text and in the panel", async () => {
  await editor.command("CN: Open an Example");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "arithmetic.cn" }).click();
  await shows(".term", "3 ⇝ (x.2 suc)(x.1 suc)(y.1 suc) <x.0 y.0> 0");
  await editor.line(/✓\sproved/).waitFor();
  const box = await page.locator(".editor-instance .monaco-editor").first().boundingBox();
  const ends = await page.locator(".editor-instance .view-line > span").evaluateAll((all) => all.map((it) => it.getBoundingClientRect().right));
  assert.ok(Math.max(...ends) <= box.x + box.width, `${ends}`);
});

test("every example opens and runs", async () => {
  for (const name of readdirSync("../../examples")) {
    await editor.command("CN: Open an Example");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: name }).click();
    const claim = readFileSync(`../../examples/${name}`, "utf8").split("\n").findLast((line) => line.startsWith("#"));
    await panel.locator("p", { hasText: claim }).locator("+ .term", { hasText: "✓" }).waitFor();
  }
});

test("a file does not open on top of the panel", async () => {
  await panel.locator("h1").click();
  await page.locator(".explorer-item", { hasText: "half.cn" }).dblclick();
  await editor.line("twice").waitFor();
  assert.deepEqual(await tabsOfGroup(1), ["CN"]);
});

test("the gutter marks each claim, and a query that is blocked", async () => {
  await page.waitForFunction(() => {
    const icons = [...document.querySelectorAll(".glyph-margin-widgets > *")].map((it) => getComputedStyle(it).backgroundImage).join();
    return ["passed", "failed", "blocked"].every((status) => icons.includes(`${status}.svg`));
  });
});

test("the lens shows all results at the top, and the picture is saved", async () => {
  await page.locator(".codelens-decoration a", { hasText: /^All\sresults$/ }).first().click();
  await shows("section:first-of-type", "15 results");
  await press("Save as SVG");
  await page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await shows("footer", "The picture is saved.");
  assert.match(readFileSync(join(editor.folder, "history.svg"), "utf8"), /^<svg[^]*History of half/);
});

test("a button keeps the focus, and a trace is copied", async () => {
  await press("Step through");
  await press("Next →");
  await page.keyboard.press("Enter");
  await shows("h2", "Step 3 of");
  await press("Copy as LaTeX");
  await shows("footer", "The trace is copied.");
  assert.match(await clipboard(), /^\\begin\{align\*\}[^]*by the rule at half.cn:2/);
  await panel.locator("footer:empty").waitFor({ state: "attached" });
  await page.keyboard.press("Escape");
  await shows("h2", "Result");
});

test("a pinned claim follows edits but not the cursor, and its counterexample is copied", async () => {
  await editor.select(4, 3);
  await shows("h2", "Counterexample");
  await press("Pin");
  await editor.select(1, 1);
  await page.keyboard.type("\n");
  await editor.select(5, 22, 1);
  await page.keyboard.type("C");
  await editor.select(4, 8);
  await shows(".term", "(C suc) x.0 0");
  await press("Copy");
  await shows("footer", "The counterexample is copied.");
  assert.match(await clipboard(), /left: \(A suc\) x.0 0\nright: \(C suc\) x.0 0/);
  await press("Unpin");
  await shows("h1", "half(x[6])");
  await press("Pin");
  await shows("button", "Unpin");
  await editor.select(4, 8);
  await page.keyboard.press("Control+Shift+k");
  await panel.getByRole("button", { name: "Pin", exact: true }).waitFor();
  await page.keyboard.press("Control+z");
});

test("a diagnostic comes first in the panel, and its code leads to its page", async () => {
  await editor.select(7, 17);
  await shows("section:first-of-type", "help: give the copies");
  await editor.command("Show or Focus Hover");
  await page.locator(".monaco-hover .code-link", { hasText: "copy-clash" }).click();
  await page.locator(".tab.active", { hasText: "copy-clash.md" }).waitFor();
  await page.frameLocator("iframe.webview[src*=markdown]").frameLocator("#active-frame").locator("h2", { hasText: "Repair" }).waitFor();
});

test("the list of new files has CN", async () => {
  await editor.command("Create: New File...");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "CN File" }).click();
  await page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
  await page.keyboard.type("#eval x[1]");
  await editor.line(/1\s⇝/).waitFor();
});

test("renaming a file in the Explorer updates its importer", async () => {
  const consent = page.locator(".monaco-dialog-box .monaco-button", { hasText: "OK" });
  const name = page.locator(".explorer-item input");
  const appears = (locator) => locator.waitFor({ timeout: 10_000 }).then(() => true, () => false);
  // A refresh of the Explorer ends the editing of a name.
  for (let tries = 0; tries < 10 && !(await consent.isVisible()); tries++) {
    await page.keyboard.press("Escape");
    await page.locator(".explorer-item", { hasText: "half.cn" }).click();
    await page.waitForTimeout(1000);
    await page.keyboard.press("F2");
    if (await appears(name)) {
      await page.waitForTimeout(1000);
      await page.keyboard.type("halves");
      await page.keyboard.press("Enter");
      await appears(consent);
    }
  }
  await consent.click();
  await page.locator(".explorer-item", { hasText: "halves.cn" }).waitFor();
  await page.locator(".explorer-item", { hasText: "user.cn" }).click();
  await editor.line(/import\s"halves.cn"/).waitFor();
});
