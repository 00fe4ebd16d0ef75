import type { ClockKind } from "../../game/settings.ts";
import type { Counters, Program } from "../../sandbox/program.ts";
import { BEAT_MS, type Beat, stalled, unwatch, type Watcher, watch } from "./heartbeat.ts";
import { Stopwatch } from "./stopwatch.ts";

export type Meter = Pick<Program, "counters" | "isRunnable">;

/** Seconds past its limit that a call may take. The kernel counts processor time in ticks of up to 10 ms. */
const MARGIN: number = 0.015;

/** So soon after a reading, the counters cannot have moved by anything near the margin, and are not worth a system call. */
const FRESH_MS: number = 0.5;

const NOTHING: Counters = { cpu: 0, waited: 0, threaded: false };

const wallCap = (limit: number): number => 20 * limit + 5;

/** Times one bot's calls, one at a time. Without a meter it can only be a wall clock. */
export class CallClock implements Watcher {
  readonly #meter: Meter | undefined;
  readonly #onExpiry: (charged: number) => void;
  readonly #stopwatch: Stopwatch = new Stopwatch();
  #kind: ClockKind = "wall";
  #running: boolean = false;
  #limit: number = 0;
  #baseline: Counters = NOTHING;
  #baselineTime: number = -Infinity;
  /** Charged by elapsed time alone since the baseline. */
  #prepaid: number = 0;
  /**
   * The last moment at which the bot was asleep, and what it had been charged by then. The waits of several threads can
   * add up to more than the time that passed, and the excess must not pay for a sleep before or after.
   */
  #lastSleep: { elapsed: number; counters: Counters; charged: number } | undefined;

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
    this.#begin(carryOver, false);
  }

  restart(): void {
    if (this.#running) this.#begin(false);
  }

  /**
   * The bot cannot make progress on this call unless Sky does, so every stall of Sky's is excused, not only the last.
   */
  waitsForSky(): void {
    this.#stopwatch.waitsForSky();
  }

  /** Sky has spent this long on the bot's output. That excuses other bots, but not this one. */
  keptSkyBusy(milliseconds: number): void {
    this.#stopwatch.keptSkyBusy(milliseconds);
  }

  /** Ends the call, and returns the seconds charged. */
  stop(): number {
    const now = performance.now();
    this.#running = false;
    const elapsed = this.#stopwatch.seconds(now, stalled(now));
    if (!this.#meter) return elapsed;
    if (this.#kind !== "cpu" && now - this.#baselineTime < FRESH_MS) {
      this.#prepaid += elapsed;
      return elapsed;
    }
    const counters = this.#meter.counters();
    const charged = this.#charge(now, elapsed, counters, false);
    this.#rebase(counters, now);
    return charged;
  }

  /** Ends a call whose time is of no interest. */
  cancel(): void {
    this.#running = false;
  }

  isOver(charged: number): boolean {
    return charged > this.#limit + MARGIN;
  }

  close(): void {
    this.#running = false;
    unwatch(this);
  }

  onBeat(beat: Beat): void {
    if (!this.#running || beat.now < this.#stopwatch.began) return;
    this.#stopwatch.settle(beat);
    const elapsed = this.#stopwatch.seconds(beat.now, beat.stalled);
    const meter = this.#meter;
    const isFair = this.#kind === "fair" && elapsed * 1000 >= BEAT_MS;
    const isRunnable = isFair && meter?.isRunnable() === true;
    if (isFair && meter && !isRunnable) this.#noteSleep(elapsed, meter.counters());
    if (!this.isOver(elapsed)) return;
    let charged = elapsed;
    if (meter) {
      const counters = meter.counters();
      charged = this.#charge(beat.now, elapsed, counters, isRunnable);
      if (!this.isOver(charged) && elapsed < wallCap(this.#limit)) return;
      this.#rebase(counters, beat.now);
    }
    this.#running = false;
    this.#onExpiry(Math.max(charged, this.#limit));
  }

  #begin(carryOver: boolean, waitsForSky?: boolean): void {
    const now = performance.now();
    const isFresh = this.#kind !== "cpu" && now - this.#baselineTime < FRESH_MS;
    if (!carryOver && !isFresh && this.#meter) this.#rebase(this.#meter.counters(), now);
    this.#lastSleep = undefined;
    this.#stopwatch.start(now, waitsForSky);
  }

  #rebase(counters: Counters, time: number): void {
    this.#baseline = counters;
    this.#baselineTime = time;
    this.#prepaid = 0;
  }

  #noteSleep(elapsed: number, counters: Counters): void {
    const last = this.#lastSleep;
    // Threads that wake together can wait for each other all the time. A beat that finds them asleep counts in full.
    const least = counters.threaded ? Math.min(BEAT_MS / 1000, elapsed - (last?.elapsed ?? 0)) : 0;
    const charged = Math.max(this.#withoutWaits(elapsed, counters, false), (last?.charged ?? 0) + least);
    this.#lastSleep = { elapsed, counters, charged };
  }

  /** A wait for a core is counted only once it ends, so a bot that `mayBeWaiting` pays for its processor time alone. */
  #withoutWaits(elapsed: number, counters: Counters, mayBeWaiting: boolean): number {
    const last = this.#lastSleep;
    const before = last?.counters ?? this.#baseline;
    const span = Math.max(0, elapsed - (last?.elapsed ?? 0));
    const computing = Math.min(span, counters.cpu - before.cpu);
    return (last?.charged ?? 0) + Math.max(computing, mayBeWaiting ? 0 : span - (counters.waited - before.waited));
  }

  #charge(now: number, elapsed: number, counters: Counters, mayBeWaiting: boolean): number {
    const cpu = Math.max(0, counters.cpu - this.#baseline.cpu - this.#prepaid);
    if (this.#kind === "cpu") return cpu;
    if (this.#kind === "fair") return Math.max(cpu, this.#withoutWaits(elapsed, counters, mayBeWaiting));
    // A bot that computed through a stall of Sky's lost nothing by it.
    return Math.max(elapsed, Math.min(cpu, (now - this.#stopwatch.began) / 1000));
  }
}
