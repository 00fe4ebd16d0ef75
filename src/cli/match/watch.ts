import { setTimeout } from "node:timers/promises";
import type { Game } from "../../game/game.ts";
import type { PlayOptions } from "../../match/plan.ts";
import type { Frame } from "../../match/replay/replay-format.ts";
import { lookOf, writeLines } from "../output.ts";
import { frameLines, type Stage } from "./frame-lines.ts";
import { Screen } from "./screen.ts";

const FRAME_MS: number = 80;
/** A long match speeds up: every time this many turns have passed, each picture covers one more turn. */
const TURNS_A_GEAR: number = 200;
/** A pipe gets fewer pictures of a real-time game, since it keeps them all. */
const PIPED_FRAME_MS: number = 1000;

export interface LiveView {
  /** Draws every frame. */
  draw(frame: Frame, stage: Stage): Promise<void>;
  /** For a game that cannot wait: draws the newest frame, as often as the eye can follow. */
  offer(frame: Frame, stage: Stage): void;
  close(): void;
}

export function liveView(stream: NodeJS.WriteStream): LiveView {
  const screen = stream.isTTY ? new Screen(stream) : undefined;
  let waiting: [Frame, Stage] | undefined;
  let pause: NodeJS.Timeout | undefined;

  async function draw(frame: Frame, stage: Stage): Promise<void> {
    if (screen) screen.show(frameLines(frame, stage, screen.look));
    else await writeLines([...frameLines(frame, stage, lookOf(stream)), ""], stream);
  }
  function drawWaiting(): void {
    pause = waiting && globalThis.setTimeout(drawWaiting, screen ? FRAME_MS : PIPED_FRAME_MS);
    if (waiting && !stream.writableNeedDrain) void draw(...waiting);
    waiting = undefined;
  }
  return {
    draw,
    offer(frame, stage): void {
      waiting = [frame, stage];
      if (!pause) drawWaiting();
    },
    close(): void {
      clearTimeout(pause);
      drawWaiting();
      clearTimeout(pause);
      screen?.close();
    },
  };
}

/** What `--watch` does. On a terminal a lockstep match is slowed down to be seen. */
export function watchMatch(
  game: Game,
  stream: NodeJS.WriteStream,
): { hooks: Pick<PlayOptions, "onStart" | "onTurn">; close(): void } {
  const view = liveView(stream);
  let stage: Stage;
  let realTime = false;
  let shownAt = 0;
  return {
    close: view.close,
    hooks: {
      onStart(header): void {
        stage = { ...header, draw: game.draw };
        realTime = header.real_time;
        shownAt = performance.now();
        void view.draw(header.start, stage);
      },
      async onTurn(frame): Promise<void> {
        if (realTime) return view.offer(frame, stage);
        if (stream.isTTY) {
          if (!frame.ranks && frame.turn % Math.ceil(frame.turn / TURNS_A_GEAR) !== 0) return;
          await setTimeout(Math.max(0, shownAt + FRAME_MS - performance.now()));
          shownAt = performance.now();
        }
        await view.draw(frame, stage);
      },
    },
  };
}
