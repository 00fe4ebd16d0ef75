import type { FastifyInstance } from "fastify";
import type { Game } from "../../game/game.ts";
import type { WatchContext } from "../../game/hosting.ts";
import type { MatchInfo } from "../api.ts";
import { pictureOf } from "../pictures/picture.ts";
import { Broadcast } from "./broadcast.ts";
import { NowSender } from "./now-sender.ts";

const FRAME_MS: number = 50;

export type WatchedFrame = Parameters<WatchContext["show"]>[0];
export type DrawableGame = Pick<Game, "name" | "draw">;

/** A game on somebody else's server. It has no replay: spectators get only its latest frame. */
export class WatchedGame {
  readonly #broadcast: Broadcast = new Broadcast();
  readonly #sender: NowSender = new NowSender(this.#broadcast);
  readonly started: string = new Date().toISOString();
  #latest: { game: DrawableGame; frame: WatchedFrame } | undefined;
  #timer: NodeJS.Timeout | undefined;

  get hasBegun(): boolean {
    return this.#latest !== undefined;
  }

  show(game: DrawableGame, frame: WatchedFrame): void {
    this.#latest = { game, frame };
    this.#timer ??= setTimeout(() => this.publish("live"), FRAME_MS);
  }

  publish(state: "live" | "over"): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#latest) return;
    const { view, options, turn, names, scores } = this.#latest.frame;
    const picture = pictureOf({ view }, this.#latest.game, { options, players: names.length, turn });
    this.#sender.send({ state, index: 0, picture, watched: { row: { turn, scores }, bots: names } });
  }

  addRoutes(app: FastifyInstance): void {
    app.get("/api/watched", async (): Promise<MatchInfo> => {
      const { game, frame } = this.#latest ?? {};
      const nothing = { tick: null, setUp: null, clock: null, seats: [], tournament: null, result: null };
      const known = { game: game?.name ?? "", bots: frame?.names ?? [], started: this.started };
      return { ...known, ...nothing, download: false, recorded: false };
    });
    app.get("/api/watched/events", (request, reply) => this.#broadcast.join(request, reply));
  }
}
