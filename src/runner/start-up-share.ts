import { formatSeconds } from "../base/text.ts";
import type { Summary } from "../match/output/summary.ts";

const LEAST_MATCHES: number = 10;
const LEAST_SECONDS: number = 3;
/** About what Sky itself spends on a turn. */
const SECONDS_A_TURN: number = 0.0001;

/** Finds out whether a run spends most of its time starting bots. */
export class StartUpShare {
  #matches: number = 0;
  #starting: number = 0;
  #playing: number = 0;
  #hasAdvised: boolean = false;

  /** Returns the advice, at most once. */
  add({ bots, turns, real_time }: Summary): string | undefined {
    if (this.#hasAdvised || real_time) return undefined;
    this.#playing += turns * SECONDS_A_TURN;
    for (const { start_time = 0, time } of bots) {
      this.#starting += start_time;
      this.#playing += time;
    }
    if (++this.#matches < LEAST_MATCHES || this.#starting < Math.max(LEAST_SECONDS, this.#playing)) return undefined;
    this.#hasAdvised = true;
    const [starting, playing] = [this.#starting, this.#playing].map((seconds) =>
      formatSeconds(seconds / this.#matches),
    );
    return (
      `The bots of a match take ${starting} to start, and ${playing} to play. \`reuse: true\` in the match file keeps ` +
      "them running from one match to the next. Use it only if you trust them not to remember a seed."
    );
  }
}
