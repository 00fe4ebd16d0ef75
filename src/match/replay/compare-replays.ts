import { isDeepStrictEqual } from "node:util";
import { excerpt } from "../../base/text.ts";
import type { Frame } from "./replay-format.ts";
import { allFrames, type Replay } from "./replay-reader.ts";

export interface Difference {
  turn: number;
  what: string;
}

/** What a seat did on a turn, as a phrase to append to its name. */
function actionOf({ moves, faults, statuses }: Frame, seat: number): string {
  const out = statuses?.find((change) => change.seat === seat && change.status === "disqualified");
  if (out) return `was disqualified (${out.reason})`;
  const fault = faults?.find((each) => each.seat === seat);
  if (fault) return `made a fault (${fault.kind})`;
  const move = moves?.[seat] ?? null;
  return move === null ? "did nothing" : `played ${excerpt(JSON.stringify(move), 200)}`;
}

function whatDiffers(before: Frame, now: Frame, { bots, real_time }: Replay["header"]): string | undefined {
  const actions = bots.flatMap((name, seat) => {
    const [then, again] = [actionOf(before, seat), actionOf(now, seat)];
    const isSameMove = isDeepStrictEqual(before.moves?.[seat] ?? null, now.moves?.[seat] ?? null);
    const isSame = isSameMove && (then === again || (then.startsWith("played") && again.startsWith("played")));
    return isSame ? [] : `${name} ${again}, but the first time it ${then}`;
  });
  if (actions.length > 0) return actions.join("; ");
  const differs = (key: keyof Frame): boolean => !isDeepStrictEqual(before[key], now[key]);
  if (differs("events")) return "different orders were received";
  // A real-time match stores its view by the wall clock.
  const part = (["scores", "ranks", ...(real_time ? [] : ["view" as const])] as const).find(differs);
  return part && `the moves are the same, but not the ${part}`;
}

/**
 * The first turn on which two runs of a match differ. Times are not compared, nor is anything after the end of a
 * truncated replay.
 */
export async function firstDifference(before: Replay, now: Replay): Promise<Difference | null> {
  const later = allFrames(now);
  try {
    for await (const frame of allFrames(before)) {
      const { value } = await later.next();
      const what = value ? whatDiffers(frame, value, now.header) : "the match had already ended";
      if (what) return { turn: frame.turn, what };
    }
    return null;
  } finally {
    await later.return(undefined);
  }
}
