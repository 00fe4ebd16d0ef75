import { basename, dirname, join, resolve } from "node:path";
import { InputError, MachineError } from "../../base/errors.ts";
import { isExecutableFile, isInside } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { SYSTEM_PATH } from "../../sandbox/launch/environment.ts";
import { NotHere } from "./blame.ts";
import { environmentPython, findProgram, type Program, requireTool, type Scope } from "./find-program.ts";
import { familyOf, settingsOf } from "./installation.ts";
import { JAR, type Language, languageOf } from "./languages.ts";
import { findRuntime, type Runtime } from "./runtime.ts";
import {
  cleanCopy,
  isBinary,
  makefileOf,
  needsCleaning,
  ownFile,
  parseShebang,
  readHead,
  readStart,
} from "./script.ts";

/** A command whose program has been found. */
export interface Command {
  argv: string[];
  /** Sky's own settings, which a sandbox wrapper sees too. */
  env: Record<string, string>;
  /** Variables that the bot had any influence on. Only the program itself may see them, not a wrapper. */
  ownEnv: Record<string, string>;
  /** Readable paths, besides the bot's own file or folder. */
  readable: string[];
  /** The default for `limits.processes`. */
  processes: number;
  /** A notice for each program that was substituted for the one that the bot asked for. */
  notes: string[];
}

const SHELL: RegExp = /^(ba|da|z|k)?sh$/;
const SHELL_PROCESSES: number = 16;
/** These start their real program through a shell script, or alongside helper processes. */
const SCRIPTED_FAMILIES: readonly string[] = ["R", "kotlin", "scala", "erlang", "elixir", "ghc", "octave"];
/** What a build may call without naming it. */
const BUILD_TOOLS: readonly string[] = ["python3", "python", "node", "java", "javac", "rustc", "cargo", "go"];
const BUILD_SYSTEMS: readonly string[] = ["mvn", "gradle", "ant", "sbt", "npm", "stack", "cabal", "meson", "ninja"];
const MAX_CALLED_RUNTIMES: number = 32;

/** Node sizes its heap by the machine unless it is told the limit. */
function environment(memory: number): Record<string, string> {
  const heap = Math.max(16, Math.floor((memory / 2 ** 20) * 0.75) - 16);
  return {
    PYTHONDONTWRITEBYTECODE: "1",
    PYTHONUTF8: "1",
    // The iteration order of a set must not change between runs, or the same seed would give a different game.
    PYTHONHASHSEED: "0",
    // Every thread, even an idle one, has to be woken to suspend the bot and again to resume it.
    NODE_OPTIONS: `--max-old-space-size=${heap} --v8-pool-size=1`,
    UV_THREADPOOL_SIZE: "1",
  };
}

/**
 * The runtimes that a script mentions by name. `python2` comes after `python`, because its folder would otherwise
 * shadow it.
 */
function namedIn(text: string): string[] {
  const names = [...new Set(text.split(/[^\w.+]+/))].filter((word) => familyOf(word) !== undefined);
  const isVersioned = (name: string): number => Number(/\d$/.test(name) && name !== "python3");
  return names.slice(0, MAX_CALLED_RUNTIMES).sort((a, b) => isVersioned(a) - isVersioned(b));
}

/** The Python interpreters of the bot's virtual environments that a script mentions. */
function environmentsNamedIn(text: string, scope: Scope): Program[] {
  return [...new Set(text.match(/(?<![\w.-])[\w.-]+(?=\/bin\/)/g))]
    .slice(0, MAX_CALLED_RUNTIMES)
    .filter((name) => ownFile(scope, join(name, "pyvenv.cfg")))
    .flatMap((name) => {
      try {
        return environmentPython(join(scope.root, name, "bin/python"), scope);
      } catch (error) {
        // The script may be about to recreate it.
        if (error instanceof InputError) return [];
        throw error;
      }
    });
}

const joined = (name: string, values: readonly (string | undefined)[]): Record<string, string> => {
  const list = [...new Set(values)].filter(Boolean);
  return list.length > 0 ? { [name]: list.join(":") } : {};
};

/** `script` is the text of what a shell or a build will do. The runtimes that it mentions are made available too. */
function commandOn(program: Program, args: string[], scope: Scope, script: string = ""): Command {
  const { spec } = scope;
  const called: Runtime[] = namedIn(script).flatMap((name) => findRuntime(name, scope.path) ?? []);
  const environments = environmentsNamedIn(script, scope);
  const all: Program[] = [...environments, program, ...called];
  const folders = all.filter(({ isOwn }) => !isOwn).map(({ executable }) => dirname(executable));
  const path = folders.filter((folder) => !SYSTEM_PATH.includes(folder));
  const packages = all.flatMap((one) => one.packages ?? []);
  const family = familyOf(program.executable) ?? "";
  const isScripted = SHELL.test(basename(program.executable)) || SCRIPTED_FAMILIES.includes(family);
  return {
    argv: [program.executable, ...args],
    env: { ...environment(scope.memory), PATH: SYSTEM_PATH.join(":") },
    ownEnv: {
      ...spec.env,
      ...(path.length > 0 && joined("PATH", [...path, ...SYSTEM_PATH])),
      ...joined("PYTHONPATH", [spec.env?.PYTHONPATH, ...packages]),
      ...joined("LD_LIBRARY_PATH", [spec.env?.LD_LIBRARY_PATH, ...all.flatMap((one) => one.libraryPath ?? [])]),
    },
    readable: [...new Set([...all.flatMap((one) => one.readable), ...settingsOf(family), ...(spec.read ?? [])])],
    processes: isScripted ? SHELL_PROCESSES : 1,
    notes: [...environments, program].flatMap((one) => one.note ?? []),
  };
}

function standIn(named: string, program: Program | undefined): Program | undefined {
  return (
    program && {
      ...program,
      note: `${excerpt(named, 200)} is not installed, so ${program.executable} is used instead.`,
    }
  );
}

/** The usual interpreter of a language may replace one that is missing, but Python 3 never for Python 2. */
function interpreterFor(
  path: string,
  named: string | undefined,
  language: Language | undefined,
  scope: Scope,
): Program {
  const usual = (name: string): Program => findProgram(name, scope) ?? (requireTool(name, scope) as Runtime);
  if (named === undefined) {
    if (language?.interpreter) return usual(language.interpreter.usual);
    throw new InputError(
      `${path} is source code. When a bot has a \`build\` command, \`run\` must name the program that it produces.`,
    );
  }
  const name = basename(named);
  // A path from the author's own machine still says which interpreter is meant.
  const found = findProgram(named, scope) ?? standIn(named, findRuntime(name, scope.path));
  if (found) return found;
  const fallback = name === "python" ? "python3" : language?.interpreter?.usual;
  if (fallback && !/^(python2|pypy2?$)/.test(name)) return standIn(named, usual(fallback)) as Program;
  const advice = "Put it on PATH, or give its full path in the bot's `run` in the match file.";
  throw new NotHere(
    `the #! line of ${path} names the interpreter ${excerpt(named)}, which is not installed. ${advice}`,
  );
}

const savedOnWindows = (path: string): InputError =>
  new InputError(
    `${path} has Windows line endings (CRLF), a BOM or UTF-16. Save it as plain UTF-8 with LF line endings.`,
  );

/** How to run a binary, a JAR or a script. A bot of one file needs no other files, so a clean copy of it is enough. */
export function commandForFile(path: string, scope: Scope, called: string = ""): Command {
  const alone = path === scope.root;
  if (isBinary(readHead(path))) {
    if (!isExecutableFile(path)) throw new InputError(`${path} is not executable. Try: chmod +x ${basename(path)}`);
    return commandOn({ executable: path, readable: [], isOwn: true }, [], scope, called);
  }
  const language = languageOf(path);
  if (language === JAR) {
    return commandOn(requireTool("java", scope) as Runtime, ["-XX:+UseSerialGC", "-jar", path], scope, called);
  }
  const text = readStart(path);
  const [named, ...flags] = parseShebang(text) ?? [];
  if (!language && named === undefined) {
    const what = "not a Linux binary, a script with #!, or source in a known language";
    throw new InputError(`${path} cannot be run: it is ${what}. Name its interpreter in \`run\`.`);
  }
  const program = interpreterFor(path, named, language, scope);
  const isShell = SHELL.test(basename(program.executable));
  const unclean = needsCleaning(path, isShell);
  if (unclean && !alone) throw savedOnWindows(path);
  const script = unclean ? cleanCopy(path) : path;
  const isSameLanguage = familyOf(program.executable) === familyOf(named ?? "") || program.note === undefined;
  const command = commandOn(
    program,
    [...(isSameLanguage ? flags : []), script],
    scope,
    `${called} ${isShell ? text : ""}`,
  );
  if (unclean) command.readable.push(script);
  // Otherwise a bot called random.py would import itself in place of Python's own module.
  if (alone) command.env.PYTHONSAFEPATH = "1";
  return command;
}

function requireProgram(word: string, scope: Scope): Program {
  const python = (): Program | undefined => standIn(word, findRuntime("python3", scope.path));
  const program = findProgram(word, scope) ?? (word === "python" ? python() : undefined) ?? requireTool(word, scope);
  if (program) return program;
  const advice = /^(py|python3?\.exe)$/i.test(word) ? " That command exists only on Windows: use python3." : "";
  const problem = `${excerpt(word, 200)} is neither a file in ${scope.root} nor a program on PATH.${advice}`;
  const isOwn = word.includes("/") && isInside(resolve(scope.root, word), scope.root);
  throw isOwn ? new InputError(problem) : new NotHere(problem);
}

/**
 * For the first word of a line that runs in or after a build. Throws a `MachineError` if it evidently needs a program
 * that this machine lacks, which would otherwise show only midway, and count as a failed build.
 */
export function requireInstalled(word: string, scope: Scope): void {
  requireTool(languageOf(word) === JAR ? "java" : word, scope);
  const isWellKnown = !word.includes("/") && (familyOf(word) !== undefined || BUILD_SYSTEMS.includes(word));
  if (!isWellKnown && !scope.spec.programs?.includes(word)) return;
  try {
    requireProgram(word, scope);
  } catch (error) {
    throw error instanceof NotHere
      ? new MachineError(`it needs ${excerpt(word, 200)}, which is not installed.`)
      : error;
  }
}

/** How to run a `run:` or `build:` line. `called` has the names of more runtimes that it may start. */
export function commandForLine([word = "", ...args]: string[], scope: Scope, called: string = ""): Command {
  const program = requireProgram(word, scope);
  if (program.isOwn) {
    const command = commandForFile(program.executable, scope, called);
    return { ...command, argv: [...command.argv, ...args], readable: [...command.readable, ...program.readable] };
  }
  if (!SHELL.test(basename(word))) return commandOn(program, args, scope, called);
  const script = ownFile(scope, args.find((argument) => !argument.startsWith("-")) ?? "");
  if (script !== undefined && needsCleaning(script, true)) throw savedOnWindows(script);
  return commandOn(program, args, scope, `${called} ${script === undefined ? args.join(" ") : readStart(script)}`);
}

/** The build of a bot's own folder may call any compiler, from a Makefile for example. */
export function commandForBuild(line: string[], scope: Scope, isFolder: boolean): Command {
  const makefile = makefileOf(scope);
  return commandForLine(line, scope, isFolder ? `${BUILD_TOOLS.join(" ")} ${makefile ? readStart(makefile) : ""}` : "");
}
