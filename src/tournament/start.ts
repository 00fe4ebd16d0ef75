import { mkdirSync, readdirSync, renameSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { syncNames, syncTree } from "../base/disk/sync.ts";
import { WorkFolder } from "../base/disk/work-folder.ts";
import { codeOf, InputError } from "../base/errors.ts";
import { skyVersion } from "../base/package.ts";
import type { KeyPath } from "../base/yaml-file.ts";
import { GameRun, parseOptions } from "../game/game-run.ts";
import type { MatchFile } from "../match/config/match-file.ts";
import { loadGame } from "../match/games/game-source.ts";
import { createRunFolder } from "../match/output/run-folder.ts";
import type { MatchPlan } from "../match/plan.ts";
import { writePlan } from "./folder.ts";
import { storeOpenings } from "./openings.ts";
import { type Rules, resolveRules } from "./rules.ts";
import { snapshotBots } from "./snapshot.ts";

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
  function tryOptions(options: unknown, key: KeyPath): void {
    try {
      new GameRun(game, parseOptions(game, options), rules.seats, setUp.seed);
    } catch (error) {
      throw error instanceof InputError ? refuse(key, error.message) : error;
    }
  }
  const listed = setUp.openings && "list" in setUp.openings ? setUp.openings.list : [];
  for (const [index, options] of listed.entries()) tryOptions(options, ["tournament", "openings", index]);
  // Only starting a game shows whether its options suit the seats. A user's game might hang, so it is left to workers.
  if (setUp.game.kind === "built-in" && listed.length === 0) tryOptions(setUp.options, ["options"]);
  return rules;
}

function requireEmpty(folder: string): void {
  try {
    if (readdirSync(folder).length > 0)
      throw new InputError(`${folder} is not empty. A tournament needs a new folder.`);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

/** Makes the tournament's folder. It gets its name only once it is whole and on disk, so any that is there can be resumed. */
export function createTournament(setUp: TournamentSetUp, rules: Rules, chosen: string | undefined): string {
  const { game, options, seed, settings, hidden = [], skipped, warnings } = setUp;
  if (chosen !== undefined) requireEmpty(chosen);
  const parent = resolve(chosen === undefined ? setUp.logs : dirname(chosen));
  const firstNew = mkdirSync(parent, { recursive: true });
  const staging = new WorkFolder(parent, ".starting-");
  try {
    const draft = join(staging.path, "tournament");
    const bots = snapshotBots(setUp.bots, draft, [...hidden, parent, staging.path]);
    const openings = setUp.openings && storeOpenings(setUp.openings, draft);
    const started = new Date().toISOString();
    writePlan(draft, {
      sky: skyVersion(),
      started,
      seed,
      rules,
      bots,
      skipped,
      warnings,
      settings,
      hidden,
      options,
      openings,
      game,
    });
    syncTree(draft);
    const folder = resolve(chosen ?? createRunFolder(parent, `${game.name}-tournament`));
    renameSync(draft, folder);
    syncNames(folder, firstNew);
    return folder;
  } finally {
    staging.remove();
  }
}
