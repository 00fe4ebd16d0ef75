import { useEffect } from "preact/hooks";
import type { MatchInfo } from "../../viewer/api.ts";
import { withBase } from "../app/base.ts";

/** Browsers limit how often the address may change, and scrubbing would pass that. */
const DELAY_MS: number = 250;

interface Place {
  turn: number | null;
  /** Whose view is shown. */
  seat: number | null;
}

export function linkedSeat({ seats }: MatchInfo): number | null {
  const wanted = new URLSearchParams(location.search).get("seat");
  return seats.find((seat) => String(seat) === wanted) ?? null;
}

/** Without a `path`, a link to this page. */
export function linkTo(path: string | undefined, place: Place): string {
  const url = new URL(withBase(path ?? location.href), location.href);
  for (const [name, value] of Object.entries(place)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
  return url.href;
}

/** Keeps the address bar a link to what is shown. */
export function useAddress(enabled: boolean, place: Place): void {
  useEffect(() => {
    if (!enabled) return;
    const link = linkTo(undefined, place);
    const timer = setTimeout(() => history.replaceState(null, "", link), DELAY_MS);
    return () => clearTimeout(timer);
  }, [enabled, place.turn, place.seat]);
}
