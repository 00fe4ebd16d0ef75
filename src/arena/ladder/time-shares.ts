import type { Bot } from "../store/bots.ts";

const HALF_LIFE_MS: number = 600_000;
/** A team rests while it has used more than this many times the median team's time, and the slack. */
const TOLERANCE: number = 1.25;
const SLACK_SECONDS: number = 5;

type Player = Pick<Bot, "id" | "user_id">;

/** A team's bots share one account. Each house bot has its own. */
const accountOf = ({ id, user_id }: Player): number => user_id ?? -id;

/** Shares the ladder's time between teams, so that a slow bot costs its own team matches and no other. */
export class TimeShares {
  readonly #used: Map<number, { seconds: number; at: number }> = new Map();
  readonly #clock: () => number;

  /** `clock` gives milliseconds. */
  constructor(clock: () => number = () => performance.now()) {
    this.#clock = clock;
  }

  /** Each bot pays for its own `thinking`, and for an equal part of the rest of the match's `seconds`. */
  charge(bots: readonly Player[], thinking: readonly number[], seconds: number): void {
    const rest = Math.max(0, seconds - thinking.reduce((sum, time) => sum + time, 0)) / bots.length;
    for (const [seat, bot] of bots.entries()) {
      const account = accountOf(bot);
      this.#used.set(account, { seconds: this.#usedBy(account) + (thinking[seat] ?? 0) + rest, at: this.#clock() });
    }
  }

  /** Those whose teams have not had more than their share. */
  within<Item extends Player>(bots: readonly Item[]): Item[] {
    const teams = new Set(bots.flatMap(({ user_id }) => user_id ?? []));
    const used = [...teams].map((team) => this.#usedBy(team)).sort((a, b) => a - b);
    const limit = (used[(used.length - 1) >> 1] ?? Infinity) * TOLERANCE + SLACK_SECONDS;
    return bots.filter((bot) => this.#usedBy(accountOf(bot)) <= limit);
  }

  #usedBy(account: number): number {
    const used = this.#used.get(account);
    return used ? used.seconds * 2 ** ((used.at - this.#clock()) / HALF_LIFE_MS) : 0;
  }
}
