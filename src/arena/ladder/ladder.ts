import { messageOf } from "../../base/errors.ts";
import { createRandom, freshSeed, type Random } from "../../game/random.ts";
import type { Summary } from "../../match/output/summary.ts";
import type { Runner } from "../../runner/runner.ts";
import type { ArenaGame } from "../config/config.ts";
import type { Contest } from "../contest.ts";
import type { Bot } from "../store/bots.ts";
import type { Participant } from "../store/matches.ts";
import { type Candidate, chooseLead, fillSeats } from "./pairing.ts";
import { recordResult } from "./record-result.ts";

/** How long bots rest after a match that Sky or the game could not finish. */
const REST_MS: number = 30_000;

interface Playing {
  bots: Bot[];
  versions: number[];
}

export function participantOf({ id, name, active, user_id }: Bot): Participant {
  return { name, bot_id: id, version: active, user_id };
}

/** Pairs bots for as long as the arena runs, and has the runner's processes play them. */
export class Ladder {
  readonly #contest: Contest;
  readonly #runner: Runner;
  readonly #playing: Map<Playing, Promise<void>> = new Map();
  readonly #resting: Set<number> = new Set();
  readonly #random: Random = createRandom(freshSeed());
  readonly #timer: NodeJS.Timeout;
  #stop: AbortController = new AbortController();

  constructor(contest: Contest, runner: Runner) {
    this.#contest = contest;
    this.#runner = runner;
    this.#timer = setInterval(() => this.pair(), contest.config.ladder.interval * 1000);
  }

  get playing(): number {
    return this.#playing.size;
  }

  get busyVersions(): number[] {
    return [...this.#playing.keys()].flatMap(({ versions }) => versions);
  }

  /** Fills the runner's free slots. A final has them all to itself. */
  pair(): void {
    const { switches, store } = this.#contest;
    if (switches.paused || this.#stop.signal.aborted || store.finals.all().some(({ state }) => state === "running"))
      return;
    while (this.#playing.size < this.#runner.slots) {
      const bots = this.#choose();
      if (!bots) return;
      try {
        this.#start(bots);
      } catch (error) {
        this.#fail(bots, error);
      }
    }
  }

  /** Ends the matches in play, with no result. */
  async interrupt(): Promise<void> {
    const stopped = this.#stop;
    this.#stop = new AbortController();
    stopped.abort();
    await Promise.all(this.#playing.values());
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#stop.abort();
    await Promise.all(this.#playing.values());
  }

  /** A game's bots, if it has room for another match. */
  #candidates({ name, seats }: ArenaGame): (Bot & Candidate)[] {
    const matches = [...this.#playing.keys()].filter(({ bots }) => bots[0]?.game === name);
    const bots = this.#contest.store.bots.healthy(name).filter(({ id }) => !this.#resting.has(id));
    if (bots.length < (matches.length + 1) * seats) return [];
    const busy = new Set(matches.flatMap((match) => match.bots.map(({ id }) => id)));
    return bots.map((bot) => ({ ...bot, house: bot.user_id === null, playing: busy.has(bot.id) }));
  }

  #choose(): Bot[] | undefined {
    const candidates = [...this.#contest.config.games.values()].flatMap((game) => this.#candidates(game));
    const lead = chooseLead(candidates, this.#random);
    const rivals = candidates.filter(({ game }) => game === lead?.game);
    return lead && fillSeats(lead, rivals, this.#contest.game(lead.game).seats, this.#random);
  }

  #start(bots: Bot[]): void {
    const contest = this.#contest;
    const game = contest.game(bots[0]?.game);
    const plan = { ...contest.planOf(game), bots: bots.map((bot) => contest.specOf(bot)) };
    const playing = { bots, versions: bots.map((bot) => contest.activeVersion(bot).id) };
    const id = contest.store.matches.begin(game.name, "ladder", bots.map(participantOf));
    const { signal } = this.#stop;
    const job = { plan, folder: contest.store.folderOf("matches", id), pace: game.pace, live: true };
    const done = this.#conclude(id, bots, this.#runner.play(job, signal), signal)
      .catch((error: unknown) => contest.notice(`Match ${id} could not be cleared away: ${messageOf(error)}`))
      .finally(() => this.#playing.delete(playing));
    this.#playing.set(playing, done);
  }

  async #conclude(id: number, bots: Bot[], result: Promise<Summary>, signal: AbortSignal): Promise<void> {
    const { store, config } = this.#contest;
    try {
      recordResult(this.#contest, id, bots, await result);
    } catch (error) {
      if (!signal.aborted) this.#fail(bots, error);
      await store.abandonMatch(id);
    }
    for (const old of store.matches.expire(config.ladder.replays)) await store.discard("matches", old);
  }

  /** Whatever the cause, it is likely to come again with these bots. The others play on. */
  #fail(bots: readonly Bot[], error: unknown): void {
    for (const { id } of bots) {
      this.#resting.add(id);
      setTimeout(() => this.#resting.delete(id), REST_MS).unref();
    }
    const names = bots.map(({ name }) => name).join(", ");
    this.#contest.notice(`A ${bots[0]?.game} match of ${names} failed, and counts for nobody: ${messageOf(error)}`);
  }
}
