import type { MatchResult } from "../result.ts";

/** Only the first seatings are watched, and in each only the first games, to keep memory flat. */
const MAX_SEATINGS: number = 2000;
const MAX_GAMES: number = 32;

export interface Repetition {
  bots: number[];
  matches: number;
  /** Matches that repeat an earlier one, and how many different games they repeat. */
  copies: number;
  originals: number;
  /** Whether no seating has had two different games. */
  always: boolean;
}

/** Notices bots that play the same few games whatever the seed, so that more matches add no information. */
export class Repeats {
  readonly #seatings: Map<string, { bots: number[]; matches: number; games: Map<string, number> }> = new Map();

  add({ bots, fingerprint, seats }: MatchResult): void {
    // A bot that crashes repeats itself too, but that is reported as a fault.
    if (seats.some(({ reason }) => reason)) return;
    const key = bots.join();
    if (!this.#seatings.has(key) && this.#seatings.size < MAX_SEATINGS) {
      this.#seatings.set(key, { bots, matches: 0, games: new Map() });
    }
    const seating = this.#seatings.get(key);
    if (!seating) return;
    // The first release stored fingerprints that leave out the result.
    const game = `${fingerprint} ${seats.map(({ rank, score }) => `${rank}:${score}`).join()}`;
    const { games } = seating;
    seating.matches++;
    if (games.has(game) || games.size < MAX_GAMES) games.set(game, (games.get(game) ?? 0) + 1);
  }

  /** The groups of bots that always repeat themselves, or do in most of their matches. */
  pairings(): Repetition[] {
    const pairings = new Map<string, Repetition>();
    for (const { bots: seated, matches, games } of this.#seatings.values()) {
      const bots = seated.toSorted((a, b) => a - b);
      const pairing = pairings.get(bots.join()) ?? { bots, matches: 0, copies: 0, originals: 0, always: true };
      pairings.set(bots.join(), pairing);
      pairing.matches += matches;
      pairing.always &&= games.size === 1;
      for (const times of games.values()) {
        pairing.copies += times - 1;
        pairing.originals += Number(times > 1);
      }
    }
    return [...pairings.values()].filter(({ matches, copies, always }) => (always ? copies > 0 : copies > matches / 2));
  }
}
