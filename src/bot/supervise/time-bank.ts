import type { Bank } from "../../game/protocol.ts";
import type { MatchSettings } from "../../game/settings.ts";
import type { BotSpec } from "../spec.ts";

/** The time that one bot has left for its moves. */
export class TimeBank implements Bank {
  readonly increment: number;
  readonly #cap: number;
  /** An answer within the clock's margin can take it below zero, and the next increment pays that back. */
  #balance: number;

  constructor(seconds: number, increment: number, cap: number) {
    this.#balance = seconds;
    this.increment = increment;
    this.#cap = cap;
  }

  get left(): number {
    return Math.max(0, Math.round(this.#balance * 1e6) / 1e6);
  }

  /** What the next move may take. */
  get limit(): number {
    return Math.min(this.#cap, this.#balance);
  }

  /** Whether it is the bank that limits the next move, and not the cap on a move. */
  get isBinding(): boolean {
    return this.#balance <= this.#cap;
  }

  /** A move that ran out of time has its penalty, and leaves no debt. */
  charge(seconds: number, ranOut: boolean): void {
    this.#balance = Math.max(this.#balance - seconds, ranOut ? 0 : -Infinity) + this.increment;
  }
}

/** A bot's bank, or else the seconds that it has for each move. */
export function timeControl(match: MatchSettings["timeouts"], own: BotSpec["timeouts"] = {}): TimeBank | number {
  const bank = own.bank ?? match.bank;
  if (typeof bank !== "number") return own.move ?? match.move;
  return new TimeBank(bank, own.increment ?? match.increment ?? 0, own.move ?? match.cap ?? Infinity);
}
