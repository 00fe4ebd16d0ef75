import type { MatchInfo } from "../../viewer/api.ts";
import type { Timeline } from "./timeline.ts";

const ALWAYS_SHOWN: number = 4;

export interface Seated {
  seat: number;
  name: string;
}

/** The seats to show. A hosted room may have many empty seats, so there only those that have scored are shown. */
export function rosterOf(info: MatchInfo, { now, scorers }: Timeline): Seated[] {
  const all = (now?.watched?.bots ?? now?.names ?? info.bots).map((name, seat) => ({ seat, name }));
  return info.tick === 0 && all.length > ALWAYS_SHOWN ? all.filter(({ seat }) => scorers.has(seat)) : all;
}

export function titleOf(roster: readonly Seated[]): string {
  const names = roster.map(({ name }) => name);
  if (names.length > ALWAYS_SHOWN) return `${names.slice(0, 3).join(", ")} and ${names.length - 3} more`;
  return names.join(" vs ") || "No players yet";
}
