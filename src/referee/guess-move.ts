// Sky has no schema of a referee's moves, so its trial games guess them.
import { isRecord } from "../base/json.ts";
import type { GameRun } from "../game/game-run.ts";
import type { Random } from "../game/random.ts";

const SMALL_NUMBERS: readonly number[] = [0, 1, 2, 3];
const MAX_PARTS: number = 200;

/** What a faulty bot might send. A referee must refuse it, not crash. */
export const NONSENSE: readonly unknown[] = [-1, 0.5, 1e9, true, "", "nonsense", [], [[0]], {}, { move: 0 }];

/** The moves that the game itself names for a seat: its legal moves, or those that a person is offered. */
export function offeredMove(run: GameRun, seat: number, random: Random): unknown {
  if (run.game.randomMove) return run.randomMove(seat, random);
  const controls = run.drawSeat(seat)?.controls;
  if (!Array.isArray(controls) || controls.length === 0) return undefined;
  const control = random.pick(controls);
  return control?.group === undefined ? control?.move : [control.move];
}

/** A small number, or something from the seat's view, such as a card in its hand. */
export function guessedMove(run: GameRun, seat: number, random: Random): unknown {
  const view = run.view(seat);
  if (run.game.refereeProgram?.protocol !== "sky") return random.pick(String(view).trimEnd().split("\n"));
  const parts: unknown[] = [view];
  for (const part of parts) {
    if (!Array.isArray(part) && !isRecord(part)) continue;
    parts.push(...Object.values(part).slice(0, Math.max(0, MAX_PARTS - parts.length)));
  }
  const candidates = parts.slice(1).filter((part) => part !== null);
  return random.pick(candidates.length > 0 && random.next() < 0.5 ? candidates : SMALL_NUMBERS);
}
