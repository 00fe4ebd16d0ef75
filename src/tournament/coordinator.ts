import { setMaxListeners } from "node:events";
import { existsSync, opendirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { GameError, MachineError } from "../base/errors.ts";
import type { BotSpec } from "../bot/spec.ts";
import { MOST_IDLE_BOTS } from "../bot/supervise/bot-pool.ts";
import { causeOf, MatchLost, type Runner } from "../runner/runner.ts";
import { StartUpShare } from "../runner/start-up-share.ts";
import { Backlog } from "./backlog.ts";
import { MATCHES_FOLDER, matchFolder, type Tournament } from "./folder.ts";
import type { Ledger } from "./ledger.ts";
import type { OpeningOptions } from "./openings.ts";
import { type Fixture, failedResult, type MatchResult, playedResult } from "./result.ts";
import type { ResultStore } from "./store.ts";

/** A tournament whose first matches all fail, or whose round loses match after match, is stopped after this many. */
const HOPELESS_FAILURES: number = 10;
/** How often to check whether a queue has gained workers. */
const RECHECK_MS: number = 200;

/** Hands out the schedule's matches, and decides what a failure means for the tournament. */
export class Coordinator {
  readonly #tournament: Tournament;
  readonly #ledger: Ledger;
  readonly #store: ResultStore;
  readonly #openings: OpeningOptions;
  readonly #hidden: string[];
  readonly #backlog: Backlog;
  readonly #skipLost: boolean;
  /** Matches that failed because of the machine, in a round that cannot end without them. */
  readonly #missing: MatchResult[] = [];
  readonly #inFlight: Set<Promise<void>> = new Set();
  /** Keeps each worker's next match queued. A worker that cannot keep all the bots alive gets many to choose from. */
  readonly #matchesASlot: number;
  readonly #startUp: StartUpShare = new StartUpShare();
  #next: number = 1;
  onAdvice: ((text: string) => void) | undefined;

  /** Loads the stored results, and cleans up anything that an interrupted run left unfinished. */
  constructor(tournament: Tournament, ledger: Ledger, store: ResultStore, openings: OpeningOptions, skipLost: boolean) {
    this.#tournament = tournament;
    this.#ledger = ledger;
    this.#store = store;
    this.#openings = openings;
    this.#hidden = [...(tournament.hidden ?? []), tournament.folder];
    this.#backlog = new Backlog(ledger, store);
    this.#skipLost = skipLost;
    this.#matchesASlot = tournament.settings.reuse && tournament.bots.length > MOST_IDLE_BOTS ? 64 : 2;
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
      while (!stop.signal.aborted && this.#inFlight.size < this.#matchesASlot * runner.slots) {
        const fixture = this.#nextFixture();
        if (!fixture && this.#inFlight.size === 0 && this.#missing.length > 0) fail(this.#halt());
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
    if (this.#next > this.#ledger.taken + 1 || !this.#backlog.isEmpty) this.#sweep();
  }

  #nextFixture(): Fixture | undefined {
    const match = this.#backlog.firstOpen(this.#next);
    const fixture = match === undefined ? undefined : this.#ledger.schedule.fixture(match);
    if (fixture) this.#next = fixture.match + 1;
    return fixture;
  }

  async #play(runner: Runner, fixture: Fixture, signal: AbortSignal): Promise<MatchResult> {
    const { game, settings, rules } = this.#tournament;
    const options = this.#openings(this.#ledger.schedule.openingOf(fixture.match));
    const bots = fixture.bots.map((bot) => this.#tournament.bots[bot] as BotSpec);
    const plan = { game, options, settings, bots, seed: fixture.seed, hidden: this.#hidden };
    const folder = rules.keep === "none" ? null : matchFolder(this.#tournament.folder, fixture.match);
    const keep = rules.keep === "faults" ? "faults" : "all";
    try {
      const summary = await runner.play({ plan, folder, keep, hangAfter: rules["hang-after"] }, signal);
      const advice = settings.reuse ? undefined : this.#startUp.add(summary);
      if (advice) this.onAdvice?.(advice);
      return playedResult(fixture, summary);
    } catch (error) {
      if (!(error instanceof GameError || error instanceof MatchLost)) throw error;
      return failedResult(fixture, error.message, folder !== null && existsSync(folder));
    }
  }

  #record(result: MatchResult): void {
    if (this.#holdsUpRound(result)) {
      this.#backlog.leaveOpen(result.match);
      if (this.#missing.push(result) >= HOPELESS_FAILURES) throw this.#halt();
      return;
    }
    this.#backlog.add(result);
    const { done, failures, complete, test, unplayed, emptyPairs } = this.#ledger;
    if (test && !complete && done >= HOPELESS_FAILURES && unplayed + 2 * emptyPairs === done)
      throw this.#nothingToTest();
    if (complete || failures.count < HOPELESS_FAILURES || failures.count < done) return;
    const Failure = failures.lost > 0 ? MachineError : GameError;
    throw new Failure(`None of the first ${done} matches could be finished. ${failures.examples[0]?.error}`);
  }

  /** Where results decide the pairings, continuing without a match would let the machine decide them. */
  #holdsUpRound({ error }: MatchResult): boolean {
    if (error === null || causeOf(error) !== "machine" || this.#skipLost) return false;
    return this.#ledger.schedule.format.adaptive && !this.#backlog.isClosed;
  }

  #nothingToTest(): GameError {
    const { taken, bots, emptyPairs } = this.#ledger;
    const reasons = bots
      .slice(0, 2)
      .map(({ faults }, bot) => `\n${this.#ledger.nameOf(bot)}: ${faults?.example.seat.why}`);
    const finding = emptyPairs > 0 ? "Both bots were disqualified in all of" : "Neither bot made a move in";
    return new GameError(`${finding} the first ${taken} matches, so there is nothing to test.${reasons.join("")}`);
  }

  #halt(): MachineError {
    const { match, round, error } = this.#missing.reduce((first, other) => (other.match < first.match ? other : first));
    const more = this.#missing.length > 1 ? ` and ${this.#missing.length - 1} more` : "";
    return new MachineError(
      `Round ${round} cannot end, because match ${match}${more} failed through a problem with the machine. ${error}\n` +
        "`sky resume` retries the failed matches. With --skip-lost, it continues without any that fail again.",
    );
  }

  /** Removes the folders of matches that have no result, and results that came after a test's verdict. */
  #sweep(): void {
    const { taken, complete } = this.#ledger;
    if (complete) this.#store.removeAfter(taken);
    const matches = join(this.#tournament.folder, MATCHES_FOLDER);
    if (!existsSync(matches)) return;
    const listing = opendirSync(matches);
    try {
      for (let entry = listing.readSync(); entry; entry = listing.readSync()) {
        const match = Number(entry.name);
        if (match > taken && !this.#store.has(match))
          rmSync(join(matches, entry.name), { recursive: true, force: true });
      }
    } finally {
      listing.closeSync();
    }
  }
}
