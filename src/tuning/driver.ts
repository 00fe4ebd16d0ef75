import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { GameError, MachineError } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";
import { storePlan } from "../match/output/stored-plan.ts";
import { causeOf, MatchLost, type Runner } from "../runner/runner.ts";
import { matchFolder } from "../tournament/folder.ts";
import type { OpeningOptions } from "../tournament/openings.ts";
import { failedResult, type MatchResult, playedResult } from "../tournament/result.ts";
import type { ResultStore } from "../tournament/store.ts";
import type { Tune } from "./folder.ts";
import type { TuneLedger } from "./ledger.ts";
import { fixtureOf, sideNames } from "./pairs.ts";

/** A tuning run whose first pairs all fail is stopped after this many. */
const HOPELESS_PAIRS: number = 10;
/** How often to check whether a queue has gained workers. */
const RECHECK_MS: number = 200;

/** The bot or the game failed in every pair, so there is no point in continuing. */
export class NothingToTune extends GameError {}

/** Hands out a tuning run's matches as far ahead as their values are known, and stores the results. */
export class Driver {
  readonly #tune: Tune;
  readonly #ledger: TuneLedger;
  readonly #store: ResultStore;
  readonly #openings: OpeningOptions;
  readonly #hidden: string[];
  #next: number = 1;

  constructor(tune: Tune, ledger: TuneLedger, store: ResultStore, openings: OpeningOptions) {
    this.#openings = openings;
    this.#tune = tune;
    this.#ledger = ledger;
    this.#store = store;
    this.#hidden = [...(tune.hidden ?? []), tune.folder];
  }

  /** Plays until the tuning run is complete. However it ends, no match is still being played. */
  async run(runner: Runner, signal: AbortSignal | undefined, onResult: () => void): Promise<void> {
    const stop = new AbortController();
    const either = signal ? AbortSignal.any([signal, stop.signal]) : stop.signal;
    setMaxListeners(0, either);
    const inFlight = new Set<Promise<void>>();
    let wake = (): void => {};
    const timer = setInterval(() => wake(), RECHECK_MS);
    const start = (match: number): void => {
      const done: Promise<void> = this.#play(runner, match, either)
        .then((result) => {
          if (either.aborted) return;
          this.#store.add(result);
          this.#ledger.add(result);
          onResult();
        })
        .catch((error: unknown) => stop.abort(error))
        .finally(() => {
          inFlight.delete(done);
          wake();
        });
      inFlight.add(done);
    };
    try {
      for (;;) {
        either.throwIfAborted();
        this.#stopIfHopeless();
        if (this.#ledger.complete) return;
        // Twice the slots, so that every worker's next match is ready for it.
        for (; inFlight.size < 2 * runner.slots && this.#next <= 2 * this.#ledger.trajectory.lastKnown; this.#next++) {
          if (!this.#ledger.has(this.#next)) start(this.#next);
        }
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    } finally {
      clearInterval(timer);
      stop.abort();
      await Promise.all(inFlight);
    }
  }

  async #play(runner: Runner, match: number, signal: AbortSignal): Promise<MatchResult> {
    const { game, settings, rules, bot, seed } = this.#tune;
    const fixture = fixtureOf(match, rules.seats, seed);
    const options = this.#openings(fixture.round - 1);
    const sides = this.#ledger.trajectory.sides(fixture.round);
    const bots = fixture.bots.map((side) => ({
      ...bot,
      name: sideNames(bot.name)[side] as string,
      params: { ...bot.params, ...sides[side] },
    }));
    const plan = { game, options, settings, bots, seed: fixture.seed, hidden: this.#hidden };
    const folder = rules.keep === "none" ? null : matchFolder(this.#tune.folder, match);
    const keep = rules.keep === "faults" ? "faults" : "all";
    try {
      const summary = await runner.play({ plan, folder, keep, hangAfter: rules["hang-after"] }, signal);
      // Without this, `sky rerun` could not tell which values this match had.
      if (folder !== null && summary.folder !== null) storePlan(folder, plan);
      return playedResult(fixture, summary);
    } catch (error) {
      if (!(error instanceof GameError || error instanceof MatchLost)) throw error;
      // Every later pair depends on this one, so continuing without it would let the machine choose the values.
      if (error instanceof MatchLost && causeOf(error.message) !== "hang") {
        throw new MachineError(
          `The tuning run cannot continue, because match ${match} failed through a problem with the machine. ${error.message}`,
        );
      }
      return failedResult(fixture, error.message, folder !== null && existsSync(folder));
    }
  }

  #stopIfHopeless(): void {
    const { trajectory, spoiled, complete, matches, faults, failures } = this.#ledger;
    if (spoiled < trajectory.taken || (trajectory.taken < HOPELESS_PAIRS && !complete)) return;
    const { example } = faults;
    if (failures.example || !example) {
      throw new NothingToTune(
        `No pair among the first ${matches} matches could be finished. ${failures.example?.error}`,
      );
    }
    const place = example.result.kept ? `\nSee ${matchFolder(this.#tune.folder, example.result.match)}` : "";
    throw new NothingToTune(
      `${excerpt(this.#tune.bot.name)} was disqualified on both sides in every pair of the first ${matches} matches, ` +
        `so there is nothing to tune.\nWith ${excerpt(JSON.stringify(example.params), 300)}: ${example.seat.why}${place}`,
    );
  }
}
