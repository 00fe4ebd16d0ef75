import type { ClockKind } from "../../game/settings.ts";
import type { Counters, Program } from "../../sandbox/program.ts";
import { type Beat, stalled, unwatch, type Watcher, watch } from "./heartbeat.ts";

export type Meter = Pick<Program, "counters" | "isRunnable">;

/** Seconds past its limit that a call may take. The kernel counts processor time in ticks of up to 10 ms. */
const MARGIN: number = 0.015;

/** So soon after a reading, the counters cannot have moved by anything near the margin, and are not worth a system call. */
const FRESH_MS: number = 0.5;

const wallCap = (limit: number): number => 20 * limit + 5;

/** Times one bot's calls, one at a time. Without a meter it can only be a wall clock. */
export class CallClock implements Watcher {
  readonly #meter: Meter | undefined;
  readonly #onExpiry: (charged: number) => void;
  #kind: ClockKind = "wall";
  #running: boolean = false;
  #limit: number = 0;
  #began: number = 0;
  #stalledBefore: number = 0;
  #waitsForSky: boolean = false;
  #baseline: Counters = { cpu: 0, waited: 0 };
  #baselineTime: number = -Infinity;
  /** Charged by elapsed time alone since the baseline. */
  #prepaid: number = 0;

  constructor(meter: Meter | undefined, onExpiry: (charged: number) => void) {
    this.#meter = meter;
    this.#onExpiry = onExpiry;
  }

  /** With `carryOver`, processor time since the last call ended is charged to this one. */
  start(kind: ClockKind, limit: number, carryOver: boolean): void {
    watch(this);
    this.#kind = this.#meter ? kind : "wall";
    this.#limit = limit;
    this.#running = true;
    this.#waitsForSky = false;
    this.#begin(carryOver);
  }

  restart(): void {
    if (this.#running) this.#begin(false);
  }

  /** The bot cannot get on with this call unless Sky does, so every stall of Sky's is excused, not only the last. */
  waitsForSky(): void {
    this.#waitsForSky = true;
  }

  /** Ends the call, and gives the seconds charged. */
  stop(): number {
    const now = performance.now();
    this.#running = false;
    const elapsed = this.#elapsed({ now, stalled: stalled(now) });
    if (this.#kind === "wall" || !this.#meter) return elapsed;
    if (this.#kind === "fair" && now - this.#baselineTime < FRESH_MS) {
      this.#prepaid += elapsed;
      return elapsed;
    }
    const counters = this.#meter.counters();
    const charged = this.#charge(elapsed, counters);
    this.#rebase(counters, now);
    return charged;
  }

  isOver(charged: number): boolean {
    return charged > this.#limit + MARGIN;
  }

  close(): void {
    this.#running = false;
    unwatch(this);
  }

  onBeat(beat: Beat): void {
    if (!this.#running || beat.now < this.#began) return;
    // No answer was waiting, so the bot lost nothing by any stall so far.
    if (!this.#waitsForSky) this.#stalledBefore = beat.stalled;
    const elapsed = this.#elapsed(beat);
    if (!this.isOver(elapsed)) return;
    let charged = elapsed;
    if (this.#kind !== "wall" && this.#meter) {
      // A wait for a core is counted only once it ends, so a bot that may be waiting is judged by processor time.
      const mayBeWaiting = this.#kind === "fair" && this.#meter.isRunnable();
      const counters = this.#meter.counters();
      charged = this.#charge(mayBeWaiting ? 0 : elapsed, counters);
      if (!this.isOver(charged) && elapsed < wallCap(this.#limit)) return;
      this.#rebase(counters, beat.now);
    }
    this.#running = false;
    this.#onExpiry(Math.max(charged, this.#limit));
  }

  #begin(carryOver: boolean): void {
    this.#began = performance.now();
    const isFresh = this.#kind === "fair" && this.#began - this.#baselineTime < FRESH_MS;
    if (!carryOver && !isFresh && this.#kind !== "wall" && this.#meter)
      this.#rebase(this.#meter.counters(), this.#began);
    this.#stalledBefore = stalled(this.#began);
  }

  #rebase(counters: Counters, time: number): void {
    this.#baseline = counters;
    this.#baselineTime = time;
    this.#prepaid = 0;
  }

  #elapsed(beat: Beat): number {
    return Math.max(0, beat.now - this.#began - (beat.stalled - this.#stalledBefore)) / 1000;
  }

  #charge(elapsed: number, counters: Counters): number {
    const cpu = Math.max(0, counters.cpu - this.#baseline.cpu - this.#prepaid);
    return this.#kind === "cpu" ? cpu : Math.max(cpu, elapsed - (counters.waited - this.#baseline.waited));
  }
}
