import type { VNode } from "preact";
import type { MatchEntry } from "../../../arena/api.ts";
import { type Loaded, useApi } from "../../app/request.ts";
import { matchPath } from "../../app/router.tsx";
import { formatCount, formatMoment } from "../../ui/format.ts";
import { Lineup } from "../../ui/lineup.tsx";
import { Badge } from "../../ui/parts.tsx";
import { Empty } from "../../ui/states.tsx";
import { LADDER_REFRESH_MS, pathWith, useArena } from "../context.tsx";
import { formatChange } from "./bots.tsx";

export type MatchQuery = { game?: string; bot?: number; before?: string; limit: number };

export const useMatches = (query: MatchQuery): Loaded<MatchEntry[]> =>
  useApi<MatchEntry[]>(pathWith("/api/matches", query), LADDER_REFRESH_MS);

function formatAge(moment: string): string {
  const minutes = Math.floor((Date.now() - Date.parse(moment)) / 60_000);
  if (minutes < 1) return "just now";
  return minutes < 60 ? `${minutes} min ago` : formatMoment(moment);
}

function MatchRow({ match, bot }: { match: MatchEntry; bot: number | undefined }): VNode {
  const { id, game, kind, live, watchable, started, turns, seats } = match;
  const change = seats.find((seat) => seat.bot === bot)?.change ?? null;
  const facts = [useArena().games.length > 1 && game, turns !== null && formatCount(turns, "turn"), formatAge(started)];
  return (
    <a class={`list-row match-row ${watchable ? "" : "muted"}`} href={watchable ? matchPath(id) : undefined}>
      <Lineup bots={seats} />
      <span class="row">
        {kind === "friendly" && <Badge>Friendly</Badge>}
        {live && <Badge tone="live">Live</Badge>}
        {change !== null && <Badge tone={change < 0 ? "bad" : "good"}>{formatChange(change)}</Badge>}
      </span>
      <small class="muted">{facts.filter(Boolean).join(" · ")}</small>
    </a>
  );
}

/** Rows for a `Card` of class `list`. With `bot`, each shows what it did to that bot's rating. */
export function MatchList({ matches, bot }: { matches: MatchEntry[]; bot?: number }): VNode {
  if (matches.length === 0) {
    return (
      <Empty title="No matches yet">The ladder pairs bots automatically, as soon as there are enough of them.</Empty>
    );
  }
  return (
    <>
      {matches.map((match) => (
        <MatchRow key={match.id} match={match} bot={bot} />
      ))}
    </>
  );
}
