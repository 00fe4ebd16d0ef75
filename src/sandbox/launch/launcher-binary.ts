import { createHash, randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MachineError } from "../../base/errors.ts";
import { cachePath, packagePath } from "../../base/package.ts";

const sources = (pattern: RegExp): string[] =>
  readdirSync(packagePath("sandbox"))
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => packagePath("sandbox", name));

function binaryName(): string {
  const hash = createHash("sha256");
  for (const source of sources(/\.[ch]$/)) hash.update(readFileSync(source)).update("\0");
  return `launcher-${process.arch}-${hash.digest("hex").slice(0, 16)}`;
}

/** Where a packed Sky carries a launcher for its architecture. */
export function packedLauncherPath(): string {
  return packagePath("dist", binaryName());
}

function permits(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** Others may write to the temporary folder, so a folder there counts only if it is ours alone. */
function isPrivate(folder: string): boolean {
  const status = lstatSync(folder);
  return status.isDirectory() && status.uid === process.geteuid?.() && (status.mode & 0o077) === 0;
}

function* cacheFolders(): Generator<string> {
  const places = [() => cachePath("launcher"), () => join(tmpdir(), `sky-arena-${process.geteuid?.()}`)];
  for (const [index, place] of places.entries()) {
    try {
      mkdirSync(place(), { recursive: true, mode: 0o700 });
      if (index === 0 || isPrivate(place())) yield place();
    } catch {
      // No home, or one that cannot be written: the next place may do.
    }
  }
}

/** A static launcher forks faster, and runs on any distribution. */
export async function compileLauncher(
  output: string,
  { compiler = process.env.CC || "cc", mustBeStatic = false }: { compiler?: string; mustBeStatic?: boolean } = {},
): Promise<void> {
  const { execa } = await import("execa");
  const flags = ["-std=gnu11", "-O1", "-s", "-Wall", "-Wextra", ...(process.env.CI ? ["-Werror"] : [])];
  // As one unit, the system's headers are read once.
  const input = sources(/\.c$/)
    .map((source) => `#include "${source.slice(source.lastIndexOf("/") + 1)}"\n`)
    .join("");
  const compile = (...linking: string[]) =>
    execa(compiler, [...flags, ...linking, "-I.", "-o", output, "-xc", "-"], {
      input,
      cwd: packagePath("sandbox"),
      reject: false,
    });
  let result = await compile("-static");
  if (result.failed && !mustBeStatic) result = await compile();
  if (result.code === "ENOENT") {
    throw new MachineError(
      `Sky starts bots through a small C program, and found no compiler ("${compiler}") to build it. ` +
        "Install one (on Debian or Ubuntu: sudo apt-get install build-essential), or name it in CC.",
    );
  }
  if (result.failed) throw new MachineError(`Sky's launcher did not compile:\n${result.stderr || result.message}`);
}

/** The launcher for this source: packed with Sky, cached, or compiled now. */
export async function launcherBinary(): Promise<string> {
  const name = binaryName();
  const packed = packagePath("dist", name);
  if (permits(packed, constants.X_OK)) return packed;
  for (const folder of cacheFolders()) {
    const binary = join(folder, name);
    if (permits(binary, constants.X_OK)) return binary;
    if (!permits(folder, constants.W_OK)) continue;
    // Two runs may do this at once. Each makes its own file, and a rename is all or nothing.
    const draft = `${binary}.${randomUUID()}`;
    try {
      if (existsSync(packed)) copyFileSync(packed, draft);
      else await compileLauncher(draft);
      chmodSync(draft, 0o755);
      renameSync(draft, binary);
    } finally {
      rmSync(draft, { force: true });
    }
    if (permits(binary, constants.X_OK)) return binary;
  }
  throw new MachineError(
    "Sky has nowhere to keep its launcher. Set SKY_CACHE to a folder where it can write and run programs.",
  );
}
