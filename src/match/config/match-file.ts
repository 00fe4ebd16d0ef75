import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { GameError, InputError, messageOf } from "../../base/errors.ts";
import { excerpt, plural } from "../../base/text.ts";
import { readTextFile } from "../../base/text-file.ts";
import { type KeyPath, YamlFile } from "../../base/yaml-file.ts";
import { checkBot } from "../../bot/build/prepare.ts";
import { botFinder, botsFor, describeBot, type FoundBot } from "../../bot/find/find-bot.ts";
import { distinctNames } from "../../bot/find/names.ts";
import type { BotSpec, SkippedEntry } from "../../bot/spec.ts";
import type { Game } from "../../game/game.ts";
import { callGame, GameRun, parseOptions } from "../../game/game-run.ts";
import { freshSeed, type Seed } from "../../game/random.ts";
import { checkSeats, readyOptions } from "../../game/set-up.ts";
import { type MatchSettings, resolveSettings, type SandboxSetting } from "../../game/settings.ts";
import { findWrapper } from "../../sandbox/launch/wrapper.ts";
import { findGame, loadGame } from "../games/game-source.ts";
import { loadProtocol } from "../games/protocols.ts";
import type { GameSource, MatchPlan } from "../plan.ts";
import { hiddenPaths } from "./hidden-paths.ts";
import { type BotEntry, type MatchDescription, matchFileSchema, type TournamentSection } from "./match-schema.ts";

/** A match file that has been checked. For a tournament, `bots` are all the entrants. */
export interface MatchFile extends MatchPlan {
  /** Absolute. */
  path: string;
  /** The absolute folder in which runs land. */
  logs: string;
  tournament: TournamentSection | undefined;
  /** Where Sky collected the bots itself: the entries that do not play. */
  skipped: SkippedEntry[];
  /** An error about one of its keys, with the file and the line. */
  problem(keyPath: KeyPath, message: string): InputError;
}

/** What takes the place of the file's own keys. `logs` is relative to the current folder. */
export interface MatchFileOverrides {
  seed?: Seed;
  logs?: string;
  sandbox?: boolean;
}

/** Gives what goes wrong in `work` a place in the file. */
async function at<Result>(file: YamlFile, keyPath: KeyPath, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw file.problem(keyPath, messageOf(error));
    throw error;
  }
}

/** Options as a replay will store them, with the files that they name, from `folder`, read in. */
export function loadOptionFiles(game: Game, options: unknown, folder: string): unknown {
  if (!isDeepStrictEqual(parseOptions(game, options), options)) {
    throw new GameError(`The options schema of ${game.name} must give its own output back unchanged.`);
  }
  return readyOptions(game, options, (path) => readTextFile(resolve(folder, path.replaceAll("\\", "/"))).text);
}

function resolveEntry(entry: BotEntry, folder: string, find: (wanted: string) => FoundBot): BotSpec {
  const { path, ...chosen } = typeof entry === "string" ? { path: entry } : entry;
  const wanted = path ?? (typeof entry === "string" ? undefined : entry.name);
  if (wanted === undefined) throw new InputError("a bot needs a name or a path.");
  const isPlainPath = typeof entry !== "string" && path !== undefined && existsSync(resolve(folder, path));
  if (path === undefined && /[/\\]|^\.\.?$/.test(wanted)) {
    throw new InputError(`a name is never a path. Write path: ${excerpt(wanted)}`);
  }
  return describeBot(isPlainPath ? resolve(folder, wanted) : find(wanted).path, {
    ...chosen,
    read: typeof entry === "string" ? undefined : entry.read?.map((extra) => resolve(folder, extra)),
  });
}

async function readBots(
  file: YamlFile,
  entries: BotEntry[] | undefined,
  context: { game: Game; folder: string; settings: MatchSettings },
): Promise<BotSpec[]> {
  const { game, folder, settings } = context;
  const find = botFinder(folder, game.name);
  const listed = entries ?? botsFor(folder, game.name).map(({ path }) => path);
  if (listed.length === 0) {
    throw file.problem(["bots"], `there are no bots. List some here, or put them in bots/ or bots/${game.name}/.`);
  }
  const bots: BotSpec[] = [];
  for (const [index, entry] of listed.entries()) {
    const place = entries ? ["bots", index] : ["bots"];
    const bot = await at(file, place, () => resolveEntry(entry, folder, find));
    const protocol = await at(file, [...place, "protocol"], () => loadProtocol(game, bot.protocol));
    await at(file, place, () => checkBot(bot, settings, protocol));
    bots.push(bot);
  }
  const names = distinctNames(bots.map(({ name }) => name));
  return bots.map((bot, index) => ({ ...bot, name: names[index] ?? bot.name }));
}

function readSandbox(file: YamlFile, sandbox: SandboxSetting | undefined, folder: string): SandboxSetting {
  if (typeof sandbox !== "object") return sandbox ?? true;
  try {
    return { wrapper: sandbox.wrapper.with(0, findWrapper(sandbox.wrapper[0] ?? "", folder)) };
  } catch (error) {
    throw file.problem(["sandbox", "wrapper"], messageOf(error));
  }
}

/** Reads a match file and checks all that can be checked with nothing started. Errors name the file, line and key. */
export async function loadMatchFile(
  match: string | MatchDescription,
  overrides: MatchFileOverrides = {},
  bundled?: GameSource,
): Promise<MatchFile> {
  const path = typeof match === "string" ? match : "match";
  const file = new YamlFile(path, typeof match === "string" ? undefined : JSON.stringify(match, null, 1));
  const written = file.read(matchFileSchema);
  const folder = dirname(resolve(path));
  const source = await at(file, ["game"], () => findGame(written.game, folder, bundled));
  const game = await loadGame(source);
  const givenOptions = callGame(game, "options", () => file.read(game.options, ["options"]));
  const options = await at(file, ["options"], () => loadOptionFiles(game, givenOptions, folder));
  const sandbox = overrides.sandbox ?? readSandbox(file, written.sandbox, folder);
  const settings = resolveSettings(game.defaults, { ...written, sandbox });
  const bots = await readBots(file, written.bots, { game, folder, settings });
  const seed = overrides.seed ?? written.seed ?? freshSeed();
  if (!written.tournament) {
    const advice = bots.length > game.players.max ? " List fewer, or add a `tournament:` section." : "";
    await at(file, ["bots"], () =>
      checkSeats(game, bots.length, `but the match has ${plural(bots.length, "bot")}.${advice}`),
    );
    await at(file, ["options"], () => new GameRun(game, options, bots.length, seed));
  }
  const logs = overrides.logs === undefined ? resolve(folder, written.logs) : resolve(overrides.logs);
  return {
    path: resolve(path),
    game: source,
    options,
    bots,
    seed,
    settings,
    hidden: hiddenPaths({ file: typeof match === "string" ? resolve(path) : undefined, logs, bots, games: [source] }),
    skipped: [],
    logs,
    tournament: written.tournament,
    problem: (keyPath, message) => file.problem(keyPath, message),
  };
}
