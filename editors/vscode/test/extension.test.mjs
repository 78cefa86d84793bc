// The packaged extension in real VS Code. The tests share one window and go in order.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, before, test } from "node:test";
import { startEditor } from "./editor.mjs";

const PROGRAM = `(X suc)x + y -> (X suc)(x + y)
X 0 + Y 0 -> <X Y> 0
twice(x) -> (x, x)
#eval <A B^0> <B^1->
#eval (x[1] + y[0], z[0])
#assert (A suc)x == (B suc)x
#eval <Script Img>
loop(x) -> loop(x)
let endless = loop(x)
`;

let editor, page, panel;

before(async () => {
  editor = await startEditor();
  ({ page, panel } = editor);
  await editor.open("sum.cn", PROGRAM);
  await page.locator(".statusbar-item", { hasText: "CN" }).locator(".codicon-check").waitFor();
  await panel.locator("main > *").first().waitFor();
});

after(() => editor.stop());

const shows = (selector, text) => panel.locator(selector, { hasText: text }).first().waitFor();
const toast = (text) => page.locator(".notification-toast", { hasText: text }).first();

test("a diagnostic is shown and fixed", async () => {
  await page.locator(".squiggly-error").first().waitFor({ state: "attached" });
  await editor.fix(3, 1, "Give the copies");
  await editor.line("(x^0, x^1)").waitFor();
  await page.waitForFunction(() => document.querySelectorAll(".squiggly-error").length === 1);
});

test("no arrow counts as a bracket", async () => {
  await page.locator(".bracket-highlighting-0", { hasText: "<" }).first().waitFor();
  assert.equal(await page.locator(".unexpected-closing-bracket").count(), 0);
});

test("a condition has a hover, and the panel shows the way", async () => {
  await editor.select(4, 9);
  await editor.command("Show or Focus Hover");
  await page.locator(".monaco-hover", { hasText: /Normal form:\s*<A>/ }).waitFor();
  await page.keyboard.press("Escape");
  await shows(".note", "by cancel");
});

test("source text stays text in the panel", async () => {
  await editor.select(7, 9);
  await shows("h1", "<Script Img>");
  await shows(".term", "<Img Script>");
  assert.equal(await panel.locator("main script, main img").count(), 0);
  assert.match(await panel.locator("meta[http-equiv]").getAttribute("content"), /default-src 'none'/);
});

test("a failed claim has its difference marked", async () => {
  await editor.select(6, 1);
  await shows("h2", "Counterexample");
  assert.deepEqual(await panel.locator("mark").allTextContents(), ["(A suc)", "(B suc)"]);
});

test("a lens steps through a term, both ways and to the rule", async () => {
  await editor.select(5, 1);
  await shows("svg text", "x.1");
  await page.locator(".codelens-decoration a", { hasText: /^Trace$/ }).nth(1).click();
  await shows("mark.redex", "(x.1 suc) x.0 0 + y.0 0");
  await panel.getByRole("button", { name: "Next" }).click();
  await shows("h2", "Step 2 of 2");
  await page.keyboard.press("r");
  await page.locator(".active-line-number", { hasText: "2" }).waitFor();
  await page.keyboard.press("ArrowLeft");
  await shows("h2", "Step 1 of 2");
  await page.keyboard.press("Escape");
  await page.locator(".editor-instance .monaco-editor.focused").waitFor();
  await shows("h2", "Result");
});

test("a selection is reduced, copied and replaced", async () => {
  await editor.select(5, 8, 11);
  await page.keyboard.press("Control+Alt+Enter");
  await editor.showsInPlace("⇝ (x.1 suc) <x.0 y.0> 0");
  await editor.command("CN: Copy Result as LaTeX");
  await editor.showsInPlace("copied");
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /\\langle/);
  await editor.showsInPlace("copied", false);
  await editor.command("CN: Replace Selection with Result");
  await editor.line("#eval ((x.1 suc) <x.0 y.0> 0, z[0])").waitFor();
});

test("symbols, indentation and comments", async () => {
  await editor.select(10, 1);
  await page.keyboard.type("g(X 0) \\to");
  await editor.line("g(X 0) →").waitFor();
  await page.keyboard.type("\n\\<X\\^0 X\\^1\\> 0\ng(x) -> x", { delay: 30 });
  await page.keyboard.press("Control+/");
  await editor.line(/^\/\/\sg\(x\)\s->\sx$/).waitFor();
  await editor.line(/^\s+⟨X⁰\sX¹⟩\s0/).waitFor();
});

test("an endless reduction is cancelled", async () => {
  editor.configure({ "cn.budget.steps": 1e13, "cn.symbols": "unicode" });
  await editor.line("⇝ ⟨A⟩").waitFor();
  await editor.select(9, 16);
  await page.keyboard.press("Control+Alt+Enter");
  await editor.showsInPlace("reducing");
  await editor.command("CN: Cancel Reductions");
  await editor.showsInPlace("cancelled");
  await editor.select(4, 9);
});

test("a crashed server and a missing one get a message", async () => {
  process.kill(Number(execFileSync("pgrep", ["-x", "-g", String(editor.group), "cn"])), "SIGKILL");
  await toast("the server has crashed").getByRole("button", { name: "Restart Server" }).click();
  await page.locator(".statusbar-item", { hasText: "CN" }).locator(".codicon-check").waitFor();
  await editor.line("⇝ ⟨A⟩").waitFor();
  editor.configure({ "cn.server.path": "/no/such/cn" });
  await toast('cannot start "/no/such/cn". Correct or clear the setting').waitFor();
  editor.configure({});
});

test("a Markdown fence is coloured", async () => {
  await editor.open("notes.md", "```cn\n#eval X suc\n```\n");
  await page.waitForFunction(() => {
    const line = [...document.querySelectorAll(".view-line")].find((it) => it.textContent.startsWith("#eval"));
    return new Set([...(line?.querySelectorAll("span > span") ?? [])].map((it) => it.className)).size >= 3;
  });
});
