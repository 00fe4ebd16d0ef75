import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "../../base/errors.ts";
import { type KeyPath, YamlFile } from "../../base/yaml-file.ts";
import { languageOf } from "../../bot/build/languages.ts";
import { checkBot, checkExtraPaths } from "../../bot/build/prepare.ts";
import { findRuntime } from "../../bot/build/runtime.ts";
import { describeBot, openBot } from "../../bot/find/describe-bot.ts";
import { botFinder, bundledBots } from "../../bot/find/find-bot.ts";
import { keepUnpacked, unpackedPath } from "../../bot/find/unpacked.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { type Game, InvalidOptions } from "../../game/game.ts";
import { GameRun, parseOptions } from "../../game/game-run.ts";
import { freshSeed } from "../../game/random.ts";
import { checkSeats } from "../../game/set-up.ts";
import { type MatchSettings, resolveSettings } from "../../game/settings.ts";
import { loadOptionFiles } from "../../match/config/match-file.ts";
import type { BotEntry } from "../../match/config/match-schema.ts";
import { BUILT_IN_GAMES } from "../../match/games/built-in-games.ts";
import { findGame, listUserGames, loadGame } from "../../match/games/game-source.ts";
import { loadProtocol } from "../../match/games/protocols.ts";
import { readRules } from "../../match/games/rules-page.ts";
import type { GameSource } from "../../match/plan.ts";
import { checkVariables } from "../../sandbox/launch/environment.ts";
import { starterBot } from "../../starters/starter-bot.ts";
import { nameKey } from "../names.ts";
import { ALL_KINDS, findKind, type UploadKind } from "../submissions/upload-kinds.ts";
import { configSchema, type WrittenConfig, type WrittenGame } from "./config-schema.ts";
import { whyUnusable } from "./terms.ts";

/** One game as this arena plays it. */
export interface ArenaGame {
  name: string;
  game: Game;
  source: GameSource;
  options: unknown;
  /** The same before the files that they name were read. */
  givenOptions: unknown;
  settings: MatchSettings;
  seats: number;
  /** The minimum length of a ladder turn, in seconds. */
  pace: number;
  houseBots: BotSpec[];
  /** What the organiser gives to every bot of this game. */
  forEveryBot: Pick<BotSpec, "env" | "read">;
  /** Markdown. */
  rules: string;
}

export interface ArenaConfig extends Omit<WrittenConfig, "games" | "languages"> {
  path: string | undefined;
  /** The folder that its paths are relative to. */
  folder: string;
  /** The path of `url`, with no slash at its end. */
  base: string;
  languages: readonly UploadKind[];
  games: Map<string, ArenaGame>;
}

interface Reading {
  file: YamlFile | undefined;
  folder: string;
  pace: number;
}

/** Adds a position in the file to any error that `work` throws. */
async function at<Result>({ file }: Reading, path: KeyPath, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof InvalidOptions)) throw error;
    throw file?.problem(path, messageOf(error)) ?? new InputError(messageOf(error));
  }
}

/** Those of Sky's own examples that need no build, and no tool that this machine lacks. */
function exampleBots(game: string, given: ArenaGame["forEveryBot"]): BotSpec[] {
  const specs = bundledBots(game).map(({ path }) => describeBot(path, given));
  return specs.filter(({ path, run, build, protocol }) => {
    const tool = run?.[0] ?? languageOf(path)?.interpreter?.usual;
    return protocol === "sky" && !build && tool !== undefined && findRuntime(tool) !== undefined;
  });
}

/** The starter bot that teams begin from, if it is certain to make legal moves. */
async function starterBots(game: Game, options: unknown, given: ArenaGame["forEveryBot"]): Promise<BotSpec[]> {
  const { source, extension, caveat } = await starterBot(game, "javascript", options);
  if (caveat) return [];
  const file = { kind: "file", path: `starter${extension}`, content: Buffer.from(source), executable: false } as const;
  const folder = unpackedPath(source, "starter");
  return [describeBot(join(existsSync(folder) ? folder : keepUnpacked(folder, [file]), file.path), given)];
}

/** A house bot's own `env` and `read` add to the game's. */
function houseBot(entry: BotEntry, folder: string, game: Game, given: ArenaGame["forEveryBot"]): Promise<BotSpec> {
  const { path, ...keys } = typeof entry === "string" ? { path: entry, name: undefined } : entry;
  const { env, read = [] } = typeof entry === "string" ? {} : entry;
  const wanted = path ?? keys.name;
  if (wanted === undefined) throw new InputError("a bot needs a name or a path.");
  const isPlainPath = typeof entry !== "string" && path !== undefined && existsSync(resolve(folder, path));
  const paths = [...(given.read ?? []), ...read.map((extra) => resolve(folder, extra))];
  return openBot(isPlainPath ? resolve(folder, wanted) : botFinder(folder, game.name)(wanted).path, {
    ...keys,
    binaryProtocol: game.binaryProtocol,
    env: (given.env ?? env) && { ...given.env, ...env },
    read: paths.length > 0 ? paths : undefined,
  });
}

async function readGame(reading: Reading, entry: WrittenGame, place: KeyPath): Promise<ArenaGame> {
  const { file, folder } = reading;
  const source = await at(reading, place, () => findGame(entry.game, folder));
  const game = await loadGame(source);
  const inOptions = [...place, "options"];
  const given = file && entry.options ? file.read(game.options, inOptions) : undefined;
  const givenOptions = await at(reading, inOptions, () => given ?? parseOptions(game, {}));
  const options = await at(reading, inOptions, () => loadOptionFiles(game, givenOptions, folder));
  const settings = resolveSettings(game.defaults, { ...entry, sandbox: true });
  const seats = entry.seats ?? Math.max(2, game.players.min);
  await at(reading, [...place, "seats"], () => checkSeats(game, seats));
  await at(reading, inOptions, async () => (await GameRun.open(game, options, seats, freshSeed(), settings)).close());
  const forEveryBot = { env: entry.env, read: entry.read?.map((extra) => resolve(folder, extra)) };
  await at(reading, [...place, "env"], () => checkVariables(forEveryBot.env ?? {}));
  await at(reading, [...place, "read"], () => checkExtraPaths(forEveryBot.read ?? []));
  const named = entry["house-bots"];
  const houseBots: BotSpec[] = [];
  if (!named && source.kind === "built-in") houseBots.push(...exampleBots(game.name, forEveryBot));
  else if (!named) houseBots.push(...(await starterBots(game, options, forEveryBot)));
  for (const [index, wanted] of named?.entries() ?? []) {
    await at(reading, [...place, "house-bots", index], async () => {
      const spec = await houseBot(wanted, folder, game, forEveryBot);
      checkBot(spec, settings, await loadProtocol(game, spec.protocol));
      if (houseBots.some(({ name }) => nameKey(name) === nameKey(spec.name)))
        throw new InputError(`two bots are named ${spec.name}.`);
      houseBots.push(spec);
    });
  }
  const pace = entry.pace ?? reading.pace;
  return {
    name: game.name,
    game,
    source,
    options,
    givenOptions,
    settings,
    seats,
    pace,
    houseBots,
    forEveryBot,
    rules: readRules(source),
  };
}

/** Reads and checks an arena's configuration. With no file it is the defaults, and `chosen` may name the games. */
export async function loadConfig(path: string | undefined, chosen?: readonly string[]): Promise<ArenaConfig> {
  const file = path === undefined ? undefined : new YamlFile(path);
  const written = file?.read(configSchema) ?? configSchema.parse({});
  if (chosen && written.games) throw new InputError(`${path} already lists the games. Leave out --game.`);
  const unusable = whyUnusable(written);
  if (file && unusable) throw file.problem(["deadline"], unusable);
  const folder = path === undefined ? process.cwd() : dirname(resolve(path));
  const reading = { file: written.games && file, folder, pace: written.ladder.pace };
  const entries = written.games ?? chosen ?? [...new Set([...listUserGames(folder).keys(), ...BUILT_IN_GAMES])];
  const games = new Map<string, ArenaGame>();
  for (const [index, entry] of entries.entries()) {
    const place = ["games", index];
    const game = await readGame(reading, typeof entry === "string" ? { game: entry } : entry, place);
    await at(reading, place, () => {
      if (games.has(game.name))
        throw new InputError(`${game.name} is listed twice, but a game can have only one ladder.`);
    });
    games.set(game.name, game);
  }
  const languages = new Set<UploadKind>();
  for (const [index, name] of written.languages?.entries() ?? []) {
    languages.add(await at({ ...reading, file }, ["languages", index], () => findKind(name, ALL_KINDS)));
  }
  const base = written.url ? new URL(written.url).pathname.replace(/\/$/, "") : "";
  return {
    ...written,
    path: path && resolve(path),
    folder,
    base,
    games,
    languages: written.languages ? [...languages] : ALL_KINDS,
  };
}
