// What the projector's page has to choose from.
import type { FinalEntry, MatchEntry } from "../../../arena/api.ts";
import type { TournamentInfo, TournamentMatches } from "../../../viewer/api.ts";
import { request } from "../../app/request.ts";
import { pathWith } from "../context.tsx";

export const CHOICES: number = 30;

export interface Item extends Pick<MatchEntry, "id" | "game" | "live"> {
  seats: { name: string; bot?: number | null }[];
}

export interface Programme {
  /** Newest first. */
  items: Item[];
  /** The id of the oldest match that was looked at, where there are older ones. */
  cutOff: number;
  /** Where the items are a final's. */
  standings?: TournamentInfo["standings"];
}

export async function ladderProgramme(game: string | undefined, bot: number | undefined): Promise<Programme> {
  const matches = await request<MatchEntry[]>(pathWith("/api/matches", { game, bot, limit: CHOICES }));
  // A person may think for minutes.
  const items = matches.filter(({ watchable, live, kind }) => watchable && !(live && kind === "friendly"));
  return { items, cutOff: Number(matches[CHOICES - 1]?.id ?? 0) };
}

export async function finalProgramme({ id, game }: FinalEntry): Promise<Programme> {
  const { standings, matches: played } = await request<TournamentInfo>(`/api/tournaments/${id}`);
  const page = { offset: Math.max(0, played - CHOICES), limit: CHOICES };
  const { matches } = await request<TournamentMatches>(pathWith(`/api/tournaments/${id}/matches`, page));
  const items = matches.flatMap(({ id, error, bots }) => (id && !error ? { id, game, live: false, seats: bots } : []));
  return { items: items.reverse(), cutOff: 0, standings };
}

/** One that this screen has not shown, live if possible and otherwise the newest; or else the one shown longest ago. */
export function chooseNext({ items }: Programme, shown: readonly string[]): Item | undefined {
  const staleness = ({ id }: Item): number => shown.lastIndexOf(id);
  return items.toSorted((a, b) => staleness(a) - staleness(b) || Number(b.live) - Number(a.live))[0];
}

/** A match that is missing from among the newest was given up, as when the arena restarts. */
export function isGone({ id }: Item, { items, cutOff }: Programme): boolean {
  return cutOff < Number(id) && !items.some((item) => item.id === id);
}
