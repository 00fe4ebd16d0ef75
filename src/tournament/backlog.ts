import type { Ledger } from "./ledger.ts";
import { isWorthAnotherTry, type MatchResult } from "./result.ts";
import type { ResultStore } from "./store.ts";

/** How far play may run ahead of a slow match. Results wait in memory for it, so this bounds them. */
const WINDOW: number = 10_000;

/** Stores results as they come and gives them to the ledger in order, with those of earlier runs among them. */
export class Backlog {
  readonly #ledger: Ledger;
  readonly #store: ResultStore;
  /** Stored, but not yet taken by the ledger. */
  readonly #ahead: Map<number, MatchResult> = new Map();
  /** Matches that an earlier run stored as having run out of tries. */
  readonly #again: Set<number> = new Set();
  readonly #lastEarlier: number;
  readonly #earlier: Generator<MatchResult>;
  #nextEarlier: MatchResult | undefined;

  constructor(ledger: Ledger, store: ResultStore) {
    this.#ledger = ledger;
    this.#store = store;
    this.#lastEarlier = store.lastMatch();
    this.#earlier = store.after(0);
    this.#nextEarlier = this.#earlier.next().value;
    this.#feed();
  }

  get isEmpty(): boolean {
    return this.#ahead.size === 0 && this.#again.size === 0 && !this.#nextEarlier;
  }

  /** The first match from `match` on that needs playing, unless that lies too far ahead. */
  firstOpen(match: number): number | undefined {
    let open = Math.max(match, this.#ledger.taken + 1);
    while (this.#ahead.has(open) || this.#ledger.schedule.isLeftOut(open)) open++;
    return open <= this.#ledger.taken + WINDOW ? open : undefined;
  }

  /** Whether an earlier run went on to matches that depend on those now being played. */
  get isClosed(): boolean {
    return this.#ledger.schedule.lastKnown < this.#lastEarlier;
  }

  add(result: MatchResult): void {
    const entry = this.isClosed && this.#again.has(result.match) ? { ...result, late: true as const } : result;
    if (this.#again.delete(result.match)) this.#store.replace(entry);
    else this.#store.add(entry);
    this.#ahead.set(entry.match, entry);
    this.#feed();
  }

  /** Leaves a match without a result, so that nothing after it counts yet. */
  leaveOpen(match: number): void {
    if (this.#again.delete(match)) this.#store.remove(match);
  }

  #feed(): void {
    const ledger = this.#ledger;
    while (!ledger.complete) {
      for (let old = this.#nextEarlier; old && old.match <= ledger.taken + WINDOW; old = this.#nextEarlier) {
        this.#nextEarlier = this.#earlier.next().value;
        if (old.bots.some((bot) => ledger.rules.dropped?.includes(bot))) continue;
        if (isWorthAnotherTry(old)) this.#again.add(old.match);
        else this.#ahead.set(old.match, old);
      }
      const due = this.#ahead.get(ledger.taken + 1);
      if (!due) return;
      this.#ahead.delete(due.match);
      ledger.take(due);
    }
  }
}
