import type { Scene } from "../../game/scene.ts";
import type { MatchEvents, Now } from "../api.ts";
import { packPicture } from "../pictures/scene-change.ts";
import type { Broadcast } from "./broadcast.ts";

/** A scene becomes the new key scene once its difference from the old one is this large a share of its size. */
const STALE_SHARE: number = 0.25;

/** Sends `now` events, with their scenes as changes to a key scene that each spectator gets only once. */
export class NowSender {
  readonly #broadcast: Broadcast;
  #key: Scene | undefined;

  constructor(broadcast: Broadcast) {
    this.#broadcast = broadcast;
  }

  send(now: Now): void {
    const scene = now.picture?.scene;
    const change = scene && packPicture({ scene }, this.#key).change;
    if (scene && (!change || change.shapes.length > 8 + STALE_SHARE * scene.shapes.length)) {
      // A copy, since a game that is only watched may go on to change what it drew.
      this.#key = structuredClone(scene);
      this.#broadcast.precede("key", scene satisfies MatchEvents["key"]);
    }
    const packed: MatchEvents["now"] = {
      ...now,
      picture: now.picture && packPicture(now.picture, this.#key),
      leadIn: now.leadIn?.map(({ index, picture }) => ({ index, picture: packPicture(picture, this.#key) })),
    };
    this.#broadcast.send("now", packed, now.state === "over");
  }
}
