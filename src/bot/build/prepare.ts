import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, extname, normalize, relative } from "node:path";
import { InputError, MachineError } from "../../base/errors.ts";
import { realPath, statOf } from "../../base/paths.ts";
import { excerpt, formatBytes } from "../../base/text.ts";
import type { Protocol } from "../../game/protocol.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { checkVariables } from "../../sandbox/launch/environment.ts";
import { checkReadable } from "../../sandbox/launch/paths.ts";
import { mainSource } from "../find/main-source.ts";
import { checkParams } from "../params.ts";
import type { BotSpec } from "../spec.ts";
import { isBotsFault, NotHere, withBotFiles } from "./blame.ts";
import type { Sources } from "./build.ts";
import { type Command, commandForFile, commandForLine, requireInstalled } from "./command.ts";
import { type Scope, trustedPath } from "./find-program.ts";
import { JAR, languageOf } from "./languages.ts";
import { missedIn, missedInBuild } from "./notes.ts";
import { projectBuild } from "./projects.ts";
import { ownFile, readScript } from "./script.ts";

/** Half of Linux's usual limit on a command line. YAML aliases let a small file expand to far more. */
const MAX_COMMAND_BYTES: number = 2 ** 20;

/** How to start a bot, except for its `args`. `readable` includes its own file or folder. */
export interface Runnable extends Command {
  cwd: string | undefined;
}

/** A failed build is the bot's own result, not an error. */
export type Prepared = { runnable: Runnable; buildLog: string } | { failure: string; buildLog: string };

/** What must be built, and the command that starts the result in the build folder. */
interface Recipe extends Sources {
  run: string[] | ((built: string) => string[]);
}

function recipeFor(file: string, folder: string | undefined, protocol: Protocol): Recipe | undefined {
  const language = languageOf(file);
  if (!language || language === JAR || !(language.compile || protocol.complete)) return undefined;
  const [extension = "", text] = [language.extensions[0], readScript(file)];
  const stem = basename(file, extname(file)).replace(/[^\p{L}\p{N}_]+/gu, "_");
  // It is compiled beside the files that it includes.
  const place = folder ? relative(folder, dirname(realpathSync(file))) : "";
  const name = place === "" ? stem + extension : `./${place}/${stem}${extension}`;
  const made = protocol.complete?.({ extension, text }) ?? language.compile?.(name, text, folder);
  return made && { ...made, folder };
}

function examineLine(line: string[], folder: string | undefined, scope: Scope, protocol: Protocol): Command | Recipe {
  const [word = "", ...args] = line;
  const source = languageOf(word)?.compile && ownFile(scope, word);
  const recipe = source ? recipeFor(source, folder, protocol) : undefined;
  return recipe ? { ...recipe, run: [...(recipe.run as string[]), ...args] } : commandForLine(line, scope);
}

/** A bot that can start as it is, or else what must be built. */
function examine(scope: Scope, protocol: Protocol): Command | Recipe {
  const { path, build, run, env, read, defect } = scope.spec;
  if (defect !== undefined) throw new InputError(defect);
  const stats = statOf(path);
  if (!stats) throw new NotHere(`${path} does not exist.`);
  const folder = stats.isDirectory() ? path : undefined;
  if (!folder && !stats.isFile()) throw new InputError(`${path} is neither a file nor a folder.`);
  const words = [...(build ?? []), ...(run ?? []), ...scope.spec.args];
  if (words.reduce((bytes, word) => bytes + Buffer.byteLength(word) + 1, 0) > MAX_COMMAND_BYTES) {
    throw new InputError(`\`build\`, \`run\` and \`args\` are longer than ${formatBytes(MAX_COMMAND_BYTES)} together.`);
  }
  checkVariables(env ?? {});
  checkParams(scope.spec);
  checkExtraPaths(read ?? []);
  if (build) {
    if (!run) throw new InputError(`${path} has \`build\`, so it also needs \`run\` to say how to start it.`);
    return { folder, files: folder ? {} : { [basename(path)]: readScript(path) }, build, run };
  }
  const project = folder && projectBuild(folder, run);
  if (project) return { folder, files: {}, ...project };
  if (run) {
    // A single-file bot starts in its scratch folder, so the file needs an absolute path.
    const line = folder ? run : run.map((word) => (path.endsWith(`/${normalize(word)}`) ? path : word));
    return examineLine(line, folder, scope, protocol);
  }
  const file = folder ? mainSource(folder) : path;
  return recipeFor(file, folder, protocol) ?? commandForFile(file, scope);
}

/** Throws an `InputError` unless every path of a `read` can be given to a bot on this machine. */
export function checkExtraPaths(read: readonly string[]): void {
  for (const path of read) {
    if (!existsSync(path)) throw new NotHere(`\`read\` names ${excerpt(path, 200)}, which does not exist.`);
    checkReadable(realPath(path));
  }
}

function scopeOf(spec: BotSpec, { limits, sandbox }: MatchSettings): Scope {
  const path = realPath(spec.path);
  return {
    spec: { ...spec, path },
    root: path,
    path: trustedPath(path),
    memory: limits.memory,
    sandboxed: sandbox !== false,
  };
}

function examineHere(scope: Scope, protocol: Protocol): Command | Recipe {
  const found = withBotFiles(() => examine(scope, protocol));
  if ("argv" in found) return found;
  for (const line of [found.build, found.run]) {
    if (Array.isArray(line)) withBotFiles(() => requireInstalled(line[0] ?? "", scope));
  }
  return found;
}

/** Like `checkBot`, and throws a `MachineError` for a bot that needs what this machine lacks. */
export function checkBotHere(spec: BotSpec, settings: MatchSettings, protocol: Protocol): void {
  examineHere(scopeOf(spec, settings), protocol);
}

/** Throws an `InputError` for a bot that could never start on any machine. It runs none of the bot. */
export function checkBot(spec: BotSpec, settings: MatchSettings, protocol: Protocol): void {
  try {
    checkBotHere(spec, settings, protocol);
  } catch (error) {
    // A worker may have what this machine lacks.
    if (!(error instanceof MachineError)) throw error;
  }
}

/**
 * Notices for the machine's owner: which programs replace those that a bot asks for, and what it evidently needs that
 * the sandbox hides. Empty for a bot that cannot start, which `checkBot` and `prepareBot` report.
 */
export function notesOn(spec: BotSpec, settings: MatchSettings, protocol: Protocol): string[] {
  const scope = scopeOf(spec, settings);
  try {
    const found = examineHere(scope, protocol);
    return withBotFiles(() => ("argv" in found ? missedIn(scope, found) : missedInBuild(scope, found.build)));
  } catch (error) {
    if (error instanceof InputError || error instanceof MachineError) return [];
    throw error;
  }
}

function ready(command: Command, root: string, log: string): Prepared {
  const cwd = statOf(root)?.isDirectory() ? root : undefined;
  const buildLog = [log, ...command.notes].filter(Boolean).join("\n");
  return { runnable: { ...command, cwd, readable: [root, ...command.readable] }, buildLog };
}

async function prepare(scope: Scope, settings: MatchSettings, protocol: Protocol, hidden: string[]): Promise<Prepared> {
  const found = examineHere(scope, protocol);
  if ("argv" in found) return ready(found, scope.root, "");
  const { run, ...sources } = found;
  const { folder, log, failure } = await (await import("./build.ts")).build(sources, scope, settings, hidden);
  if (failure) return { failure, buildLog: log };
  try {
    const command = withBotFiles(() =>
      commandForLine(Array.isArray(run) ? run : run(folder), { ...scope, root: folder }),
    );
    return ready(command, folder, log);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      failure: `The build produced nothing to run: ${error.message.replaceAll(folder, "its folder")}`,
      buildLog: log,
    };
  }
}

/**
 * Makes a bot ready to start, building it if necessary. A problem with its own files is returned as a `failure`, which
 * affects only that bot. It rejects if this machine lacks something.
 */
export async function prepareBot(
  spec: BotSpec,
  settings: MatchSettings,
  protocol: Protocol,
  hidden: string[] = [],
): Promise<Prepared> {
  try {
    return await prepare(scopeOf(spec, settings), settings, protocol, hidden);
  } catch (error) {
    if (isBotsFault(error)) return { failure: error.message, buildLog: "" };
    if (error instanceof InputError || error instanceof MachineError) {
      error.message = `The bot ${excerpt(spec.name)} cannot start: ${error.message}`;
    }
    throw error;
  }
}
