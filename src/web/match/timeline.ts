import { useEffect, useState } from "preact/hooks";
import type { MatchEvents, Now, Row } from "../../viewer/api.ts";
import type { MatchSource } from "./source.ts";

/** About how often a replay grows. */
const BURST_MS: number = 200;

export interface Incident {
  index: number;
  turn: number;
  seat: number;
  /** A kind of fault, or a status. */
  what: string;
  reason?: string;
}

/**
 * Everything that is known about a match so far. The lists grow in place, so their lengths show when they have changed.
 */
export interface Timeline {
  rows: Row[];
  incidents: Incident[];
  /** The seats whose score has ever been other than 0. */
  scorers: Set<number>;
  now: Now | undefined;
  connected: boolean;
}

function addRows({ rows, incidents, scorers }: Timeline, event: MatchEvents["rows"]): void {
  for (const row of event.rows.slice(Math.max(0, rows.length - event.from))) {
    const place = { index: rows.push(row) - 1, turn: row.turn };
    for (const [seat, score] of row.scores.entries()) if (score !== 0) scorers.add(seat);
    for (const { seat, kind } of row.faults ?? []) incidents.push({ ...place, seat, what: kind });
    for (const { seat, status, reason } of row.statuses ?? []) incidents.push({ ...place, seat, what: status, reason });
  }
}

export function useTimeline(source: MatchSource): Timeline {
  const [timeline, setTimeline] = useState<Timeline>({
    rows: [],
    incidents: [],
    scorers: new Set(),
    now: undefined,
    connected: true,
  });
  useEffect(() => {
    let timer: number | undefined;
    function show(now: Now, pause: number): void {
      const [first, ...leadIn] = now.leadIn ?? [];
      setTimeline((before) => ({ ...before, now: { ...now, ...first }, connected: true }));
      if (first) timer = window.setTimeout(() => show({ ...now, leadIn }, pause), pause);
    }
    const stop = source.follow({
      rows: (event) => addRows(timeline, event),
      now(now): void {
        clearTimeout(timer);
        show(now, BURST_MS / ((now.leadIn?.length ?? 0) + 1));
      },
      disconnected(): void {
        clearTimeout(timer);
        setTimeline((before) => ({ ...before, connected: false }));
      },
    });
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [source]);
  return timeline;
}

/** How many of a list, sorted by turn, are at or before `turn`. */
export function countUpTo(items: readonly { turn: number }[], turn: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.turn ?? 0) <= turn) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const indexOfTurn = (rows: readonly Row[], turn: number): number => Math.max(0, countUpTo(rows, turn) - 1);

export const isFault = ({ what }: Incident): boolean => what === "invalid-move" || what === "no-move";

/** Whether it is worth jumping to. */
export const isTrouble = (incident: Incident): boolean => isFault(incident) || incident.what === "disqualified";
