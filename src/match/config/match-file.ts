import { dirname, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { GameError, type InputError, messageOf } from "../../base/errors.ts";
import { plural } from "../../base/text.ts";
import { readTextFile } from "../../base/text-file.ts";
import { type KeyPath, YamlFile } from "../../base/yaml-file.ts";
import type { Game } from "../../game/game.ts";
import { callGame, GameRun, parseOptions } from "../../game/game-run.ts";
import { freshSeed, type Seed } from "../../game/random.ts";
import { checkSeats, readyOptions } from "../../game/set-up.ts";
import { resolveSettings, type SandboxSetting } from "../../game/settings.ts";
import { findWrapper } from "../../sandbox/launch/wrapper.ts";
import { findGame, loadGame } from "../games/game-source.ts";
import type { GameSource, MatchPlan } from "../plan.ts";
import { hiddenPaths } from "./hidden-paths.ts";
import { type BotEntry, type MatchDescription, matchFileSchema, type TournamentSection } from "./match-schema.ts";
import { type Openings, readOpenings } from "./openings.ts";
import { type Entrants, placesOf, readBots, skippedNote } from "./read-bots.ts";
import { settleTimeOdds } from "./time-odds.ts";
import type { TuneSection } from "./tune-schema.ts";
import { refuseCollectedGame } from "./untrusted-game.ts";

/** A match file that has been checked. For a tournament, `bots` are all the entrants. */
export interface MatchFile extends MatchPlan, Entrants {
  /** Absolute. */
  path: string;
  /** The absolute folder in which results are saved. */
  logs: string;
  tournament: Omit<TournamentSection, "openings"> | undefined;
  /** `entry` is the bot as it was written. */
  tune?: (TuneSection & { entry: BotEntry | undefined }) | undefined;
  /** The settings of the tournament or the tuning run. */
  openings?: Openings | undefined;
  /** An error about one of its keys, with the file and the line. */
  problem(keyPath: KeyPath, message: string): InputError;
}

/** Overrides for the file's keys. `logs` is relative to the current folder. */
export interface MatchFileOverrides {
  seed?: Seed;
  logs?: string;
  sandbox?: boolean;
}

interface LoadContext {
  /** The game's module, if it has been bundled already. */
  bundled?: GameSource;
  /** The bots may play on other machines, so this one need not have their runtimes. */
  elsewhere?: boolean;
  /** They will be sent to workers. */
  queued?: boolean;
  /** The keys come from the arguments of `sky play`, so errors have no line number. */
  fromFlags?: boolean;
}

/** Options as a replay will store them, with the files that they name, from `folder`, read in. */
export function loadOptionFiles(game: Game, options: unknown, folder: string): unknown {
  if (!isDeepStrictEqual(parseOptions(game, options), options)) {
    throw new GameError(`The options schema of ${game.name} must accept its own output and return it unchanged.`);
  }
  return readyOptions(game, options, (path) => readTextFile(resolve(folder, path.replaceAll("\\", "/"))).text);
}

function readSandbox(file: YamlFile, sandbox: SandboxSetting | undefined, folder: string): SandboxSetting {
  if (typeof sandbox !== "object") return sandbox ?? true;
  try {
    return { wrapper: sandbox.wrapper.with(0, findWrapper(sandbox.wrapper[0] ?? "", folder)) };
  } catch (error) {
    throw file.problem(["sandbox", "wrapper"], messageOf(error));
  }
}

/** YAML reads `007` as 7. A seed is kept exactly as written, as it is after `--seed`. */
function seedAsWritten(file: YamlFile, seed: Seed | undefined): Seed | undefined {
  const text = typeof seed === "number" ? file.read(z.string(), ["seed"]) : seed;
  return text === String(seed) ? seed : text;
}

/** Reads a match file and checks all that can be checked with nothing started. Errors name the file, line and key. */
export async function loadMatchFile(
  match: string | MatchDescription,
  overrides: MatchFileOverrides = {},
  { bundled, queued = false, elsewhere = queued, fromFlags = false }: LoadContext = {},
): Promise<MatchFile> {
  const path = typeof match === "string" ? match : "match";
  const file = new YamlFile(
    fromFlags ? "" : path,
    typeof match === "string" ? undefined : JSON.stringify(match, null, 1),
  );
  const written = file.read(matchFileSchema);
  if (written.tune && written.tournament)
    throw file.problem(["tune"], "a file can have `tune:` or `tournament:`, not both.");
  const folder = dirname(resolve(path));
  const words = (written.bots ?? []).map((entry) => (typeof entry === "string" ? entry : (entry.path ?? "")));
  await file.at(["game"], () => refuseCollectedGame(written.game, folder, words));
  const source = await file.at(["game"], () => findGame(written.game, folder, bundled));
  const game = await loadGame(source);
  const givenOptions = callGame(game, "options", () => file.read(game.options, ["options"]));
  const options = await file.at(["options"], () => loadOptionFiles(game, givenOptions, folder));
  const sandbox = overrides.sandbox ?? readSandbox(file, written.sandbox, folder);
  const settings = resolveSettings(game.defaults, { ...written, sandbox });
  if (written.reuse ?? game.defaults?.reuse) settings.reuse = true;
  const logs = overrides.logs === undefined ? resolve(folder, written.logs) : resolve(overrides.logs);
  const layout = { file: typeof match === "string" ? resolve(path) : undefined, logs, games: [source] };
  const hidden = hiddenPaths({ ...layout, bots: [] });
  const copied = (written.tournament ?? written.tune) !== undefined;
  const entrants = await readBots(file, written.bots, folder, { game, settings, hidden, copied, elsewhere, queued });
  const { bots, skipped } = entrants;
  settleTimeOdds(file, written.timeouts, settings, bots);
  const problem: MatchFile["problem"] = (keyPath, message) =>
    file.problem(keyPath, message + (/^bots|seats$/.test(keyPath.join()) ? skippedNote(skipped) : ""));
  const seed = overrides.seed ?? seedAsWritten(file, written.seed) ?? freshSeed();
  if (!copied) {
    const remedy = fromFlags ? "--games for a round robin" : "a `tournament:` section";
    const advice = bots.length > game.players.max ? ` List fewer, or add ${remedy}.` : "";
    await file.at(["bots"], () =>
      checkSeats(game, bots.length, `but the match has ${plural(bots.length, "bot")}.${advice}${skippedNote(skipped)}`),
    );
    // A referee judges its options when the match starts it.
    if (!game.refereeProgram) await file.at(["options"], () => new GameRun(game, options, bots.length, seed));
  }
  const { openings = written.tune?.openings, ...section } = written.tournament ?? {};
  const load = (given: unknown): unknown => loadOptionFiles(game, given, folder);
  return {
    path: resolve(path),
    game: source,
    options,
    ...entrants,
    seed,
    settings,
    hidden: hiddenPaths({ ...layout, bots: placesOf(entrants) }),
    logs,
    tournament: written.tournament && (section as TournamentSection),
    tune: written.tune && { ...written.tune, entry: written.bots?.[0] },
    openings: openings
      ? await readOpenings(file, [written.tune ? "tune" : "tournament", "openings"], openings, {
          game,
          isBuiltIn: source.kind === "built-in",
          folder,
          given: givenOptions,
          loaded: options,
          load,
        })
      : undefined,
    problem,
  };
}
