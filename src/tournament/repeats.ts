import type { MatchResult } from "./result.ts";

/** Only the first seatings are watched, to keep memory flat. */
const MAX_SEATINGS: number = 2000;

/** Notices bots that play the very same game whatever the seed, so that more matches tell nothing new. */
export class Repeats {
  /** A fingerprint of null means that the games have varied. */
  readonly #seatings: Map<string, { bots: number[]; fingerprint: string | null; matches: number }> = new Map();

  add({ bots, fingerprint, seats }: MatchResult): void {
    // A bot that never starts repeats itself too, but that is reported as a fault.
    if (seats.some(({ reason }) => reason === "build-failed" || reason === "init-timeout")) return;
    const key = bots.join();
    const seen = this.#seatings.get(key);
    if (seen) {
      seen.matches++;
      if (seen.fingerprint !== fingerprint) seen.fingerprint = null;
    } else if (this.#seatings.size < MAX_SEATINGS) this.#seatings.set(key, { bots, fingerprint, matches: 1 });
  }

  /** The groups of bots that have played more than one seed, and never two different games from the same seats. */
  pairings(): number[][] {
    const repeating = new Map<string, number[]>();
    const varied = new Set<string>();
    for (const { bots, fingerprint, matches } of this.#seatings.values()) {
      const pairing = bots.toSorted((a, b) => a - b);
      if (fingerprint === null) varied.add(pairing.join());
      else if (matches > 1) repeating.set(pairing.join(), pairing);
    }
    return [...repeating].filter(([key]) => !varied.has(key)).map(([, pairing]) => pairing);
  }
}
