import { setImmediate as breathe } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../base/errors.ts";
import type { Game, ViewContext } from "../../game/game.ts";
import type { Scene } from "../../game/scene.ts";
import { type RerunStep, rerun, unseededNote } from "../../match/replay/verify-replay.ts";
import { PAGE_FRAMES, type Picture } from "../api.ts";
import type { MatchFeed } from "../live/match-feed.ts";
import { Pages } from "./pages.ts";
import { packPictures, pictureOf } from "./picture.ts";

/** How long the rules may run before the server's other callers get their turn. */
const SLICE_MS: number = 10;
/** A referee is ended when nobody has asked for a page for this long. */
const REFEREE_IDLE_MS: number = 10_000;
const MAX_KEPT_BYTES: number = 512 * 1024 ** 2;

type Seen =
  { turn: number; view: unknown; moves: unknown[] | undefined; scene?: Scene | undefined } | { problem: string };

function isRecordedView({ frame, run }: RerunStep): boolean {
  const played = JSON.stringify(run.spectate());
  return played === JSON.stringify(frame.view) || isDeepStrictEqual(JSON.parse(played), frame.view);
}

/** What one bot saw, rebuilt by playing the match again, as far as anyone has asked. */
export class SeatViews {
  readonly #feed: MatchFeed;
  readonly #game: Game;
  readonly #seat: number;
  #steps: AsyncGenerator<RerunStep> | undefined;
  #idle: NodeJS.Timeout | undefined;
  readonly #seen: Pages<Seen> = new Pages();
  #queue: Promise<unknown> = Promise.resolve();
  #failure: string | undefined;

  constructor(feed: MatchFeed, game: Game, seat: number) {
    this.#feed = feed;
    this.#game = game;
    this.#seat = seat;
  }

  /** A page of pictures as gzip. Once the rules and the replay diverge, each picture says so. */
  packed(page: number): Promise<Buffer> {
    const packed = this.#queue.then(async () => {
      clearTimeout(this.#idle);
      await this.#playUntil(Math.min(this.#feed.length, (page + 1) * PAGE_FRAMES));
      if (this.#game.refereeProgram) this.#idle = setTimeout(() => this.#letGo(), REFEREE_IDLE_MS).unref();
      return packPictures(this.#seen.items(page).map((seen) => this.#draw(seen)));
    });
    this.#queue = packed.catch(() => {});
    return packed;
  }

  #letGo(): void {
    void this.#steps?.return(undefined);
    this.#steps = undefined;
  }

  /** Restarts the game if it has been released. */
  async #nextStep(): Promise<RerunStep> {
    if (!this.#steps) {
      this.#steps = rerun({ header: this.#feed.header, frames: this.#feed.turns() }, this.#game);
      for (let turn = 0; turn < this.#seen.length; turn++) await this.#steps.next();
    }
    return (await this.#steps.next()).value as RerunStep;
  }

  async #playUntil(length: number): Promise<void> {
    let rested = performance.now();
    while (this.#seen.length < length) {
      const seen = this.#failure ?? (await this.#next().catch((error: unknown) => this.#fail(messageOf(error))));
      this.#seen.add(seen);
      if (performance.now() - rested < SLICE_MS) continue;
      await breathe();
      rested = performance.now();
    }
  }

  #draw(seen: Seen): Picture {
    if ("problem" in seen) return seen;
    const { options, bots } = this.#feed.header;
    const draw = (view: unknown, context: ViewContext): Scene | undefined =>
      this.#game.drawSeat?.(view, this.#seat, context);
    return { ...pictureOf(seen, { draw }, { options, players: bots.length, turn: seen.turn }), view: seen.view };
  }

  #fail(why: string): string {
    this.#failure = JSON.stringify({ problem: `This bot's view cannot be rebuilt: ${why}` } satisfies Seen);
    return this.#failure;
  }

  async #next(): Promise<string> {
    if (this.#seen.bytes > MAX_KEPT_BYTES) return this.#fail("the match is too long.");
    const step = await this.#nextStep();
    const { frame, run } = step;
    // A real-time replay does not store every tick's view.
    if (step.refusal || !(this.#feed.header.real_time || isRecordedView(step))) {
      return this.#fail(
        `from turn ${frame.turn} on, the game's rules no longer reproduce this match. Have they changed?${unseededNote(this.#game)}`,
      );
    }
    const moves = frame.moves?.map((move, seat) => (seat === this.#seat ? move : null));
    const scene = run.referee && run.drawSeat(this.#seat);
    if (frame.ranks) await run.close();
    return JSON.stringify({ turn: run.turn, view: run.view(this.#seat), moves, scene } satisfies Seen);
  }
}
