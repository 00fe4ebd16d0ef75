import { type Beat, stalled } from "./heartbeat.ts";

/** The elapsed time of one call, without the time that the bot lost through Sky or the machine. */
export class Stopwatch {
  #began: number = 0;
  #waitsForSky: boolean = false;
  /** Sky's stalls up to here are settled: they are in `#paused`, or they cost the bot nothing. */
  #stalledBefore: number = 0;
  #stalledAtLastBeat: number = 0;
  #paused: number = 0;
  /** The part of the unsettled stalls that Sky spent on the bot's own output. */
  #causedByBot: number = 0;

  get began(): number {
    return this.#began;
  }

  start(now: number, waitsForSky: boolean = this.#waitsForSky): void {
    this.#began = now;
    this.#waitsForSky = waitsForSky;
    this.#stalledBefore = stalled(now);
    this.#stalledAtLastBeat = this.#stalledBefore;
    this.#paused = 0;
    this.#causedByBot = 0;
  }

  waitsForSky(): void {
    this.#waitsForSky = true;
  }

  keptSkyBusy(milliseconds: number): void {
    this.#causedByBot += milliseconds;
  }

  /** For a beat at which no answer was waiting. */
  settle(beat: Beat): void {
    // A pause may have held the bot too.
    const paused = Math.max(0, Math.min(beat.paused, beat.stalled - this.#stalledAtLastBeat));
    this.#paused += paused;
    this.#stalledBefore += paused;
    this.#stalledAtLastBeat = beat.stalled;
    if (this.#waitsForSky) return;
    this.#stalledBefore = beat.stalled;
    this.#causedByBot = 0;
  }

  seconds(now: number, stalledByNow: number): number {
    const excused = this.#paused + Math.max(0, stalledByNow - this.#stalledBefore - this.#causedByBot);
    return Math.max(0, now - this.#began - excused) / 1000;
  }
}
