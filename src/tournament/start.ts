import { InputError } from "../base/errors.ts";
import { skyVersion } from "../base/package.ts";
import type { KeyPath } from "../base/yaml-file.ts";
import { distinctNames } from "../bot/find/names.ts";
import type { BotSpec } from "../bot/spec.ts";
import type { Game } from "../game/game.ts";
import { GameRun, parseOptions } from "../game/game-run.ts";
import type { MatchFile } from "../match/config/match-file.ts";
import { loadGame } from "../match/games/game-source.ts";
import { createWholeFolder } from "../match/output/whole-folder.ts";
import type { MatchPlan } from "../match/plan.ts";
import { writePlan } from "./folder.ts";
import { isComparison } from "./formats/comparison.ts";
import { storeOpenings } from "./openings.ts";
import { type Rules, resolveRules } from "./rules.ts";
import { snapshotBots, snapshotGame } from "./snapshot.ts";

/** A loaded match file, or the same made by a program. `bots` are all the entrants. */
export interface TournamentSetUp extends MatchPlan {
  /** The folder in which the tournament gets a folder of its own. */
  logs: string;
  tournament?: Partial<Rules> | undefined;
  skipped?: MatchFile["skipped"];
  warnings?: MatchFile["warnings"];
  openings?: MatchFile["openings"];
  problem?: MatchFile["problem"];
}

/** Only starting a game shows whether its options, or those of each listed opening, suit the seats. */
export function tryStarts(
  setUp: Pick<TournamentSetUp, "game" | "options" | "openings" | "seed">,
  game: Game,
  seats: number,
  section: string,
  refuse: MatchFile["problem"],
): void {
  // A referee judges its options when the first match starts it.
  if (game.refereeProgram) return;
  function tryOptions(options: unknown, key: KeyPath): void {
    try {
      new GameRun(game, parseOptions(game, options), seats, setUp.seed);
    } catch (error) {
      throw error instanceof InputError ? refuse(key, error.message) : error;
    }
  }
  const listed = setUp.openings && "list" in setUp.openings ? setUp.openings.list : [];
  for (const [index, options] of listed.entries()) tryOptions(options, [section, "openings", index]);
  // A user's game might hang, so it is left to workers.
  if (setUp.game.kind === "built-in" && listed.length === 0) tryOptions(setUp.options, ["options"]);
}

/** Refuses a tournament that cannot be played. */
export async function checkSetUp(setUp: TournamentSetUp): Promise<Rules> {
  const refuse = (key: KeyPath, message: string): InputError =>
    setUp.problem?.(key, message) ?? new InputError(`${key.join(".")}: ${message}`);
  const names = new Set<string>();
  for (const { name } of setUp.bots) {
    if (names.has(name)) throw refuse(["bots"], `Two bots are named ${name}.`);
    names.add(name);
  }
  const game = await loadGame(setUp.game);
  const rules = resolveRules(setUp.tournament ?? {}, setUp.bots.length, game, refuse, setUp.openings?.count);
  tryStarts(setUp, game, rules.seats, "tournament", refuse);
  return rules;
}

/**
 * A comparison with too few bots fills its other seats with copies of the remaining bots or, if there are none, of the
 * second bot.
 */
function withStandIns(bots: BotSpec[], rules: Rules): BotSpec[] {
  if (!isComparison(rules)) return bots;
  const others = bots.slice(bots.length > 2 ? 2 : 1);
  const missing = Math.max(0, rules.seats + 1 - bots.length);
  const all = [...bots, ...Array.from({ length: missing }, (_, index) => others[index % others.length] as BotSpec)];
  const names = distinctNames(all.map(({ name }) => name));
  return all.map((bot, index) => ({ ...bot, name: names[index] as string }));
}

/** Makes the tournament's folder, with a copy of each bot. */
export function createTournament(setUp: TournamentSetUp, rules: Rules, chosen: string | undefined): string {
  const { options, seed, settings, hidden = [], skipped, warnings } = setUp;
  return createWholeFolder({ logs: setUp.logs, label: `${setUp.game.name}-tournament`, chosen }, (draft, around) => {
    const bots = snapshotBots(withStandIns(setUp.bots, rules), draft, [...hidden, ...around]);
    const game = snapshotGame(setUp.game, draft, [...hidden, ...around]);
    const openings = setUp.openings && storeOpenings(setUp.openings, draft);
    const [sky, started] = [skyVersion(), new Date().toISOString()];
    writePlan(draft, { sky, started, seed, rules, bots, skipped, warnings, settings, hidden, options, openings, game });
  });
}
