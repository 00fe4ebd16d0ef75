import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execa, type Options } from "execa";
import { onTestFinished } from "vitest";
import { packagePath } from "../base/package.ts";

/** A folder that holds `files`, and is removed when the test ends. */
export function temporaryFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sky-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the built command. It never rejects, and is killed when the test ends. */
export function sky(args: string[], options: Options = {}) {
  const child = execa(process.execPath, [packagePath("bin/sky.js"), ...args], { reject: false, ...options });
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await child;
  });
  return child;
}

/** A path in the recorded data, or undefined without it. Use with `describe.skipIf`. */
export function testData(...parts: string[]) {
  const path = process.env.SKY_TEST_DATA && join(process.env.SKY_TEST_DATA, ...parts);
  return path && existsSync(path) ? path : undefined;
}

export const hasCommand = (name: string) => spawnSync("sh", ["-c", 'command -v "$0"', name]).status === 0;

/** Debian's Python packages belong to this interpreter, which need not be the first on PATH. */
export const DEBIAN_PYTHON = "/usr/bin/python3";

export const hasPythonModule = (name: string) => spawnSync(DEBIAN_PYTHON, ["-c", `import ${name}`]).status === 0;
