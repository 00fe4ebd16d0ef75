import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError, MachineError } from "../../base/errors.ts";
import { isExecutableFile, isInside } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { SYSTEM_PATH } from "../../sandbox/launch/environment.ts";
import { type Language, languageOf, TOOL_PACKAGES } from "./languages.ts";
import { findRuntime, type Runtime } from "./runtime.ts";
import { cleanCopy, needsCleaning, parseShebang, readHead, readScript } from "./script.ts";

/** A command whose program has been found. */
export interface Command {
  argv: string[];
  env: Record<string, string>;
  /** Besides the bot's own file or folder. */
  readable: string[];
  /** The default for `limits.processes`. */
  processes: number;
}

const SHELL: RegExp = /^(ba|da|z|k)?sh$/;
const SHELL_PROCESSES: number = 16;
/** Runtimes that may live in a home folder. A shell script gets those that it names. */
const CALLED_RUNTIMES: readonly string[] = ["python3", "python", "node", "java", "javac", "rustc", "cargo"];

/** Node sizes its heap by the machine unless it is told the limit. */
function environment(memory: number): Record<string, string> {
  const heap = Math.max(16, Math.floor((memory / 2 ** 20) * 0.75) - 16);
  return {
    PYTHONDONTWRITEBYTECODE: "1",
    PYTHONUTF8: "1",
    // The order of a set must not change from run to run, or the same seed would give another game.
    PYTHONHASHSEED: "0",
    // Every thread, however idle, is woken to be stopped and again to go on.
    NODE_OPTIONS: `--max-old-space-size=${heap} --v8-pool-size=1`,
    UV_THREADPOOL_SIZE: "1",
  };
}

function withRuntimes(command: Command, names: readonly string[]): Command {
  const runtimes = names.flatMap((name) => findRuntime(name) ?? []);
  const own = runtimes.map(({ executable }) => dirname(executable)).filter((folder) => !SYSTEM_PATH.includes(folder));
  const path = new Set([...own, ...(command.env.PATH ?? "").split(":")]);
  const readable = [...command.readable, ...runtimes.flatMap((runtime) => runtime.readable)];
  return { ...command, env: { ...command.env, PATH: [...path].join(":") }, readable };
}

export const withAllRuntimes = (command: Command): Command => withRuntimes(command, CALLED_RUNTIMES);

function commandOn({ executable, readable }: Runtime, args: string[], memory: number, shellText: string = ""): Command {
  const path = new Set([...(readable.length > 0 ? [dirname(executable)] : []), ...SYSTEM_PATH]);
  const command = {
    argv: [executable, ...args],
    env: { ...environment(memory), PATH: [...path].join(":") },
    readable: [...readable],
    processes: SHELL.test(basename(executable)) ? SHELL_PROCESSES : 1,
  };
  if (shellText === "") return command;
  const words = new Set(shellText.split(/\W+/));
  return withRuntimes(
    command,
    CALLED_RUNTIMES.filter((name) => words.has(name)),
  );
}

/** Finds a program on PATH. If it is a well-known tool, its absence is the machine's fault. */
export function requireTool(name: string): Runtime | undefined {
  const runtime = findRuntime(name);
  const debian = TOOL_PACKAGES.get(name);
  if (runtime || debian === undefined) return runtime;
  throw new MachineError(`it needs ${name}, which is not on PATH. On Debian: sudo apt-get install ${debian}`);
}

function interpreterFor(path: string, text: string, language: Language | undefined): [Runtime, string[]] {
  const [named, ...flags] = parseShebang(text) ?? [];
  const fits = named !== undefined && (language?.interpreter?.family.test(basename(named)) ?? true);
  // A path from the author's own machine still says which interpreter is meant.
  const chosen = fits ? (findRuntime(named) ?? findRuntime(basename(named))) : undefined;
  if (chosen) return [chosen, flags];
  const usual = language?.interpreter && requireTool(language.interpreter.usual);
  if (usual) return [usual, []];
  throw new InputError(`the #! line of ${path} names the interpreter ${excerpt(named ?? "")}, which is not installed.`);
}

const savedOnWindows = (path: string): InputError =>
  new InputError(`${path} has Windows line ends (CRLF), a BOM or UTF-16. Save it as plain UTF-8 with LF line ends.`);

/** How to run a binary or a script. One that stands `alone` needs no neighbours, so a clean copy of it will do. */
export function commandForFile(path: string, memory: number, alone: boolean): Command {
  const head = readHead(path);
  if (head.toString("latin1", 0, 4) === "\x7fELF") {
    if (!isExecutableFile(path)) throw new InputError(`${path} may not be executed. Try: chmod +x ${basename(path)}`);
    return commandOn({ executable: path, readable: [] }, [], memory);
  }
  const language = languageOf(path);
  if (!language && !head.subarray(0, 6).toString("latin1").replaceAll("\0", "").includes("#!")) {
    throw new InputError(`${path} is no program: not a Linux binary, a script with #!, or source in a known language.`);
  }
  const text = readScript(path);
  const [runtime, flags] = interpreterFor(path, text, language);
  const isShell = SHELL.test(basename(runtime.executable));
  const unclean = needsCleaning(path, isShell);
  if (unclean && !alone) throw savedOnWindows(path);
  const script = unclean ? cleanCopy(path, text) : path;
  const command = commandOn(runtime, [...flags, script], memory, isShell ? text : "");
  if (unclean) command.readable.push(script);
  // Otherwise a bot called random.py would import itself in place of Python's own module.
  if (alone) command.env.PYTHONSAFEPATH = "1";
  return command;
}

function ownFile(folder: string, name: string): string | undefined {
  const path = resolve(folder, name);
  if (!existsSync(path)) return undefined;
  return isInside(realpathSync(path), folder) && statSync(path).isFile() ? path : undefined;
}

/** How to run a `run:` or `build:` line in `folder`. Its program is one of the folder's files, or on PATH. */
export function commandForLine(folder: string, [program = "", ...args]: string[], memory: number): Command {
  const runtime = findRuntime(program);
  const own = ownFile(folder, program);
  if (own !== undefined && (program.includes("/") || !runtime)) {
    const command = commandForFile(own, memory, false);
    return { ...command, argv: [...command.argv, ...args] };
  }
  if (!runtime) requireTool(program);
  if (!runtime) throw new InputError(`${excerpt(program)} is neither a file in ${folder} nor a program on PATH.`);
  if (!SHELL.test(basename(program))) return commandOn(runtime, args, memory);
  const script = ownFile(folder, args[0] ?? "");
  if (script !== undefined && needsCleaning(script, true)) throw savedOnWindows(script);
  return commandOn(runtime, args, memory, script === undefined ? args.join(" ") : readScript(script));
}
