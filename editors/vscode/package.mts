// Builds cn.vsix for this platform. `CN_BINARY` names a server to carry in place of a release build.

import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

/** On Linux it is static, so that it runs with any C library. The flag needs an explicit target. */
function buildServer(): string {
  const host = /^host: (.*)$/m.exec(execFileSync("rustc", ["-vV"], { encoding: "utf8" }))?.[1] ?? "";
  const isLinux = process.platform === "linux";
  const env = isLinux ? { ...process.env, RUSTFLAGS: `${process.env.RUSTFLAGS ?? ""} -C target-feature=+crt-static` } : process.env;
  const parameters = ["build", "--release", "--locked", "--bin", "cn", "--target", host, "--message-format", "json-render-diagnostics"];
  const output = execFileSync("cargo", parameters, { cwd: "../..", env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: 1 << 26 });
  const messages: { executable?: string }[] = output.trim().split("\n").map((line) => JSON.parse(line));
  return messages.flatMap((message) => message.executable ?? [])[0];
}

const server = process.env.CN_BINARY ?? buildServer();
mkdirSync("server", { recursive: true });
copyFileSync(server, `server/${basename(server)}`);
copyFileSync("../../LICENSE", "LICENSE");
copyFileSync("../../docs/images/vscode.png", "walkthrough/screenshot.png");
rmSync("examples", { recursive: true, force: true });
cpSync("../../examples", "examples", { recursive: true });

const common = { bundle: true, outdir: "dist", entryNames: "[name]" };
await build({ ...common, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
await build({ ...common, entryPoints: ["webview/page.ts"] });
await createVSIX({
  packagePath: "cn.vsix",
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
});
