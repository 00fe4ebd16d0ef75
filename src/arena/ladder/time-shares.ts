import type { Bot } from "../store/bots.ts";

const HALF_LIFE_MS: number = 600_000;
/** A team is paused while it has used more than this many times the median team's time, plus the slack. */
const TOLERANCE: number = 1.25;
const SLACK_SECONDS: number = 5;

type Player = Pick<Bot, "id" | "user_id" | "active">;

/** A team's bots share one account. Each house bot has its own. */
const accountOf = ({ id, user_id }: Player): number => user_id ?? -id;

const lowerMedian = (values: number[]): number | undefined => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

/** Shares the ladder's time between teams, so that a slow bot costs its own team matches and no other. */
export class TimeShares {
  readonly #used: Map<number, { seconds: number; at: number }> = new Map();
  /** By bot: what its last match cost it. */
  readonly #last: Map<number, { version: number | null; seconds: number }> = new Map();
  readonly #clock: () => number;

  /** `clock` gives milliseconds. */
  constructor(clock: () => number = () => performance.now()) {
    this.#clock = clock;
  }

  /** Each bot pays for its own `thinking`, and for an equal part of the rest of the match's `seconds`. */
  charge(bots: readonly Player[], thinking: readonly number[], seconds: number): void {
    const rest = Math.max(0, seconds - thinking.reduce((sum, time) => sum + time, 0)) / bots.length;
    for (const [seat, bot] of bots.entries()) {
      const [account, own] = [accountOf(bot), (thinking[seat] ?? 0) + rest];
      this.#last.set(bot.id, { version: bot.active, seconds: own });
      this.#used.set(account, { seconds: this.#usedBy(account) + own, at: this.#clock() });
    }
  }

  /**
   * Those whose teams have not had more than their share. Bots that are slow, or may be, get only half of the
   * `slots`, so that the ladder never stands still while they play.
   */
  within<Item extends Player>(bots: readonly Item[], playing: readonly Player[][] = [], slots: number = 1): Item[] {
    const teams = new Set(bots.flatMap(({ user_id }) => user_id ?? []));
    const limit = (lowerMedian([...teams].map((team) => this.#usedBy(team))) ?? Infinity) * TOLERANCE + SLACK_SECONDS;
    const usual = lowerMedian(bots.flatMap((bot) => this.#lastOf(bot) ?? [])) ?? 0;
    const mayBeSlow = (bot: Player): boolean => (this.#lastOf(bot) ?? Infinity) > 2 * usual + SLACK_SECONDS;
    const hasRoom = playing.filter((seated) => seated.some(mayBeSlow)).length < Math.max(1, slots >> 1);
    return bots.filter((bot) => this.#usedBy(accountOf(bot)) <= limit && (hasRoom || !mayBeSlow(bot)));
  }

  #lastOf({ id, active }: Player): number | undefined {
    const last = this.#last.get(id);
    return last?.version === active ? last?.seconds : undefined;
  }

  #usedBy(account: number): number {
    const used = this.#used.get(account);
    return used ? used.seconds * 2 ** ((used.at - this.#clock()) / HALF_LIFE_MS) : 0;
  }
}
