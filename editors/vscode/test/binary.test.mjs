import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { tsImport } from "tsx/esm/api";

const loaded = await tsImport("../src/binary.ts", import.meta.url);
const { findBinary } = loaded.default ?? loaded;

test("no server is taken from the workspace", (context) => {
  const workspace = mkdtempSync(join(tmpdir(), "cn-"));
  context.after(() => rmSync(workspace, { recursive: true }));
  const installed = join(workspace, "bin");
  mkdirSync(installed);
  [workspace, installed].forEach((folder) => writeFileSync(join(folder, "cn"), "", { mode: 0o755 }));
  process.chdir(workspace);
  assert.equal(findBinary("cn", `.::bin:${installed}`), join(installed, "cn"));
  assert.throws(() => findBinary("cn", ".::bin"), /not on the PATH/);
  assert.throws(() => findBinary("./cn", installed), /relative path/);
  assert.equal(findBinary("~/cn"), join(homedir(), "cn"));
});
