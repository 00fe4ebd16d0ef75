import { join } from "node:path";
import { takeLock } from "../base/database.ts";
import { InputError } from "../base/errors.ts";
import { skyVersion } from "../base/package.ts";
import type { BotSpec } from "../bot/spec.ts";
import type { MatchFile } from "../match/config/match-file.ts";
import { loadGame } from "../match/games/game-source.ts";
import { createWholeFolder } from "../match/output/whole-folder.ts";
import { overbookingWarning } from "../runner/cores.ts";
import { withRunner } from "../runner/open-runner.ts";
import type { Runner, RunnerOptions } from "../runner/runner.ts";
import { LOCK_FILE } from "../tournament/folder.ts";
import { openOpenings, storeOpenings } from "../tournament/openings.ts";
import { snapshotBots, snapshotGame } from "../tournament/snapshot.ts";
import { tryStarts } from "../tournament/start.ts";
import { ResultStore } from "../tournament/store.ts";
import { Driver } from "./driver.ts";
import { readTunePlan, TUNE_DATABASE, type Tune, writeTunePlan } from "./folder.ts";
import { TuneLedger } from "./ledger.ts";
import { describeTune, paramsOf } from "./report.ts";
import type { TuneSummary } from "./report-types.ts";
import { resolveTune, type TuneRules } from "./rules.ts";
import { writeTestFile } from "./test-file.ts";
import { ignoredParams, missingPlaceholders } from "./warnings.ts";

/** A live view of a tuning run that is being played. */
export interface TuneProgress {
  readonly folder: string;
  /** Matches. */
  readonly done: number;
  readonly scheduled: number;
  /** The values so far. */
  readonly params: Record<string, number>;
  summary(): TuneSummary;
}

export interface TuneOptions extends RunnerOptions {
  /** Stops play; the promise rejects with the reason, and the folder can be resumed. */
  signal?: AbortSignal;
  /** Called before the first match and after each result. */
  onProgress?(progress: TuneProgress): void;
}

function progressOf(tune: Tune, ledger: TuneLedger): TuneProgress {
  return {
    folder: tune.folder,
    get done() {
      return ledger.matches;
    },
    scheduled: 2 * tune.rules.pairs,
    get params() {
      return paramsOf(tune.rules.parameters, ledger.trajectory.values);
    },
    summary: () => describeTune(tune, ledger, true),
  };
}

function noticesAtStart({ settings, rules, sky }: Tune, { slots }: Runner, { queue }: TuneOptions): string[] {
  const window = 2 * rules.lag;
  const isNarrow = slots > window && rules.pairs > rules.lag;
  return [
    queue === undefined && overbookingWarning(slots, settings.clock, rules.seats),
    isNarrow &&
      `This tuning run plays at most ${window} matches at once. For ${slots}, start a new one with a larger tune.window.`,
    sky !== skyVersion() && `Sky ${sky} started this tuning run, and Sky ${skyVersion()} is resuming it.`,
  ].flatMap((text) => text || []);
}

async function playOut(tune: Tune, runner: Runner, options: TuneOptions): Promise<TuneSummary> {
  const unlock = takeLock(join(tune.folder, LOCK_FILE));
  if (!unlock) throw new InputError(`Another process is playing the tuning run in ${tune.folder}.`);
  let store: ResultStore | undefined;
  try {
    const ledger = new TuneLedger(tune.rules, tune.seed);
    store = new ResultStore(tune.folder, { file: TUNE_DATABASE });
    for (const result of store.after(0)) ledger.add(result);
    const progress = progressOf(tune, ledger);
    options.onProgress?.(progress);
    if (!ledger.complete) for (const text of noticesAtStart(tune, runner, options)) options.onNotice?.(text);
    let ignored: string | undefined;
    await new Driver(tune, ledger, store, await openOpenings(tune)).run(runner, options.signal, () => {
      options.onProgress?.(progress);
      if (ignored || ledger.complete) return;
      ignored = ignoredParams(tune, ledger);
      if (ignored) options.onNotice?.(`Warning: ${ignored}`);
    });
    writeTestFile(tune, ledger.trajectory.values);
    return describeTune(tune, ledger, false);
  } finally {
    store?.settle();
    store?.close();
    unlock();
  }
}

async function checkTune(file: MatchFile): Promise<TuneRules> {
  if (!file.tune) throw file.problem(["tune"], "this is missing: it says which values to tune.");
  const game = await loadGame(file.game);
  const rules = resolveTune(file, file.tune, game);
  tryStarts(file, game, rules.seats, "tune", file.problem);
  return rules;
}

function createTune(file: MatchFile, rules: TuneRules): string {
  const { game, options, seed, settings, hidden = [] } = file;
  const original = file.bots[0] as BotSpec;
  const written = file.tune?.entry ?? original.name;
  const entry = typeof written === "string" ? { path: written } : written;
  const warnings = [...file.warnings, ...missingPlaceholders(original, rules.parameters)];
  return createWholeFolder({ logs: file.logs, label: `${game.name}-tune` }, (draft, around) => {
    const [bot] = snapshotBots([original], draft, [...hidden, ...around]) as [BotSpec];
    const openings = file.openings && storeOpenings(file.openings, draft);
    const started = new Date().toISOString();
    const sky = skyVersion();
    writeTunePlan(draft, {
      sky,
      started,
      seed,
      rules,
      bot,
      entry,
      warnings,
      settings,
      hidden,
      options,
      openings,
      game: snapshotGame(game, draft, [...hidden, ...around]),
    });
  });
}

/** Plays the whole tuning run of a match file. */
export async function runTune(file: MatchFile, options: TuneOptions): Promise<TuneSummary> {
  const rules = await checkTune(file);
  return withRunner(options, (runner) => {
    const tune = readTunePlan(createTune(file, rules));
    for (const warning of tune.warnings) options.onNotice?.(`Warning: ${warning}`);
    return playOut(tune, runner, options);
  });
}

/** Plays what is left of the tuning run in `folder`. */
export async function resumeTune(folder: string, options: TuneOptions): Promise<TuneSummary> {
  const tune = readTunePlan(folder);
  return withRunner(options, (runner) => playOut(tune, runner, options));
}
