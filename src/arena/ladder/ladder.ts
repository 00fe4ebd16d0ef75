import { messageOf } from "../../base/errors.ts";
import { createRandom, freshSeed, type Random } from "../../game/random.ts";
import type { Summary } from "../../match/output/summary.ts";
import type { MatchJob, Runner } from "../../runner/runner.ts";
import type { ArenaGame } from "../config/config.ts";
import type { Contest } from "../contest.ts";
import type { Bot } from "../store/bots.ts";
import type { Participant } from "../store/matches.ts";
import { type Candidate, chooseLead, fillSeats } from "./pairing.ts";
import { fallBack, recordResult } from "./record-result.ts";
import { TimeShares } from "./time-shares.ts";

/** How long bots rest after a match that Sky or the game could not finish. */
const REST_MS: number = 30_000;
/** Roughly the time that a match takes besides its bots' thinking: starting them, and Sky's own work per turn. */
const OVERHEAD_SECONDS: { start: number; turn: number } = { start: 0.3, turn: 0.001 };

interface Playing {
  bots: Bot[];
  versions: number[];
}

export function participantOf({ id, active, user_id }: Bot, name: string): Participant {
  return { name, bot_id: id, version: active, user_id };
}

/** What a match of `seconds` would have taken had it not been slowed for spectators. */
function unpaced({ bots, turns, real_time }: Summary, seconds: number, pace: number): number {
  const work = bots.reduce((sum, { time }) => sum + time, OVERHEAD_SECONDS.start + turns * OVERHEAD_SECONDS.turn);
  return pace === 0 || real_time ? seconds : Math.min(seconds, Math.max(work, seconds - turns * pace));
}

/** Pairs bots for as long as the arena runs, and has the runner's processes play them. */
export class Ladder {
  readonly #contest: Contest;
  readonly #runner: Runner;
  readonly #playing: Map<Playing, Promise<void>> = new Map();
  readonly #resting: Set<number> = new Set();
  readonly #random: Random = createRandom(freshSeed());
  readonly #shares: TimeShares = new TimeShares();
  readonly #urgent: () => number;
  readonly #timer: NodeJS.Timeout;
  #stop: AbortController = new AbortController();

  /** `urgent` counts the checks and test runs on this machine, for which the ladder makes room. */
  constructor(contest: Contest, runner: Runner, urgent: () => number) {
    this.#contest = contest;
    this.#runner = runner;
    this.#urgent = urgent;
    // An arena of format 1 retired versions with no fallback.
    const { bots, versions } = contest.store;
    for (const bot of bots.all()) {
      const isStranded = bot.active !== null && bot.status !== "ok";
      if (isStranded && versions.of(bot.id).some(({ status }) => status === "ok"))
        fallBack(contest, bot, "has left the ladder");
    }
    this.#timer = setInterval(() => this.pair(), contest.config.ladder.interval * 1000);
  }

  get playing(): number {
    return this.#playing.size;
  }

  get busyVersions(): number[] {
    return [...this.#playing.keys()].flatMap(({ versions }) => versions);
  }

  /** Fills the runner's free slots. While a final is running, the other games share one slot. */
  pair(): void {
    if (this.#contest.switches.paused || this.#stop.signal.aborted) return;
    const { slots } = this.#runner;
    const room = Math.min(slots, this.#gamesInFinals.length > 0 ? 1 : Math.max(1, slots - this.#urgent()));
    while (this.#playing.size < room) {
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
    if (this.#gamesInFinals.includes(name)) return [];
    const matches = [...this.#playing.keys()].filter(({ bots }) => bots[0]?.game === name);
    const bots = this.#contest.store.bots.healthy(name).filter(({ id }) => !this.#resting.has(id));
    if (bots.length < (matches.length + 1) * seats) return [];
    const busy = new Set(matches.flatMap((match) => match.bots.map(({ id }) => id)));
    return bots.map((bot) => ({ ...bot, house: bot.user_id === null, playing: busy.has(bot.id) }));
  }

  get #gamesInFinals(): string[] {
    return this.#contest.store.finals.all().flatMap(({ state, game }) => (state === "running" ? game : []));
  }

  /** A team that has had more than its share of time gets only a slot that would stay empty. */
  #choose(): Bot[] | undefined {
    const candidates = [...this.#contest.config.games.values()].flatMap((game) => this.#candidates(game));
    const playing = [...this.#playing.keys()].map(({ bots }) => bots);
    return (
      this.#chooseAmong(this.#shares.within(candidates, playing, this.#runner.slots)) ?? this.#chooseAmong(candidates)
    );
  }

  #chooseAmong(candidates: (Bot & Candidate)[]): Bot[] | undefined {
    const inGame = (name: string): typeof candidates => candidates.filter(({ game }) => game === name);
    const games = [...this.#contest.config.games.values()].filter(({ name, seats }) => inGame(name).length >= seats);
    const lead = chooseLead(
      games.flatMap(({ name }) => inGame(name)),
      this.#random,
    );
    return lead && fillSeats(lead, inGame(lead.game), this.#contest.game(lead.game).seats, this.#random);
  }

  #start(bots: Bot[]): void {
    const contest = this.#contest;
    const game = contest.game(bots[0]?.game);
    const plan = { ...contest.planOf(game), bots: contest.specsOf(bots) };
    const playing = { bots, versions: bots.map((bot) => contest.activeVersion(bot).id) };
    const participants = plan.bots.map(({ name }, seat) => participantOf(bots[seat] as Bot, name));
    const id = contest.store.matches.begin(game.name, "ladder", participants);
    const { signal } = this.#stop;
    const pace = this.#gamesInFinals.length > 0 ? 0 : game.pace;
    const job = { plan, folder: contest.store.folderOf("matches", id), pace, live: true };
    const done = this.#play(id, bots, job, signal)
      .catch((error: unknown) => contest.notice(`Match ${id} could not be cleaned up: ${messageOf(error)}`))
      .finally(() => this.#playing.delete(playing));
    this.#playing.set(playing, done);
  }

  async #play(id: number, bots: Bot[], job: MatchJob, signal: AbortSignal): Promise<void> {
    const { store } = this.#contest;
    const began = performance.now();
    try {
      const summary = await this.#runner.play(job, signal);
      const seconds = (performance.now() - began) / 1000;
      this.#shares.charge(
        bots,
        summary.bots.map(({ time }) => time),
        seconds,
      );
      store.database.transaction(() => {
        recordResult(this.#contest, id, bots, summary);
        store.matches.setSeconds(id, unpaced(summary, seconds, job.pace ?? 0));
      });
    } catch (error) {
      if (!signal.aborted) this.#fail(bots, error);
      await store.abandonMatch(id);
    }
    await this.#contest.trimMatches();
  }

  /** Whatever the cause, it is likely to come again with these bots. The others play on. */
  #fail(bots: readonly Bot[], error: unknown): void {
    for (const { id } of bots) {
      this.#resting.add(id);
      setTimeout(() => this.#resting.delete(id), REST_MS).unref();
    }
    const names = bots.map(({ name }) => name).join(", ");
    this.#contest.notice(`A ${bots[0]?.game} match of ${names} failed, and does not count: ${messageOf(error)}`);
  }
}
