import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError, MachineError } from "../base/errors.ts";
import { isInside, statOf } from "../base/paths.ts";
import { removeTree } from "../base/remove-tree.ts";
import { checkBotHere } from "../bot/build/prepare.ts";
import { staleOutput } from "../bot/build/projects.ts";
import { copyBotFiles, listBotFiles, MAX_BOT_BYTES } from "../bot/find/bot-files.ts";
import type { BotSpec } from "../bot/spec.ts";
import { skyProtocol } from "../bot/supervise/sky-protocol.ts";
import { resolveSettings } from "../game/settings.ts";
import type { GameSource } from "../match/plan.ts";
import { BOTS_FOLDER, REFEREE_FOLDER } from "./folder.ts";

/** A bot's absolute paths to its own files must lead to their copies, since the originals are hidden. */
function withPathsInCopy(bot: BotSpec): BotSpec {
  const isFolder = statOf(bot.path)?.isDirectory();
  const inCopy = (word: string): string => {
    if (!isInside(word, bot.path)) return word;
    return isFolder ? `.${word.slice(bot.path.length)}` : basename(word);
  };
  const env = bot.env && Object.fromEntries(Object.entries(bot.env).map(([name, value]) => [name, inCopy(value)]));
  const lines = { run: bot.run?.map(inCopy), build: bot.build?.map(inCopy) };
  return isFolder ? { ...bot, ...lines, args: bot.args.map(inCopy), env } : { ...bot, ...lines };
}

/** Returns the reason if a problem with the bot's own files prevents copying it. It then gets an empty folder. */
function copyBot(path: string, leftOut: readonly string[], copy: string): string | undefined {
  try {
    copyBotFiles(path, listBotFiles(path, leftOut, MAX_BOT_BYTES), copy);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    mkdirSync(copy, { recursive: true });
    return `It could not be copied for the tournament. ${error.message}`;
  }
}

function whyCannotStart(bot: BotSpec): string | undefined {
  try {
    checkBotHere(bot, resolveSettings(), skyProtocol);
    return undefined;
  } catch (error) {
    if (error instanceof InputError || error instanceof MachineError) return error.message;
    throw error;
  }
}

/**
 * A link out of a bot and back in works only in the original. In a match, that would look like something missing from
 * the machine.
 */
function defectOfCopy(original: BotSpec, copy: BotSpec): string | undefined {
  const why = whyCannotStart(copy);
  return why && !whyCannotStart(original) ? `Its copy for the tournament cannot start: ${why}` : undefined;
}

/** Copies each bot's file or folder, once, into a tournament's folder. Returns the bots with paths relative to it. */
export function snapshotBots(
  bots: readonly BotSpec[],
  folder: string,
  hidden: readonly string[],
  firstNumber: number = 1,
): BotSpec[] {
  mkdirSync(join(folder, BOTS_FOLDER), { recursive: true });
  // Without a sandbox, Node would let a package.json above the logs decide what kind of module a copy is.
  writeFileSync(join(folder, BOTS_FOLDER, "package.json"), "{}\n");
  const copies = new Map<string, Pick<BotSpec, "path" | "defect">>();
  return bots.map((bot) => {
    const stale = staleOutput(bot.path, bot);
    const key = [bot.path, ...stale].join("\0");
    let copy = copies.get(key);
    if (copy === undefined) {
      const path = join(BOTS_FOLDER, String(copies.size + firstNumber), basename(bot.path));
      // An extension that was killed may have left a copy.
      removeTree(join(folder, dirname(path)));
      copy = { path, defect: copyBot(bot.path, [...hidden, ...stale], join(folder, path)) };
      copies.set(key, copy);
    }
    const spec = { ...withPathsInCopy(bot), ...copy };
    return { ...spec, defect: spec.defect ?? defectOfCopy(bot, { ...spec, path: join(folder, spec.path) }) };
  });
}

/** Likewise for a referee. A module's code is in the plan already. */
export function snapshotGame(game: GameSource, folder: string, hidden: readonly string[]): GameSource {
  if (game.kind !== "referee") return game;
  const { program } = game;
  const path = join(REFEREE_FOLDER, basename(program.path));
  const leftOut = [...hidden, ...staleOutput(program.path, program)];
  copyBotFiles(program.path, listBotFiles(program.path, leftOut, MAX_BOT_BYTES), join(folder, path));
  writeFileSync(join(folder, REFEREE_FOLDER, "package.json"), "{}\n");
  return { ...game, program: { ...withPathsInCopy(program), path } };
}
