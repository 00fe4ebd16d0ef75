import { stallFor } from "../../bot/supervise/heartbeat.ts";
import type { ClockKind } from "../../game/settings.ts";
import type { ReplayWriter } from "./replay-writer.ts";

/** A bot that answers while Sky writes is stopped only afterwards, so a game whose lines take longer gets no delay. */
const QUICK_MS: number = 0.5;

/** Holds a turn's line of the replay back until the next bots have been asked, so that it is made while they think. */
export class LateLine {
  readonly #replay: ReplayWriter | undefined;
  /** The wall clock could not give a bot that time back. */
  readonly #mayWait: boolean;
  #make: (() => string) | undefined;
  #lastMs: number = Infinity;

  constructor(replay: ReplayWriter | undefined, clock: ClockKind) {
    this.#replay = replay;
    this.#mayWait = clock !== "wall";
  }

  add(make: () => string): void {
    this.#make = make;
    if (!this.#mayWait || this.#lastMs > QUICK_MS) this.write();
  }

  write(): void {
    const make = this.#make;
    this.#make = undefined;
    if (make && this.#replay) this.#lastMs = stallFor(() => this.#replay?.write(make()));
  }
}
