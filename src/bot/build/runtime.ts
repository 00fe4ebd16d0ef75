import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import { packagePath } from "../../base/package.ts";
import { entriesOf, isExecutableFile } from "../../base/paths.ts";
import { searchPath } from "../../sandbox/launch/environment.ts";
import { isSystemPath } from "../../sandbox/launch/paths.ts";
import { familyOf, installationAround, librariesOf, partsOf, settingsOf } from "./installation.ts";
import { probe } from "./probe.ts";
import { isBinary, readHead } from "./script.ts";

/** An interpreter or a compiler, with the files that it needs and nothing else from the home folder around it. */
export interface Runtime {
  executable: string;
  readable: string[];
  /** Folders of its shared libraries that only the organiser's `LD_LIBRARY_PATH` leads to. */
  libraryPath?: string[];
  /** A notice, if a different program was substituted for the one that was asked for. */
  note?: string;
}

/** Where a program really is. Without `prefixes`, it has not said which folders are its own. */
type Location = { executable: string; prefixes?: string[] };
type Path = readonly string[];

const PYTHON_QUESTION: string =
  "import sys; print('\\n'.join([sys.executable, sys.prefix, getattr(sys, 'real_prefix', getattr(sys, 'base_prefix', sys.prefix))]))";

/** The arguments that make an interpreter print its own path, and then its prefixes. */
const QUESTIONS: Record<string, string[]> = {
  python: ["-E", "-s", "-c", PYTHON_QUESTION],
  pypy: ["-E", "-s", "-c", PYTHON_QUESTION],
  ruby: ["--disable-gems", "-rrbconfig", "-e", "puts RbConfig.ruby, RbConfig::CONFIG['prefix']"],
  perl: ["-le", "print $^X"],
  php: ["-r", "echo PHP_BINARY;"],
};

const inPrefix = (prefix: string | undefined, name: string): Location | undefined =>
  prefix ? { executable: join(prefix, "bin", name), prefixes: [prefix] } : undefined;

function javaHome(command: string, path: Path): string | undefined {
  const beside = dirname(dirname(realpathSync(command)));
  if (["lib/modules", "lib/rt.jar", "jre/lib/rt.jar"].some((mark) => existsSync(join(beside, mark)))) return beside;
  const flags = ["-XshowSettings:properties", "-version"].map((flag) =>
    command.endsWith("/java") ? flag : `-J${flag}`,
  );
  return /^ *java\.home = (.*?)(\/jre)?$/m.exec(probe(command, flags, path)?.err ?? "")?.[1];
}

/** Asks the manager of a `shims` folder (rbenv, asdf, mise) which program a shim stands for. */
function behindShim(command: string, path: Path): Location | undefined {
  const root = dirname(dirname(command));
  const name = basename(root).replace(/^\./, "");
  const manager = [join(root, "bin"), ...path].map((folder) => join(folder, name)).find(isExecutableFile);
  const executable = manager ? probe(manager, ["which", basename(command)], path)?.out : command;
  return executable ? { executable } : undefined;
}

/** Shims and wrappers hide the real program, so this asks the program itself. Returns nothing if it does not run. */
function whereIs(command: string, family: string | undefined, path: Path): Location | undefined {
  const name = basename(command);
  const real = realpathSync(command);
  if (family === "java") return inPrefix(javaHome(command, path), name);
  const isInEnvironment = existsSync(join(dirname(command), "../pyvenv.cfg"));
  if (isSystemPath(real) && !isInEnvironment && basename(real) !== "rustup" && isBinary(readHead(real))) {
    return { executable: command };
  }
  if (family === "go") return inPrefix(probe(command, ["env", "GOROOT"], path)?.out, name);
  if (family === "rust") {
    const rustc = [dirname(command), ...path].map((folder) => join(folder, "rustc")).find(isExecutableFile);
    const found = inPrefix(rustc && probe(rustc, ["--print", "sysroot"], path)?.out, name);
    return found && !existsSync(found.executable) ? { executable: command } : found;
  }
  const question = family === undefined ? undefined : QUESTIONS[family];
  if (!question) return basename(dirname(command)) === "shims" ? behindShim(command, path) : { executable: command };
  const [executable, ...prefixes] = probe(command, question, path)?.out.split("\n") ?? [];
  return executable ? { executable, prefixes: prefixes.length > 0 ? prefixes : undefined } : undefined;
}

function describe(command: string, path: Path): Runtime | undefined {
  const family = familyOf(command);
  const found = whereIs(command, family, path);
  if (!found || !isAbsolute(found.executable) || !isExecutableFile(found.executable)) return undefined;
  // The name by which a program is called may choose what it does, so only its folder is resolved.
  const executable = join(realpathSync(dirname(found.executable)), basename(found.executable));
  const real = realpathSync(executable);
  const libraries = isSystemPath(real) ? [] : librariesOf(real, path);
  const parts =
    family && (found.prefixes?.flatMap((prefix) => partsOf(prefix, family)) ?? installationAround(real, family));
  const needed = [...(parts || []), ...libraries].filter((part) => !isSystemPath(part));
  // Granting the program itself also grants the links on the way to it.
  const isBeside = dirname(real) === dirname(executable) && needed.includes(dirname(real));
  const isReached = isBeside || (isSystemPath(dirname(executable)) && isSystemPath(real));
  const searched = (process.env.LD_LIBRARY_PATH ?? "").split(":").filter(isAbsolute);
  return {
    executable,
    readable: [...new Set([...(isReached ? [] : [executable]), ...needed, ...settingsOf(family ?? "")])],
    libraryPath: searched.filter((folder) => libraries.some((library) => library === join(folder, basename(library)))),
  };
}

/** Cached by name or path, together with the PATH that was searched. */
const known: Map<string, Runtime | undefined> = new Map();

/**
 * The runtime at a path. The path must come from the organiser, never from a bot, because it may be run outside the
 * sandbox.
 */
export function runtimeAt(command: string, path: Path): Runtime | undefined {
  const key = [command, ...path].join("\0");
  if (!known.has(key) && isExecutableFile(command)) known.set(key, describe(command, path));
  return known.get(key);
}

/** The `bin` folders of the Pythons that pyenv, asdf, mise and uv have installed, active or not. Newest first. */
export function managedPythons(path: Path): string[] {
  const roots = path.filter((folder) => basename(folder) === "shims").map((folder) => dirname(folder));
  const uv = join(process.env.XDG_DATA_HOME || join(homedir(), ".local/share"), "uv/python");
  return [...roots.flatMap((root) => [join(root, "versions"), join(root, "installs/python")]), uv]
    .flatMap((versions) => entriesOf(versions).map((version) => join(versions, version)))
    .filter((prefix) => !existsSync(join(prefix, "pyvenv.cfg")))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
    .map((prefix) => join(prefix, "bin"));
}

/** What comes with Sky, whatever PATH says. */
function ownTool(name: string, path: Path): Runtime | undefined {
  if (name !== "esbuild") return name === "node" ? runtimeAt(process.execPath, path) : undefined;
  const executable = createRequire(packagePath("package.json")).resolve(`@esbuild/linux-${process.arch}/bin/esbuild`);
  return { executable, readable: [executable] };
}

function search(name: string, path: Path): Runtime | undefined {
  const own = ownTool(name, path);
  if (own) return own;
  let broken: string | undefined;
  for (const command of path.map((folder) => join(folder, name))) {
    const runtime = runtimeAt(command, path);
    if (runtime)
      return broken ? { ...runtime, note: `${broken} does not run, so ${command} is used instead.` } : runtime;
    if (isExecutableFile(command)) broken ??= command;
  }
  if (!/^(python|pypy)\d/.test(name)) return undefined;
  const installed = managedPythons(path).map((folder) => join(folder, name));
  const newest = installed.find(isExecutableFile);
  return newest === undefined ? undefined : runtimeAt(newest, path);
}

/** Finds a program by name, which may come from an untrusted bot. Programs that fail to run are skipped. */
export function findRuntime(name: string, path: Path = searchPath()): Runtime | undefined {
  if (name.includes("/")) return undefined;
  const key = [name, ...path].join("\0");
  const runtime = known.get(key) ?? search(name, path);
  if (runtime) known.set(key, runtime);
  return runtime;
}
