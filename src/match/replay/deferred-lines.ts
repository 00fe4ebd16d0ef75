import { stallFor } from "../../bot/supervise/heartbeat.ts";
import type { ReplayWriter } from "./replay-writer.ts";

/** A bot that answers while Sky makes a line is stopped only afterwards, so slower lines are not deferred. */
const QUICK_MS: number = 0.5;

/**
 * Makes a turn's line of the replay while the next bots think, which saves about a tenth of a quick Lighthouses turn.
 * A line describes the game as it stands, so `flush` must come before the game changes.
 */
export class DeferredLines {
  readonly #replay: ReplayWriter;
  readonly #onError: (error: unknown) => void;
  #make: (() => string) | undefined;
  #lastMs: number = Infinity;

  constructor(replay: ReplayWriter, onError: (error: unknown) => void) {
    this.#replay = replay;
    this.#onError = onError;
  }

  add(make: () => string): void {
    this.#make = make;
    if (this.#lastMs > QUICK_MS) this.flush();
    // In two steps, so that it comes after the calls that a network library has queued by then.
    else process.nextTick(setImmediate, this.#flushLater);
  }

  flush(): void {
    const make = this.#make;
    this.#make = undefined;
    if (make) this.#lastMs = stallFor(() => this.#replay.write(make()));
  }

  readonly #flushLater = (): void => {
    try {
      this.flush();
    } catch (error) {
      this.#onError(error);
    }
  };
}
