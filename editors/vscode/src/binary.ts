// Finds the server's binary. The server runs in the workspace's folder, where Windows looks for a
// bare name first, and where any system looks for a relative path. So only absolute paths are run.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join } from "node:path";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findBinary(written: string, searchPath = process.env.PATH ?? ""): string {
  const path = written.replace(/^~(?=[/\\])/, () => homedir());
  if (isAbsolute(path)) {
    return path;
  } else if (basename(path) !== path) {
    throw new Error("a relative path would be looked up in the workspace");
  }
  const name = process.platform === "win32" && !/\.exe$/i.test(path) ? `${path}.exe` : path;
  const folders = searchPath.split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, "$1"));
  const found = folders.filter(isAbsolute).map((folder) => join(folder, name)).find(isExecutable);
  if (!found) {
    throw new Error("it is not on the PATH");
  }
  return found;
}
