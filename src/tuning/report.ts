import { existsSync } from "node:fs";
import { join } from "node:path";
import { isLocked } from "../base/database.ts";
import { LOCK_FILE, matchFolder } from "../tournament/folder.ts";
import { ResultStore } from "../tournament/store.ts";
import { readTunePlan, TEST_FILE, TUNE_DATABASE, type Tune } from "./folder.ts";
import { TuneLedger } from "./ledger.ts";
import type { TuneReport, TuneSummary } from "./report-types.ts";
import { type Parameter, playable } from "./spsa.ts";
import { tuneWarnings } from "./warnings.ts";

/** A hundredth of a step is far less than a tuning run can tell apart. */
function rounded(value: number, parameter: Parameter): number {
  const decimals = Math.min(100, Math.max(0, Math.ceil(2 - Math.log10(parameter.step))));
  return playable(
    parameter.integer || value === parameter.start ? value : Number(value.toFixed(decimals)),
    parameter,
    0.5,
  );
}

/** Values by name, as a bot should receive them. */
export const paramsOf = (parameters: readonly Parameter[], values: readonly number[]): Record<string, number> =>
  Object.fromEntries(parameters.map((each, index) => [each.name, rounded(values[index] as number, each)]));

function describeFaults(folder: string, { faults: { example, ...counts } }: TuneLedger): TuneSummary["faults"] {
  if (!example) return { ...counts, example: null };
  const { result, seat, params } = example;
  const kept = result.kept ? matchFolder(folder, result.match) : null;
  return { ...counts, example: { match: result.match, folder: kept, why: seat.why ?? "", params } };
}

export function describeTune(tune: Tune, ledger: TuneLedger, running: boolean): TuneSummary {
  const { folder, rules, entry } = tune;
  const { complete, matches, failures, trajectory } = ledger;
  const params = paramsOf(rules.parameters, trajectory.values);
  const test = join(folder, TEST_FILE);
  return {
    format: 1,
    game: tune.game.name,
    bot: tune.bot.name,
    seed: tune.seed,
    folder,
    started: tune.started,
    complete,
    running: running && !complete,
    matches,
    scheduled: 2 * rules.pairs,
    params,
    parameters: rules.parameters.map((parameter, index) => ({
      ...parameter,
      value: trajectory.values[index] as number,
    })),
    entry: { ...entry, params: { ...entry.params, ...params } },
    test: complete && existsSync(test) ? test : null,
    faults: describeFaults(folder, ledger),
    failed: { count: failures.count, error: failures.example?.error ?? null },
    warnings: tuneWarnings(tune, ledger),
  };
}

/** Reads a tuning run, finished or running, without changing it. Each call reads only the new results. */
export class TuneReader {
  readonly #tune: Tune;
  readonly #ledger: TuneLedger;

  constructor(folder: string) {
    this.#tune = readTunePlan(folder);
    this.#ledger = new TuneLedger(this.#tune.rules, this.#tune.seed);
  }

  summary(): TuneSummary {
    // Asked first, so that a tuning run that ends meanwhile is not shown as interrupted.
    const lock = join(this.#tune.folder, LOCK_FILE);
    const locked = existsSync(lock) && isLocked(lock);
    const store = ResultStore.read(this.#tune.folder, TUNE_DATABASE);
    try {
      for (const result of store?.after(this.#ledger.matches) ?? []) this.#ledger.add(result);
    } finally {
      store?.close();
    }
    return describeTune(this.#tune, this.#ledger, locked);
  }

  report(): TuneReport {
    const summary = this.summary();
    return {
      ...summary,
      path: this.#ledger.trajectory.path.map(({ pairs, values }) => ({ matches: 2 * pairs, values })),
    };
  }
}
