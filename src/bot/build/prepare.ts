import { statSync } from "node:fs";
import { basename, extname, normalize } from "node:path";
import { InputError, MachineError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { Protocol } from "../../game/protocol.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { mainSource } from "../find/main-source.ts";
import type { BotSpec } from "../spec.ts";
import type { Sources } from "./build.ts";
import { type Command, commandForFile, commandForLine, requireTool } from "./command.ts";
import { languageOf } from "./languages.ts";
import { readScript } from "./script.ts";

/** How to start a bot, but for its `args`. `readable` includes its own file or folder. */
export interface Runnable extends Command {
  cwd: string | undefined;
}

/** A failed build is the bot's own result, not an error. */
export type Prepared = { runnable: Runnable; buildLog: string } | { failure: string; buildLog: string };

const QUOTED_LINES: number = 8;

function sourcesOf(file: string, protocol: Protocol): Sources | undefined {
  const language = languageOf(file);
  if (!language || !(language.compile || protocol.complete)) return undefined;
  const [extension = "", text] = [language.extensions[0], readScript(file)];
  const stem = basename(file, extname(file)).replace(/[^\p{L}\p{N}_]+/gu, "_");
  return protocol.complete?.({ extension, text }) ?? language.compile?.(stem + extension, text);
}

/** A bot that can start as it is, or else what must be built. */
function examine(spec: BotSpec, protocol: Protocol, memory: number): Runnable | Sources {
  const stats = statSync(spec.path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`${spec.path} does not exist.`);
  const folder = stats.isDirectory() ? spec.path : undefined;
  if (!folder && !stats.isFile()) throw new InputError(`${spec.path} is neither a file nor a folder.`);
  const own = (command: Command): Runnable => ({ ...command, cwd: folder, readable: [spec.path, ...command.readable] });
  if (spec.build) {
    if (!spec.run) throw new InputError(`${spec.path} has \`build\`, and so needs \`run\` to say how it starts.`);
    const files = folder ? {} : { [basename(spec.path)]: readScript(spec.path) };
    return { folder, files, build: spec.build, run: spec.run };
  }
  if (spec.run && folder) return own(commandForLine(folder, spec.run, memory));
  if (spec.run) {
    // A lone file's bot starts in its scratch folder, so the file needs its whole path.
    const line = spec.run.map((word) => (spec.path.endsWith(`/${normalize(word)}`) ? spec.path : word));
    return own(commandForLine(spec.path, line, memory));
  }
  const file = folder ? mainSource(folder) : spec.path;
  const sources = sourcesOf(file, protocol);
  return sources ? { ...sources, folder } : own(commandForFile(file, memory, !folder));
}

/** Like `checkBot`, and throws a `MachineError` for a bot that needs what this machine lacks. */
export function checkBotHere(spec: BotSpec, settings: MatchSettings, protocol: Protocol): void {
  const found = examine(spec, protocol, settings.limits.memory);
  if (!("argv" in found)) for (const line of [found.build, found.run]) requireTool(line?.[0] ?? "");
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

function quoteCompiler(log: string): string {
  const lines = log.split("\n").filter((line) => line.trim() !== "");
  const first = Math.max(
    0,
    lines.findIndex((line) => /\berror\b/i.test(line)),
  );
  return lines
    .slice(first, first + QUOTED_LINES)
    .map((line) => `\n  ${excerpt(line, 200)}`)
    .join("");
}

async function prepare(
  spec: BotSpec,
  settings: MatchSettings,
  protocol: Protocol,
  hidden: string[],
): Promise<Prepared> {
  const found = examine(spec, protocol, settings.limits.memory);
  if ("argv" in found) return { runnable: found, buildLog: "" };
  for (const line of [found.build, found.run]) requireTool(line?.[0] ?? "");
  const { folder, log, failure } = await (await import("./build.ts")).build({ ...found, hidden }, settings);
  if (failure) return { failure: failure + quoteCompiler(log), buildLog: log };
  try {
    const command = commandForLine(folder, found.run, settings.limits.memory);
    return { runnable: { ...command, cwd: folder, readable: [folder, ...command.readable] }, buildLog: log };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      failure: `The build left nothing to run: ${error.message.replaceAll(folder, "its folder")}`,
      buildLog: log,
    };
  }
}

/** Makes a bot ready to start, building it if need be. A tool that is missing is a `MachineError`. */
export async function prepareBot(
  spec: BotSpec,
  settings: MatchSettings,
  protocol: Protocol,
  hidden: string[] = [],
): Promise<Prepared> {
  try {
    return await prepare(spec, settings, protocol, hidden);
  } catch (error) {
    if (error instanceof InputError || error instanceof MachineError) {
      error.message = `The bot ${excerpt(spec.name)} cannot start: ${error.message}`;
    }
    throw error;
  }
}
