import type { BotSpec } from "../../bot/spec.ts";
import { timeControl } from "../../bot/supervise/time-bank.ts";
import type { MatchRecord, RecordedSeat } from "../../game/notation.ts";
import { allFrames, type Replay } from "./replay-reader.ts";

/** A replay in the form that a game's notation takes. `bots`, by seat, supply their own time limits. */
export async function recordOf(
  replay: Replay,
  bots: readonly (BotSpec | undefined)[] | undefined,
): Promise<Omit<MatchRecord, "event" | "round">> {
  const { started, options, settings, start } = replay.header;
  const seats = replay.header.bots.map((name, seat): RecordedSeat => {
    const control = timeControl(settings.timeouts, bots?.[seat]?.timeouts);
    const time = typeof control === "number" ? { move: control } : { bank: control.left, increment: control.increment };
    return { name, time, fault: null, disqualified: null, rank: null };
  });
  const turns: MatchRecord["turns"] = [];
  let last = start.view;
  for await (const { moves, times = [], faults, statuses, ranks, view } of allFrames(replay)) {
    if (moves) turns.push({ moves, times });
    for (const [seat, recorded] of seats.entries()) {
      recorded.fault = faults?.find((fault) => fault.seat === seat)?.kind ?? recorded.fault;
      recorded.disqualified ??= statuses?.find((change) => change.seat === seat && change.reason)?.reason ?? null;
      recorded.rank = ranks?.[seat] ?? null;
    }
    last = view;
  }
  return { started, options, seats, first: start.view, last, turns };
}
