import { statSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";
import type { Protocol } from "../game/protocol.ts";
import type { MatchSettings } from "../game/settings.ts";
import { type Command, commandForFile, commandForLine } from "./command.ts";
import type { BotSpec } from "./spec.ts";

/** How to start a bot, but for its `args`. `readable` includes its own file or folder. */
export interface Runnable extends Command {
  cwd: string | undefined;
}

/** A failed build is the bot's own result, not an error. */
export type Prepared = { runnable: Runnable; buildLog: string } | { failure: string; buildLog: string };

function findCommand(spec: BotSpec, memory: number): Runnable {
  const stats = statSync(spec.path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`${spec.path} does not exist.`);
  const folder = stats.isDirectory() ? spec.path : undefined;
  if (!folder && !stats.isFile()) throw new InputError(`${spec.path} is neither a file nor a folder.`);
  if (folder && !spec.run) throw new InputError(`${folder} has no \`run\` in a bot.yaml or in the match file.`);
  const command = spec.run
    ? commandForLine(folder ?? dirname(spec.path), spec.run, memory)
    : commandForFile(spec.path, memory, true);
  return { ...command, cwd: folder, readable: [spec.path, ...command.readable] };
}

/** Throws an `InputError` for a bot that could never start, or a `MachineError` for a missing tool. Runs none of it. */
export function checkBot(spec: BotSpec, settings: MatchSettings, _protocol: Protocol): void {
  findCommand(spec, settings.limits.memory);
}

/** Makes a bot ready to start. It throws like `checkBot`. */
export async function prepareBot(spec: BotSpec, settings: MatchSettings, _protocol: Protocol): Promise<Prepared> {
  try {
    return { runnable: findCommand(spec, settings.limits.memory), buildLog: "" };
  } catch (error) {
    if (error instanceof InputError)
      throw new InputError(`The bot ${excerpt(spec.name)} cannot start: ${error.message}`);
    throw error;
  }
}
