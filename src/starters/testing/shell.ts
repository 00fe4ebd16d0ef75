import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect } from "vitest";
import { packagePath } from "../../base/package.ts";
import { temporaryFolder } from "../../testing/index.ts";

/** An empty folder with `sky` on the PATH. `type` runs lines in one shell, expects success, and gives all output. */
export function userShell() {
  const [folder, bin] = [temporaryFolder(), temporaryFolder()];
  symlinkSync(packagePath("bin/sky.js"), join(bin, "sky"));
  symlinkSync(process.execPath, join(bin, "node"));
  const env = { PATH: `${bin}:${process.env.PATH}`, NO_COLOR: "1", FORCE_COLOR: undefined };
  async function type(lines: string) {
    const { all, exitCode } = await execa("sh", ["-ec", lines], {
      cwd: folder,
      env,
      all: true,
      reject: false,
      input: "",
    });
    expect(exitCode, `${lines}\n${all}`).toBe(0);
    return `${all}\n`;
  }
  return { folder, type };
}
