import { setMaxListeners } from "node:events";
import { existsSync, opendirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { GameError } from "../base/errors.ts";
import type { BotSpec } from "../bot/spec.ts";
import { MatchLost, type Runner } from "../runner/runner.ts";
import { MATCHES_FOLDER, matchFolder, type Tournament } from "./folder.ts";
import type { Ledger } from "./ledger.ts";
import { type Fixture, failedResult, type MatchResult, playedResult } from "./result.ts";
import type { ResultStore } from "./store.ts";

/** How far play may run ahead of a slow match. Results wait in memory for it, so this bounds them. */
const WINDOW: number = 10_000;
/** A tournament whose first matches all fail is stopped after so many. */
const HOPELESS_FAILURES: number = 10;
/** How often to look whether a queue has gained workers. */
const RECHECK_MS: number = 200;

/** Hands out the schedule's matches, stores results as they come, and gives them to the ledger in order. */
export class Coordinator {
  readonly #tournament: Tournament;
  readonly #ledger: Ledger;
  readonly #store: ResultStore;
  readonly #hidden: string[];
  /** Stored, but not yet taken by the ledger. */
  readonly #ahead: Map<number, MatchResult> = new Map();
  readonly #inFlight: Set<Promise<void>> = new Set();
  #next: number = 1;

  /** Takes in what is stored, and clears away what an interrupted run left half done. */
  constructor(tournament: Tournament, ledger: Ledger, store: ResultStore) {
    this.#tournament = tournament;
    this.#ledger = ledger;
    this.#store = store;
    this.#hidden = [...(tournament.hidden ?? []), tournament.folder];
    for (const result of store.after(0)) this.#accept(result);
    this.#next = ledger.taken + 1;
    this.#sweep();
  }

  /** Plays until the tournament is complete. However it ends, no match is still being played. */
  async run(runner: Runner, signal: AbortSignal | undefined, onResult: () => void): Promise<void> {
    signal?.throwIfAborted();
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    const stopped = new Promise((resolve) => stop.signal.addEventListener("abort", resolve));
    const finished = new Error("The tournament is complete.");
    const fail = (error: unknown): void => stop.abort(error);
    const interrupt = (): void => fail(signal?.reason);

    const dispatch = (): void => {
      if (this.#ledger.complete) stop.abort(finished);
      // Twice the slots, so that every worker's next match is ready for it.
      while (!stop.signal.aborted && this.#inFlight.size < 2 * runner.slots) {
        const fixture = this.#nextFixture();
        if (!fixture) return;
        const done: Promise<void> = this.#play(runner, fixture, stop.signal)
          .then((result) => {
            this.#inFlight.delete(done);
            if (stop.signal.aborted) return;
            this.#record(result);
            onResult();
            dispatch();
          })
          .catch(fail);
        this.#inFlight.add(done);
      }
    };

    signal?.addEventListener("abort", interrupt);
    const timer = setInterval(dispatch, RECHECK_MS);
    dispatch();
    await stopped;
    clearInterval(timer);
    signal?.removeEventListener("abort", interrupt);
    await Promise.all(this.#inFlight);
    if (stop.signal.reason !== finished) throw stop.signal.reason;
    if (this.#next > this.#ledger.taken + 1 || this.#ahead.size > 0) this.#sweep();
  }

  #nextFixture(): Fixture | undefined {
    this.#next = Math.max(this.#next, this.#ledger.taken + 1);
    while (this.#ahead.has(this.#next)) this.#next++;
    const fixture = this.#next <= this.#ledger.taken + WINDOW ? this.#ledger.schedule.fixture(this.#next) : undefined;
    if (fixture) this.#next++;
    return fixture;
  }

  async #play(runner: Runner, fixture: Fixture, signal: AbortSignal): Promise<MatchResult> {
    const { game, options, settings, rules } = this.#tournament;
    const bots = fixture.bots.map((bot) => this.#tournament.bots[bot] as BotSpec);
    const plan = { game, options, settings, bots, seed: fixture.seed, hidden: this.#hidden };
    const folder = rules.keep === "none" ? null : matchFolder(this.#tournament.folder, fixture.match);
    const keep = rules.keep === "faults" ? "faults" : "all";
    try {
      return playedResult(fixture, await runner.play({ plan, folder, keep, hangAfter: rules["hang-after"] }, signal));
    } catch (error) {
      if (!(error instanceof GameError || error instanceof MatchLost)) throw error;
      return failedResult(fixture, error.message, folder !== null && existsSync(folder));
    }
  }

  #record(result: MatchResult): void {
    this.#store.add(result);
    this.#accept(result);
    const { taken, failures, complete } = this.#ledger;
    if (complete || failures.count < HOPELESS_FAILURES || failures.count < taken) return;
    throw new GameError(`None of the first ${taken} matches could be finished. ${failures.examples[0]?.error}`);
  }

  #accept(result: MatchResult): void {
    this.#ahead.set(result.match, result);
    while (!this.#ledger.complete) {
      const due = this.#ahead.get(this.#ledger.taken + 1);
      if (!due) return;
      this.#ahead.delete(due.match);
      this.#ledger.take(due);
    }
  }

  /** Removes the folders of matches that have no result, and results that came after a test's verdict. */
  #sweep(): void {
    const { taken, complete } = this.#ledger;
    if (complete) {
      this.#store.removeAfter(taken);
      this.#ahead.clear();
    }
    const matches = join(this.#tournament.folder, MATCHES_FOLDER);
    if (!existsSync(matches)) return;
    const listing = opendirSync(matches);
    try {
      for (let entry = listing.readSync(); entry; entry = listing.readSync()) {
        const match = Number(entry.name);
        if (match > taken && !this.#ahead.has(match))
          rmSync(join(matches, entry.name), { recursive: true, force: true });
      }
    } finally {
      listing.closeSync();
    }
  }
}
