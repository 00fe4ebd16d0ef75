// Resolves the program that a bot's `run`, `build` or `#!` line refers to, and checks that the bot is allowed to use
// it.
import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { InputError, MachineError } from "../../base/errors.ts";
import { entriesOf, isExecutableFile, isInside, realPath, statOf } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { searchPath } from "../../sandbox/launch/environment.ts";
import { isStablePath, isSystemPath } from "../../sandbox/launch/paths.ts";
import type { BotSpec } from "../spec.ts";
import { NotHere } from "./blame.ts";
import { familyOf } from "./installation.ts";
import { TOOL_PACKAGES } from "./languages.ts";
import { findRuntime, managedPythons, type Runtime, runtimeAt } from "./runtime.ts";
import { ownFile, readStart } from "./script.ts";

const MAX_PATH_LENGTH: number = 4096;

/** Where a bot's programs are looked up. */
export interface Scope {
  spec: BotSpec;
  /** Its own file or folder, or the copy in which it is built. */
  root: string;
  /** PATH, without the bot's own folders: nothing in those may be run outside the sandbox. */
  path: readonly string[];
  memory: number;
  sandboxed: boolean;
}

export interface Program extends Runtime {
  /** It is one of the bot's files, or of those that it may `read`, and may be a script. */
  isOwn?: boolean;
  /** The packages of a virtual environment that runs on another Python than it was made with. */
  packages?: string;
}

let searched: { variable: string | undefined; folders: { folder: string; real: string }[] } | undefined;

export function trustedPath(bot: string): string[] {
  const variable = process.env.PATH;
  if (!searched || searched.variable !== variable) {
    searched = { variable, folders: [...new Set(searchPath())].map((folder) => ({ folder, real: realPath(folder) })) };
  }
  return searched.folders.flatMap(({ folder, real }) => (isInside(real, bot) ? [] : folder));
}

/** An installed program that an untrusted bot may refer to by path, since it could get the same program by name. */
function installedAt(path: string, scope: Scope): Program | undefined {
  // The contents of /proc differ between the check of a bot and its matches.
  if (isInside(path, "/proc") || !isExecutableFile(path)) return undefined;
  if (scope.path.includes(dirname(path)) || scope.spec.programs?.includes(path)) return runtimeAt(path, scope.path);
  const real = realPath(path);
  const isInEnvironment = existsSync(join(dirname(path), "../pyvenv.cfg"));
  const place = join(realPath(dirname(path)), basename(path));
  if (!scope.sandboxed || scope.spec.read?.some((given) => isInside(place, realPath(given)))) {
    const base = isInEnvironment ? installedPython(real, scope) : undefined;
    return { executable: place, readable: base ? [...base.readable, place] : [], isOwn: true };
  }
  // With a virtual environment around it, the system's Python is another program.
  if (isInEnvironment) return undefined;
  // This path is untrusted, so it is never run outside the sandbox to probe it.
  if (isSystemPath(real)) return { executable: isSystemPath(dirname(path)) ? path : real, readable: [] };
  return installedPython(real, scope);
}

function installedPython(real: string, { path }: Scope): Runtime | undefined {
  if (!["python", "pypy"].includes(familyOf(real) ?? "")) return undefined;
  if (managedPythons(path).some((folder) => realPath(folder) === dirname(real))) return runtimeAt(real, path);
  const isOnPath = [basename(real), "python3", "python"].some((name) => {
    const runtime = findRuntime(name, path);
    return runtime !== undefined && realPath(runtime.executable) === real;
  });
  return isOnPath ? runtimeAt(real, path) : undefined;
}

/**
 * A virtual environment's Python is a link that points outside it. The bot's author chose the target, so it is followed
 * only to an installed Python.
 */
export function environmentPython(python: string, scope: Scope): Program {
  const folder = dirname(dirname(python));
  const name = excerpt(relative(scope.root, folder) || ".");
  const lib = realPath(join(folder, "lib"));
  const version = isInside(lib, scope.root)
    ? entriesOf(lib).find((entry) => /^(python|pypy)\d\.\d+$/.test(entry))
    : undefined;
  if (!version) throw new InputError(`The virtual environment ${name} has no lib/python3.*. Create it again on Linux.`);
  const home = /^home *= *(\/.{0,1024})$/m.exec(readStart(join(folder, "pyvenv.cfg")))?.[1]?.trim();
  const atHome = join(home ?? "/usr/bin", version);
  const real = realPath(statOf(python) && !ownFile(scope, python) ? python : atHome);
  const isSameVersion = basename(real) === version || !/\d\.\d/.test(basename(real));
  const isUsable = isSameVersion && isExecutableFile(python) && isStablePath(python, scope.root);
  const base = isUsable ? installedAt(real, scope) : undefined;
  if (base) {
    // These add the links on the way, and must add nothing else.
    const isGranted = base.readable.some((path) => isInside(real, realPath(path)));
    const links = [python, atHome].filter(
      (path) => isGranted && isStablePath(path, scope.root) && realPath(path) === real,
    );
    return { executable: python, readable: [...base.readable, ...links], libraryPath: base.libraryPath };
  }
  const other = findRuntime(version, scope.path);
  const lack = `The virtual environment ${name} was made with ${excerpt(atHome, 200)}, which is not available in the sandbox`;
  if (!other) {
    throw new NotHere(
      `${lack}. Put ${version} on PATH, or list its installation folder under \`read\` in the match file.`,
    );
  }
  const note = `${lack}, so ${other.executable} is used instead, with the environment's packages.`;
  return { ...other, note, packages: join(lib, version, "site-packages") };
}

function ownProgram(path: string, scope: Scope): Program | undefined {
  if (/\/bin\/(python|pypy)[\d.]*$/.test(path) && ownFile(scope, join(dirname(path), "../pyvenv.cfg"))) {
    return environmentPython(path, scope);
  }
  if (ownFile(scope, path)) return { executable: path, readable: [], isOwn: true };
  if (!statOf(path, "link")?.isSymbolicLink()) return undefined;
  const installed = installedAt(realPath(path), scope);
  if (installed) return installed;
  const advice =
    "Replace the link with the program itself, or list the program's folder under `read` in the match file.";
  throw new InputError(`${excerpt(path, 200)} is a symbolic link that points outside the bot's folder. ${advice}`);
}

/** A path into the bot's folder at an earlier location: on its author's machine, or before it was copied. */
function movedProgram(path: string, scope: Scope): Program | undefined {
  const parts = path.length <= MAX_PATH_LENGTH ? path.split("/") : [];
  for (let start = 0; start < parts.length; start++) {
    const moved = join(scope.root, ...parts.slice(start));
    const program = moved === scope.root ? undefined : ownProgram(moved, scope);
    if (program) return program;
  }
  return undefined;
}

function programByName(name: string, scope: Scope): Program | undefined {
  const folders = searchPath();
  const hasOwnFolder = folders.some((folder) => !scope.path.includes(folder));
  const first = hasOwnFolder ? folders.find((folder) => isExecutableFile(join(folder, name))) : undefined;
  const isActivated = first !== undefined && !scope.path.includes(first) && existsSync(join(first, "../pyvenv.cfg"));
  const activated = isActivated ? movedProgram(join(realPath(first), name), scope) : undefined;
  return activated ?? findRuntime(name, scope.path) ?? ownProgram(resolve(scope.root, name), scope);
}

/** Returns nothing if there is no such program, and throws if the bot is not allowed to use it. */
export function findProgram(word: string, scope: Scope): Program | undefined {
  if (!word.includes("/")) return programByName(word, scope);
  const path = resolve(scope.root, word);
  if (isInside(path, scope.root)) return ownProgram(path, scope);
  const isOwn = isInside(path, scope.spec.path);
  const program = (isOwn || !word.startsWith("/") ? undefined : installedAt(path, scope)) ?? movedProgram(path, scope);
  if (program || !isExecutableFile(path)) return program;
  if (scope.spec.programs?.includes(path) || scope.path.includes(dirname(path))) return undefined;
  const advice = `To allow it, put its folder on PATH, or start the bot's \`run\` in the match file with that path.`;
  throw new NotHere(
    `${excerpt(path, 200)} is outside the bot's folder, and only the organiser can allow that. ${advice}`,
  );
}

/** If a well-known tool is missing, that is the machine's fault. */
export function requireTool(name: string, { path }: Scope): Runtime | undefined {
  const debian = TOOL_PACKAGES.get(name);
  const runtime = debian === undefined ? undefined : findRuntime(name, path);
  if (runtime || debian === undefined) return runtime;
  const broken = path.map((folder) => join(folder, name)).find(isExecutableFile);
  const state = broken ? `and ${broken} does not run` : "which is not on PATH";
  throw new MachineError(`it needs ${name}, ${state}. On Debian: sudo apt-get install ${debian}`);
}
