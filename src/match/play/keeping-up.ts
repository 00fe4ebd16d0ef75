import { formatSeconds, plural } from "../../base/text.ts";
import type { ClientTeam } from "../../bot/supervise/client-team.ts";
import type { Meter } from "../../bot/supervise/clock.ts";
import { isOut } from "../../bot/supervise/status.ts";
import type { Counters } from "../../sandbox/program.ts";
import type { Seat } from "./seat.ts";

/** A delayed tick comes at the latest when this many times its share of time has passed. */
const LONGEST_HOLD: number = 20;
/** Quicker ticks are looked at in groups: a look costs time for each program, and the counters are coarse. */
const LEAST_SECONDS_A_LOOK: number = 0.01;
const SECONDS_A_PROGRAM: number = 0.001;
/** The counter of a thread that is running lags by about this much. */
const COUNTER_LAG: number = 0.004;
/** A bot is behind when it is both this many ticks and this many seconds behind. */
const LEAST_LAG: { ticks: number; seconds: number } = { ticks: 5, seconds: 0.5 };
const MOST_MARKS: number = 10_000;

/** What is known of how one bot keeps up with the ticks. */
class Follower {
  readonly seat: Seat;
  readonly team: ClientTeam | undefined;
  /** Ticks that went ahead while it was still owed time. */
  shortTicks: number = 0;
  longestBusyTicks: number = 0;
  isBusy: boolean = false;
  isOwedTime: boolean = false;
  readonly #meter: Meter;
  #busyTicks: number = 0;
  #atLastTick: Counters;
  #cpuAtLastLook: number | undefined;
  /** How much it had been sent by some of the ticks. */
  #marks: { tick: number; bytes: number }[] = [];

  constructor(seat: Seat, meter: Meter, team: ClientTeam | undefined) {
    this.seat = seat;
    this.team = team;
    this.#meter = meter;
    this.#atLastTick = meter.counters();
  }

  look(elapsed: number, owed: number): void {
    this.isBusy = !isOut(this.seat.bot.status) && this.#meter.isRunnable();
    this.isOwedTime = false;
    if (!this.isBusy) return;
    const { cpu, waited } = this.#meter.counters();
    // A wait for a core is counted only once it ends, which it has if the bot has run since the last look.
    const hasRun = cpu > (this.#cpuAtLastLook ?? Infinity);
    const had = Math.max(cpu - this.#atLastTick.cpu, hasRun ? elapsed - (waited - this.#atLastTick.waited) : 0);
    this.#cpuAtLastLook = cpu;
    this.isOwedTime = had < owed - COUNTER_LAG;
  }

  goOn(tick: number, ticks: number, wasHeld: boolean): void {
    if (wasHeld && this.isOwedTime) this.shortTicks += ticks;
    this.#busyTicks = this.isBusy ? this.#busyTicks + ticks : 0;
    this.longestBusyTicks = Math.max(this.longestBusyTicks, this.#busyTicks);
    this.#atLastTick = this.#meter.counters();
    this.#cpuAtLastLook = undefined;
    if (this.#marks.length === MOST_MARKS) this.#marks = this.#marks.filter((_, index) => index % 2 === 1);
    if (this.team) this.#marks.push({ tick, bytes: this.team.sentBytes });
  }

  /** The first tick whose messages it has not fully read, if there is one. */
  firstUnreadTick(): number | undefined {
    const read = this.team ? this.team.sentBytes - this.team.unreadBytes() : Infinity;
    return this.#marks.find(({ bytes }) => bytes > read)?.tick;
  }
}

/** Watches whether the bots of a real-time match keep up, and delays a tick for one that the machine has starved. */
export class KeepingUp {
  readonly #followers: Follower[];
  readonly #tickSeconds: number;
  readonly #mayHold: boolean;
  #lastTick: number = 0;
  #lastTime: number = performance.now();

  constructor(seats: readonly Seat[], teams: ReadonlyMap<number, ClientTeam>, tickSeconds: number, mayHold: boolean) {
    this.#followers = seats.flatMap((seat) => {
      const { meter } = seat.bot.occupant;
      return meter ? [new Follower(seat, meter, teams.get(seat.index))] : [];
    });
    this.#tickSeconds = tickSeconds;
    this.#mayHold = mayHold;
  }

  /** Call it when the tick after `played` is due, and again until it no longer says to wait. */
  mustWait(played: number): boolean {
    const ticks = played + 1 - this.#lastTick;
    const owed = ticks * this.#tickSeconds;
    const programs = this.#followers.reduce((sum, { team }) => sum + (team?.clients ?? 1), 0);
    if (owed < Math.max(LEAST_SECONDS_A_LOOK, programs * SECONDS_A_PROGRAM)) return false;
    const elapsed = (performance.now() - this.#lastTime) / 1000;
    for (const follower of this.#followers) follower.look(elapsed, owed);
    const isStarved = this.#mayHold && this.#followers.some(({ isOwedTime }) => isOwedTime);
    if (isStarved && elapsed < LONGEST_HOLD * owed) return true;
    for (const follower of this.#followers) follower.goOn(played, ticks, isStarved);
    this.#lastTick = played + 1;
    this.#lastTime = performance.now();
    return false;
  }

  /** For the moment at which the game ends, while the bots still run. */
  warnings(played: number): { seat: Seat; text: string }[] {
    return this.#followers.flatMap((follower) => {
      const text = this.#warningFor(follower, played);
      return text ? [{ seat: follower.seat, text: `${follower.seat.name} ${text}` }] : [];
    });
  }

  #warningFor(follower: Follower, played: number): string | undefined {
    const isFar = (ticks: number): boolean =>
      ticks >= LEAST_LAG.ticks && ticks * this.#tickSeconds >= LEAST_LAG.seconds;
    const tooSlow = `needs more than the ${formatSeconds(this.#tickSeconds)} of a tick`;
    const cause = this.#mayHold
      ? `It ${tooSlow}.`
      : `It ${tooSlow}, or was waiting for a free core. With \`clock: fair\`, Sky delays the tick in that case.`;
    if (isFar(follower.shortTicks)) {
      const ticks = plural(follower.shortTicks, "tick");
      return `fell behind because no core was free, at ${ticks} that Sky could not delay any longer. Play fewer matches at once.`;
    }
    const unread = follower.firstUnreadTick() ?? played;
    if (isFar(played - unread))
      return `fell behind: at tick ${played} it had not yet read all of tick ${unread}. ${cause}`;
    // A lockstep bot may think for as long as `timeouts.move` allows.
    if (!follower.team || !isFar(follower.longestBusyTicks / 2)) return undefined;
    const ticks = plural(follower.longestBusyTicks, "tick");
    return `may have fallen behind: it was busy for ${ticks} in a row. ${cause.replace("It", "It never sleeps, or")}`;
  }
}
