import type { Summary } from "../../match/output/summary.ts";
import type { ReplayHeader } from "../../match/replay/replay-format.ts";
import type { BotResult, MatchInfo } from "../api.ts";
import type { MatchAccess } from "../http/access.ts";

export const maySee = ({ seats }: MatchAccess, seat: number): boolean => seats === "all" || seats.includes(seat);

/** The bots' results, without anything that may quote a bot that is not the caller's. */
export function visibleResults(summary: Summary, access: MatchAccess): BotResult[] {
  const { redact = (text: string): string => text } = access;
  return summary.bots.map(({ log: _log, ...bot }, seat) => {
    const { detail, first_fault: fault } = bot;
    if (!maySee(access, seat)) return { ...bot, detail: null, first_fault: null };
    return { ...bot, detail: detail && redact(detail), first_fault: fault && { ...fault, why: redact(fault.why) } };
  });
}

export function matchInfo(header: ReplayHeader, summary: Summary | undefined, access: MatchAccess): MatchInfo {
  const { game, bots, started, tick, seed, options, settings } = header;
  return {
    game,
    // A hosted game may learn its players' names only after it has begun.
    bots: bots.map((name, seat) => summary?.bots[seat]?.name ?? name),
    started,
    tick: header.real_time ? (tick ?? 0) : null,
    setUp: access.seed ? { seed, options } : null,
    clock: {
      kind: settings.clock,
      move: settings.timeouts?.bank === undefined ? settings.timeouts?.move : (settings.timeouts.cap ?? 0),
    },
    seats: [...bots.keys()].filter((seat) => maySee(access, seat)),
    download: access.download && access.seed && summary !== undefined,
    recorded: true,
    tournament: access.tournament ?? null,
    result: summary ? { complete: summary.complete, bots: visibleResults(summary, access) } : null,
  };
}
