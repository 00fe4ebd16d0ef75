import { resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { openBot } from "../bot/find/describe-bot.ts";
import type { BotSpec, SkippedEntry } from "../bot/spec.ts";
import type { Game } from "../game/game.ts";
import { readyOptions } from "../game/set-up.ts";
import { resolveSettings } from "../game/settings.ts";
import { findOne, findSeveral, type Search } from "../match/check/candidates.ts";
import type { TrialSetUp } from "../match/check/trial-game.ts";
import { type Trial, tryBot } from "../match/check/try-bot.ts";
import { admitEntry, blamingBot, isSkipped } from "../match/config/admit-bot.ts";
import { hiddenPaths } from "../match/config/hidden-paths.ts";
import { loadMatchFile, type MatchFile } from "../match/config/match-file.ts";
import { type Admitted, nameEntrants } from "../match/config/read-bots.ts";
import { refuseCheckedGame } from "../match/config/untrusted-game.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import { loadProtocol } from "../match/games/protocols.ts";
import type { GameSource } from "../match/plan.ts";

export interface CheckOptions {
  /** The game to test in. Default: the game in `match`. */
  game?: string;
  /** The protocol to use, instead of `sky` or the one in the bot's `bot.yaml`. */
  protocol?: string;
  /** A match file whose options and settings are used for the test, along with the bot's entry in it, if it has one. */
  match?: string;
  /** Seconds for all of one bot's games. Default: 20. */
  time?: number;
  sandbox?: boolean;
  signal?: AbortSignal;
  /** Called before each of several bots is tried. */
  onProgress?(progress: { bot: string; done: number; all: number }): void;
}

export type BotCheck = Trial & { bot: string; game: string };

export interface CheckReport {
  game: string;
  /** True if every bot works, and no entry was skipped. */
  ok: boolean;
  bots: BotCheck[];
  skipped: SkippedEntry[];
  warnings: string[];
}

/** The options, resolved. */
export interface Checking {
  options: CheckOptions;
  game: Game;
  file: MatchFile | undefined;
  setUp: TrialSetUp;
  search: Search;
}

/** `named` is `options.game`, where that has been found already. */
export async function prepareCheck(options: CheckOptions, named?: GameSource): Promise<Checking> {
  const { match, sandbox, protocol, signal, time: seconds } = options;
  if (seconds !== undefined && !(seconds > 0)) throw new InputError("time must be a number of seconds above 0.");
  const wanted = named ?? (options.game === undefined ? undefined : await findGame(options.game, process.cwd()));
  const overrides = { sandbox: sandbox && undefined };
  const file =
    match === undefined ? undefined : await loadMatchFile(match, overrides, { bundled: wanted, elsewhere: true });
  const source = wanted ?? file?.game;
  if (!source) throw new InputError("Give a game with --game, or a match file with --match.");
  const game = await loadGame(source);
  if (file && file.game.name !== game.name) throw new InputError(`${match} is not a match file for ${game.name}.`);
  if (protocol !== undefined) await loadProtocol(game, protocol);
  const rules = file
    ? { ...file, seats: file.tournament || file.tune ? (file.tournament ?? file.tune)?.seats : file.bots.length }
    : { game: source, options: readyOptions(game, {}), settings: resolveSettings(game.defaults, { sandbox }) };
  const search = { project: process.cwd(), game: game.name, entries: file?.entries ?? [] };
  return { options, game, file, search, setUp: { ...rules, seconds, signal, forOwner: true } };
}

async function check(spec: BotSpec, { game, setUp }: Checking): Promise<BotCheck> {
  const hidden =
    setUp.hidden ?? hiddenPaths({ file: undefined, logs: resolve("logs"), bots: [spec], games: [setUp.game] });
  return { bot: spec.name, game: game.name, ...(await tryBot(spec, { ...setUp, hidden })) };
}

export async function checkOne(wanted: string, checking: Checking): Promise<BotCheck> {
  const { options, search } = checking;
  const { path, chosen } = findOne(wanted, search);
  const protocols = { protocol: options.protocol ?? chosen.protocol, binaryProtocol: checking.game.binaryProtocol };
  const spec = await blamingBot(() => openBot(path, { ...chosen, ...protocols }));
  return await check(spec, checking);
}

export async function checkSeveral(words: readonly string[], checking: Checking): Promise<CheckReport> {
  const { options, game, file, setUp, search } = checking;
  if (words.length === 0 && !file) throw new InputError("Give a bot, a folder of bots, or a match file with --match.");
  const admission = { game, settings: setUp.settings, hidden: setUp.hidden ?? [], copied: true, elsewhere: false };
  const admitted: Admitted[] = [];
  const skipped: SkippedEntry[] = [];
  for (const entry of words.length > 0 ? findSeveral(words, search) : search.entries) {
    const chosen = { ...entry.chosen, protocol: options.protocol ?? entry.chosen.protocol };
    const spec = await admitEntry(entry, chosen, admission);
    if (isSkipped(spec)) skipped.push(spec);
    else admitted.push({ spec, found: entry.path });
  }
  if (admitted.length + skipped.length === 0) throw new InputError(`There are no bots in ${words.join(", ")}.`);
  const { bots: specs, warnings } = nameEntrants(admitted);
  const bots: BotCheck[] = [];
  for (const spec of specs) {
    options.onProgress?.({ bot: spec.name, done: bots.length, all: specs.length });
    bots.push(await check(spec, checking));
  }
  return { game: game.name, ok: skipped.length === 0 && bots.every(({ ok }) => ok), bots, skipped, warnings };
}

/** Does what `sky check` does for one bot, given by its name or its path. */
export async function checkBot(bot: string, options: CheckOptions): Promise<BotCheck> {
  refuseCheckedGame(options.game, [bot]);
  return await checkOne(bot, await prepareCheck(options));
}

/**
 * Does what `sky check` does for names, paths, patterns and folders of bots. If none are given, it checks the bots in
 * `options.match`.
 */
export async function checkBots(bots: string | readonly string[], options: CheckOptions): Promise<CheckReport> {
  const words = typeof bots === "string" ? [bots] : bots;
  refuseCheckedGame(options.game, words);
  return await checkSeveral(words, await prepareCheck(options));
}
