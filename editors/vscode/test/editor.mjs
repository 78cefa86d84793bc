// Starts a real VS Code with the packaged extension, in a fresh profile, and opens it in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium } from "playwright-core";

const INSTALLED = process.env.CN_CODE_SERVER ?? resolve("../../.tools/vscode");
const PATIENCE_MS = Number(process.env.CN_PATIENCE_MS ?? 90_000);
const QUIET = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
};

export async function startEditor() {
  const home = mkdtempSync(join(tmpdir(), "cn-"));
  const folder = join(home, "numbers");
  [folder, join(home, "data/User"), join(home, "data/Machine")].forEach((it) => mkdirSync(it, { recursive: true }));
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify(QUIET));
  const node = join(INSTALLED, "node/bin/node");
  const start = [join(INSTALLED, "code-server/out/node/entry.js"), "--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
  const env = { PATH: "/usr/bin:/bin", HOME: home, EXTENSIONS_GALLERY: "{}" };
  execFileSync(node, [...start, "--install-extension", resolve("cn.vsix")], { env });

  const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy", "--disable-workspace-trust"];
  const server = spawn(node, [...start, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...offline], { env, detached: true });
  const host = await new Promise((found, failed) => {
    server.stdout.on("data", (text) => /listening on http:\/\/([\d.:]+)/.exec(text)?.slice(1).forEach(found));
    server.stderr.resume();
    server.on("exit", () => failed(new Error("code-server has ended")));
  });
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  const page = await browser.newPage({ viewport: { width: 1360, height: 760 }, permissions: ["clipboard-read", "clipboard-write"] });
  page.setDefaultTimeout(PATIENCE_MS);

  const editor = {
    page,
    folder,
    group: server.pid,
    panel: page.frameLocator("iframe.webview").frameLocator("#active-frame"),
    line: (text) => page.locator(".editor-instance .view-line", { hasText: text }).first(),
    configure: (settings) => writeFileSync(join(home, "data/Machine/settings.json"), JSON.stringify(settings)),

    async open(name, text) {
      writeFileSync(join(folder, name), text);
      const payload = JSON.stringify([["openFile", `vscode-remote://${host}${folder}/${name}`]]);
      await page.goto(`http://${host}/?folder=${folder}&payload=${encodeURIComponent(payload)}`);
      await page.locator(".editor-instance .view-line").first().click();
    },

    /**
     * Waits until the editor holds exactly this text, but for what `ignored` matches.
     * It reads the page, so as not to disturb the typing.
     */
    async holds(expected, ignored = "") {
      const seen = () => page.locator(".editor-instance .view-line").evaluateAll((lines) => {
        lines.sort((one, other) => one.offsetTop - other.offsetTop);
        const written = (line) => [...line.querySelectorAll("span > span:not([class*=dyn-rule])")].map((it) => it.textContent).join("");
        return lines.map(written).join("\n").replaceAll("\u00a0", " ").replace(/\n +(?=\n|$)/g, "");
      }).then((text) => text.replaceAll(ignored, ""));
      let text = await seen();
      for (const deadline = Date.now() + PATIENCE_MS; text !== expected && Date.now() < deadline; text = await seen()) {
        await page.waitForTimeout(50);
      }
      assert.equal(text, expected);
    },

    async clear() {
      for (const key of ["Escape", "Escape", "Control+a", "Delete"]) {
        await page.keyboard.press(key);
      }
      await editor.holds("");
    },

    /** Opens the quick fixes at a place and takes one. While the window settles, the menu can close. */
    async fix(line, column, title) {
      const row = page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
      for (let tries = 0; tries < 30 && !(await row.isVisible()); tries++) {
        await page.keyboard.press("Escape");
        await editor.select(line, column);
        await page.keyboard.press("Control+.");
        await page.waitForTimeout(2000);
      }
      for (let tries = 0; tries < 10 && !(await row.getAttribute("class")).includes("focused"); tries++) {
        await page.keyboard.press("ArrowDown");
      }
      await page.keyboard.press("Enter");
    },

    async command(title) {
      const row = page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first();
      // A palette that opens before the extension is known stays without its commands.
      for (const deadline = Date.now() + PATIENCE_MS; ; await page.keyboard.press("Escape")) {
        await page.keyboard.press("F1");
        await page.locator(".quick-input-box input").fill(`>${title}`);
        if (await row.waitFor({ timeout: 5000 }).then(() => true, () => Date.now() > deadline)) {
          return row.click();
        }
      }
    },

    /** Lines and columns count from 1. */
    async select(line, column, length = 0) {
      await page.locator(".editor-instance .margin").first().click({ position: { x: 30, y: 5 } });
      await page.keyboard.press("Control+g");
      await page.locator(".quick-input-box input").fill(`:${line}:${column}`);
      await page.keyboard.press("Enter");
      await page.locator(".statusbar-item", { hasText: `Ln ${line}, Col ${column}` }).waitFor();
      for (let selected = 0; selected < length; selected++) {
        await page.keyboard.press("Shift+ArrowRight");
      }
    },

    /** Waits for a decoration, whose text is in a style and not in the page. */
    showsInPlace: (text, isShown = true) =>
      page.waitForFunction(([wanted, expected]) => {
        const spans = [...document.querySelectorAll(".view-line span")];
        return spans.some((span) => getComputedStyle(span, "::after").content.includes(wanted)) === expected;
      }, [text, isShown]),

    async stop() {
      await browser.close();
      process.kill(-server.pid, "SIGKILL");
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  return editor;
}
