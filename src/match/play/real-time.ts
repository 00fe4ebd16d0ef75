import { setTimeout } from "node:timers/promises";
import type { Reply } from "../../bot/supervise/call.ts";
import type { ClientTeam } from "../../bot/supervise/client-team.ts";
import type { RealTimeProtocol, RealTimeServer } from "../../game/protocol.ts";
import { startTicker } from "../../host/ticker.ts";
import { KeepingUp } from "./keeping-up.ts";
import { liveGame } from "./live-game.ts";
import type { Match } from "./match.ts";

type Fail = (error: unknown) => void;

/**
 * No bot can act in ticks that are played in a rush to catch up, so the rest of a longer stall in Sky is treated as a
 * pause.
 */
const MAX_LATE_SECONDS: number = 0.25;
const MAX_LATE_SECONDS_IF_FAIR: number = 0.01;
/** How soon a tick that is delayed is tried again. */
const HOLD_SECONDS: number = 0.002;

/** A match that is paced by ticks. Seats that speak a lockstep protocol are asked whenever they are free. */
export class RealTimePace {
  readonly server: RealTimeServer;
  readonly #match: Match;
  readonly #protocol: RealTimeProtocol;
  readonly #teams: ReadonlyMap<number, ClientTeam>;
  readonly #thinking: Set<number> = new Set();
  #replies: Reply[] = [];
  #closed: boolean = false;
  #onComplete: (() => void) | undefined;

  constructor(match: Match, protocol: RealTimeProtocol, teams: ReadonlyMap<number, ClientTeam>, fail: Fail) {
    this.#match = match;
    this.#protocol = protocol;
    this.#teams = teams;
    this.server = protocol.serve(
      liveGame(match, {
        seats: [...teams.keys()],
        ready: (seat: number) => teams.get(seat)?.ready(),
        startClient: (seat: number) => teams.get(seat)?.startClient(),
        clients: (seat: number) => teams.get(seat)?.clients ?? 0,
        log: (seat: number, text: string) => match.seats[seat]?.log.add("sky", text),
        order: (order: unknown) => {
          try {
            match.order(order);
          } catch (error) {
            fail(error);
          }
          // The server is still telling its clients of this order.
          if (match.run.complete && this.#onComplete) setImmediate(this.#onComplete);
        },
      }),
    );
  }

  /** Settles when the match is over or `signal` is aborted. */
  async play(signal: AbortSignal): Promise<void> {
    const match = this.#match;
    const { options } = match.run;
    if (match.run.left.size > 0) this.server.stepped("leave");
    if (match.over || signal.aborted) return;
    this.#askTheFree();
    await setTimeout((this.#protocol.startDelaySeconds?.(options) ?? 0) * 1000, undefined, { signal });
    const tickSeconds = this.#protocol.tickSeconds(options);
    const isFair = match.settings.clock === "fair";
    const keepingUp = new KeepingUp(match.seats, this.#teams, tickSeconds, isFair);
    await new Promise<void>((resolve, reject) => {
      const end = (): void => {
        ticker.stop();
        resolve();
      };
      const tick = (): void => {
        try {
          if (match.over || signal.aborted || this.#awaitsExit()) return;
          if (!match.run.complete && keepingUp.mustWait(match.run.turn)) ticker.postpone(HOLD_SECONDS);
          else this.#tick(reject);
          if (!match.over) return;
          for (const { seat, text } of keepingUp.warnings(match.run.turn)) match.warn(text, seat);
          end();
        } catch (error) {
          ticker.stop();
          reject(error);
        }
      };
      const ticker = startTicker(tickSeconds, tick, isFair ? MAX_LATE_SECONDS_IF_FAIR : MAX_LATE_SECONDS);
      this.#onComplete = tick;
      signal.addEventListener("abort", end);
    });
  }

  /** Harmless a second time. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.server.close();
  }

  /**
   * The next tick would call a team that lost by disconnecting `finished`, so it waits to see whether that was a crash.
   */
  #awaitsExit(): boolean {
    for (const seat of this.#match.run.defeated) if (this.#teams.get(seat)?.awaitsExit()) return true;
    return false;
  }

  #tick(fail: Fail): void {
    const { run } = this.#match;
    const [turn, left] = [run.turn, run.left.size];
    const replies = this.#replies;
    this.#replies = [];
    const watched = this.#match.record(this.#match.playTurn(replies));
    if (watched) watched.catch(fail);
    for (const seat of this.#teams.keys()) this.#match.seat(seat).log.turn = run.turn;
    if (run.turn > turn) this.server.stepped("turn");
    if (run.left.size > left) this.server.stepped("leave");
    if (!this.#match.over) this.#askTheFree();
  }

  #askTheFree(): void {
    for (const seat of this.#match.run.toMove) {
      if (this.#teams.has(seat) || this.#thinking.has(seat)) continue;
      this.#thinking.add(seat);
      this.#match.ask(seat, (reply) => {
        this.#thinking.delete(seat);
        // Silence is not a fault in real time, and neither is an answer that is no longer wanted.
        const counts = reply.kind !== "no-move" && this.#match.run.toMove.includes(seat);
        this.#replies[seat] = counts ? reply : { kind: "out", seconds: reply.seconds };
      });
    }
  }
}
