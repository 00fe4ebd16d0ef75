import { execFileSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { MachineError, messageOf } from "../../base/errors.ts";
import { packagePath } from "../../base/package.ts";
import { isExecutableFile } from "../../base/paths.ts";
import { SYSTEM_PATH, searchPath } from "../../sandbox/launch/environment.ts";

/** An interpreter or a compiler, with what it needs of the disk and nothing else of the home folder around it. */
export interface Runtime {
  executable: string;
  readable: string[];
}

const found: Map<string, Runtime> = new Map();

/** Shims (pyenv, asdf, rustup) hide the real program, so it is asked where it lives. */
function ask(command: string, args: string[]): string[] {
  try {
    const output = execFileSync(command, args, { encoding: "utf8", stdio: "pipe", timeout: 60_000 });
    return output.trim().split("\n");
  } catch (error) {
    throw new MachineError(`${command} is on PATH, but does not run: ${messageOf(error)}`);
  }
}

const existing = (paths: string[]): string[] => [
  ...new Set(paths.filter(existsSync).map((path) => realpathSync(path))),
];

const within = (prefix: string, parts: string[]): string[] => parts.map((part) => join(prefix, part));

function locate(command: string): Runtime {
  const name = basename(command);
  const real = realpathSync(command);
  if (/^(python|pypy)[\d.]*$/.test(name) && dirname(real) !== "/usr/bin") return locatePython(command);
  if (/^python[\d.]*$/.test(name) && existsSync(join(command, "../../pyvenv.cfg"))) return locatePython(command);
  if (name === "java" || name === "javac") return { executable: real, readable: existing([join(real, "../..")]) };
  if ((name === "rustc" || name === "cargo") && basename(real) !== "cargo") {
    const [sysroot = ""] = ask(join(dirname(command), "rustc"), ["--print", "sysroot"]);
    return { executable: join(sysroot, "bin", name), readable: existing(within(sysroot, ["bin", "lib"])) };
  }
  // The name by which a system program is called may choose what it does.
  return SYSTEM_PATH.includes(dirname(command))
    ? { executable: command, readable: [] }
    : { executable: real, readable: [real] };
}

function locatePython(command: string): Runtime {
  const script = "import sys; print(sys.executable, sys.prefix, sys.base_prefix, sep='\\n')";
  const [executable = command, ...prefixes] = ask(command, ["-I", "-c", script]);
  const own = prefixes.filter((prefix) => prefix !== "/usr");
  return {
    executable: join(realpathSync(dirname(executable)), basename(executable)),
    readable: existing([executable, ...own.flatMap((prefix) => within(prefix, ["bin", "lib", "lib64", "pyvenv.cfg"]))]),
  };
}

/** What comes with Sky, whatever PATH says. */
function ownTool(name: string): string | undefined {
  if (name !== "esbuild") return name === "node" ? process.execPath : undefined;
  const esbuild = createRequire(packagePath("package.json")).resolve("esbuild");
  return createRequire(esbuild).resolve(`@esbuild/linux-${process.arch}/bin/esbuild`);
}

/**
 * Finds a program by its name, or by a path in a folder on PATH. A stranger chooses `command`, and finding may run
 * the program outside the sandbox, so no other path is looked at.
 */
export function findRuntime(command: string): Runtime | undefined {
  const key = `${command}\0${process.env.PATH}`;
  const known = found.get(key);
  if (known) return known;
  const folders = searchPath();
  const candidates = command.includes("/")
    ? [command].filter((path) => folders.includes(dirname(path)))
    : folders.map((folder) => join(folder, command));
  const path = ownTool(command) ?? candidates.find(isExecutableFile);
  if (path === undefined) return undefined;
  const runtime = locate(path);
  found.set(key, runtime);
  return runtime;
}
