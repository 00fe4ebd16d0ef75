// What the projector's page has to choose from.
import type { MatchEntry } from "../../../arena/api.ts";
import { request } from "../../app/request.ts";
import { pathWith } from "../context.tsx";

export const CHOICES: number = 30;
/** After a match. */
export const PAUSE_MS: number = 3000;
/** For one match, so that no failure leaves a projector stuck. */
export const LONGEST_MS: number = 600_000;

export interface Item extends Pick<MatchEntry, "id" | "game" | "live"> {
  seats: { name: string; bot?: number | null }[];
}

export interface Programme {
  /** Newest first. */
  items: Item[];
  /** The id of the oldest match that was looked at, where there are older ones. */
  cutOff: number;
}

export async function ladderProgramme(game: string | undefined, bot: number | undefined): Promise<Programme> {
  const matches = await request<MatchEntry[]>(pathWith("/api/matches", { game, bot, limit: CHOICES }));
  // A person may think for minutes.
  const items = matches.filter(({ watchable, live, kind }) => watchable && !(live && kind === "friendly"));
  return { items, cutOff: Number(matches[CHOICES - 1]?.id ?? 0) };
}

/** One that this screen has not shown, live if possible and otherwise the newest; or else the one shown longest ago. */
export function chooseNext({ items }: Programme, shown: readonly string[]): Item | undefined {
  const staleness = ({ id }: Item): number => shown.lastIndexOf(id);
  return items.toSorted((a, b) => staleness(a) - staleness(b) || Number(b.live) - Number(a.live))[0];
}

/** A match that is missing from among the newest was abandoned, as when the arena restarts. */
export function isGone({ id }: Item, { items, cutOff }: Programme): boolean {
  return cutOff < Number(id) && !items.some((item) => item.id === id);
}
