import type { GameSource } from "../../match/plan.ts";
import { notice } from "../output.ts";

/** The stack frames that are in the game's own code, which are what its author needs. */
export function gameFrames(stack: string | undefined, game: GameSource): string {
  if (game.kind !== "module") return "";
  const lines = game.code.split("\n");
  const frames = (stack ?? "").split("\n").filter((frame) => frame.includes(`${game.path}:`));
  const quoted = frames.slice(0, 3).map((frame) => {
    const source = lines[Number(/:(\d+):\d+\)?$/.exec(frame)?.[1]) - 1]?.trim().slice(0, 160);
    return `\n  in ${/at (?:Object\.)?(\S+) \(/.exec(frame)?.[1] ?? "a function"}: ${source}`;
  });
  return quoted.join("");
}

export async function warnOfEndlessLoops(game: GameSource): Promise<void> {
  if (game.kind !== "module") return;
  const { BLOCKED_SECONDS, watchEventLoop } = await import("./loop-watchdog.ts");
  watchEventLoop((stack) => {
    const frames = gameFrames(stack, game);
    if (frames)
      notice(`The game has been stuck in one call for ${BLOCKED_SECONDS} s, and may be in an endless loop.${frames}`);
  });
}
