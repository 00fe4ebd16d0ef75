import { join } from "node:path";
import { takeLock } from "../base/database.ts";
import { InputError } from "../base/errors.ts";
import { skyVersion } from "../base/package.ts";
import { plural } from "../base/text.ts";
import { loadGame } from "../match/games/game-source.ts";
import { loadProtocol } from "../match/games/protocols.ts";
import type { SprtState } from "../ratings/types.ts";
import { overbookingWarning } from "../runner/cores.ts";
import { withRunner } from "../runner/open-runner.ts";
import type { Runner, RunnerOptions } from "../runner/runner.ts";
import { Coordinator } from "./coordinator.ts";
import { describeTournament, summarize } from "./describe.ts";
import { type Extension, extendTournament } from "./extension/extend.ts";
import { LOCK_FILE, readPlan, type Tournament } from "./folder.ts";
import { withHints } from "./hints.ts";
import { Ledger } from "./ledger.ts";
import { openOpenings } from "./openings.ts";
import type { Standing, TournamentReport, TournamentSummary } from "./report-types.ts";
import { tabulate } from "./standings.ts";
import { checkSetUp, createTournament, type TournamentSetUp } from "./start.ts";
import { ResultStore } from "./store.ts";

/** A live view of a tournament that is being played. */
export interface Progress {
  readonly folder: string;
  /** Matches that are over, failed ones too. */
  readonly done: number;
  readonly scheduled: number;
  readonly sprt: SprtState | null;
  /** Without error margins, which are slow to compute in a large pool. */
  standings(): Standing[];
}

export interface ResumeOptions extends RunnerOptions {
  /** A runner to play the matches, instead of `jobs` or `queue`. It is not closed afterwards. */
  runner?: Runner;
  /** Stops play; the promise rejects with the reason, and the folder can be resumed. */
  signal?: AbortSignal;
  /**
   * Lets a round of a Swiss or a knockout end without the matches that fail because of the machine, instead of
   * stopping.
   */
  skipLost?: boolean | undefined;
  /** Called before the first match and after each result. */
  onProgress?(progress: Progress): void;
}

export interface TournamentOptions extends ResumeOptions {
  /** A new or empty folder, instead of one under `logs`. */
  folder?: string;
}

function progressOf(folder: string, ledger: Ledger): Progress {
  return {
    folder,
    get done() {
      return ledger.done;
    },
    get scheduled() {
      return ledger.scheduled;
    },
    get sprt() {
      return ledger.test?.state ?? null;
    },
    standings: () => tabulate(ledger, false).standings,
  };
}

function warn({ settings, rules, sky }: Tournament, runner: Runner, options: ResumeOptions): void {
  const isLocal = !options.runner && options.queue === undefined;
  const overbooked = isLocal && overbookingWarning(runner.slots, settings.clock, rules.seats);
  if (overbooked) options.onNotice?.(overbooked);
  if (sky !== skyVersion())
    options.onNotice?.(`Sky ${sky} started this tournament, and Sky ${skyVersion()} is resuming it.`);
}

async function playOut(
  folder: string,
  runner: Runner,
  options: ResumeOptions,
  extension: Extension = {},
): Promise<TournamentReport> {
  const unlock = takeLock(join(folder, LOCK_FILE));
  if (!unlock) throw new InputError(`Another process is playing the tournament in ${folder}.`);
  let store: ResultStore | undefined;
  try {
    await extendTournament(folder, extension, options.queue !== undefined, options.onNotice);
    const tournament = readPlan(folder);
    const ledger = await Ledger.create(tournament);
    const openings = await openOpenings(tournament);
    const progress = progressOf(folder, ledger);
    store = new ResultStore(folder);
    const coordinator = new Coordinator(tournament, ledger, store, openings, options.skipLost ?? false);
    const game = await loadGame(tournament.game);
    const protocols = await Promise.all(tournament.bots.map(({ protocol }) => loadProtocol(game, protocol)));
    if (!options.runner && protocols.some((one) => one.pace === "lockstep" && one.reusable))
      coordinator.onAdvice = options.onNotice;
    options.onProgress?.(progress);
    if (extension.games !== undefined && ledger.test?.verdict) {
      options.onNotice?.(
        `The sequential test reached its verdict after ${plural(ledger.done, "match", "matches")}, so --games adds no more. ` +
          "For a more exact estimate, play a tournament with a fixed number of games and no sequential test.",
      );
    }
    if (!ledger.complete) warn(tournament, runner, options);
    await coordinator.run(runner, options.signal, () => options.onProgress?.(progress));
    return await withHints(describeTournament(tournament, ledger, false), tournament);
  } finally {
    store?.settle();
    store?.close();
    unlock();
  }
}

export async function runForReport(setUp: TournamentSetUp, options: TournamentOptions): Promise<TournamentReport> {
  const rules = await checkSetUp(setUp);
  const play = (runner: Runner): Promise<TournamentReport> =>
    playOut(createTournament(setUp, rules, options.folder), runner, options);
  return withRunner(options, play, rules.games);
}

export async function resumeForReport(given: string, options: ResumeOptions & Extension): Promise<TournamentReport> {
  const { folder } = readPlan(given);
  return withRunner(options, (runner) => playOut(folder, runner, options, options));
}

/** Plays a whole tournament. Matches that Sky or the game failed to finish are in the result's `failed`. */
export async function runTournament(
  setUp: TournamentSetUp,
  options: TournamentOptions = {},
): Promise<TournamentSummary> {
  return summarize(await runForReport(setUp, options));
}

/** Plays what is left of the tournament in `folder`, and the matches that ran out of tries. */
export async function resumeTournament(
  folder: string,
  options: ResumeOptions & Extension = {},
): Promise<TournamentSummary> {
  return summarize(await resumeForReport(folder, options));
}
