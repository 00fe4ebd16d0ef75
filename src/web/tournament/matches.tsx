import type { VNode } from "preact";
import type { TournamentInfo, TournamentMatch, TournamentMatches } from "../../viewer/api.ts";
import { useApi } from "../app/request.ts";
import { matchPath } from "../app/router.tsx";
import { formatCount, formatNumber } from "../ui/format.ts";
import { Lineup } from "../ui/lineup.tsx";
import { Badge, Card, Pager } from "../ui/parts.tsx";
import { Await } from "../ui/states.tsx";

const PAGE: number = 20;

export interface MatchFilter {
  bots: string[];
  faults: boolean;
  offset: number;
}

export function parseFilter(query: URLSearchParams): MatchFilter {
  const offset = Math.max(0, Math.floor(Number(query.get("offset"))) || 0);
  return { bots: query.getAll("bot"), faults: query.has("faults"), offset };
}

export function makeQuery({ bots, faults, offset }: MatchFilter): URLSearchParams {
  const query = new URLSearchParams(bots.map((name) => ["bot", name]));
  if (faults) query.set("faults", "true");
  if (offset > 0) query.set("offset", String(offset));
  return query;
}

function MatchRow({ match }: { match: TournamentMatch }): VNode {
  const faults = match.bots.reduce((sum, bot) => sum + bot.faults, 0);
  return (
    <a class="list-row tournament-match" href={match.id === null ? undefined : matchPath(match.id)}>
      <span class="muted">{match.match}</span>
      <span>
        <Lineup bots={match.bots.map((bot) => ({ ...bot, disqualified: bot.reason !== null }))} />
        {match.error && <small class="muted">{match.error}</small>}
      </span>
      <span class="row">
        {match.error && <Badge tone="bad">failed</Badge>}
        {faults > 0 && <Badge tone="warn">{formatCount(faults, "fault")}</Badge>}
        {match.id === null && <small class="muted">replay not kept</small>}
        <small class="muted wide-only">{formatCount(match.turns, "turn")}</small>
      </span>
    </a>
  );
}

interface MatchesProps {
  url: string;
  refresh: number | undefined;
  filter: MatchFilter;
  setFilter(filter: MatchFilter): void;
}

export function Matches({ url, refresh, filter, setFilter }: MatchesProps): VNode {
  const { bots, faults, offset } = filter;
  const page = useApi<TournamentMatches>(`${url}/matches?${makeQuery(filter)}&limit=${PAGE}`, refresh);
  const choices = (
    <div class="row">
      {bots.length > 0 && (
        <button
          type="button"
          title="Show every bot's matches"
          onClick={() => setFilter({ bots: [], faults, offset: 0 })}
        >
          <span class="clip">{bots.join(" vs ")}</span> ✕
        </button>
      )}
      <label class="row">
        <input type="checkbox" checked={faults} onChange={() => setFilter({ bots, faults: !faults, offset: 0 })} />
        With faults only
      </label>
    </div>
  );
  return (
    <Card title="Matches" class="list" actions={choices}>
      <Await loaded={page}>
        {({ total, matches }) => (
          <>
            {matches.map((match) => (
              <MatchRow key={match.match} match={match} />
            ))}
            {total === 0 && <p class="list-row muted">No matches fit this filter.</p>}
            <Pager offset={offset} size={PAGE} total={total} go={(to) => setFilter({ ...filter, offset: to })} />
          </>
        )}
      </Await>
    </Card>
  );
}

export function Faults({ faults }: { faults: TournamentInfo["faults"] }): VNode {
  return (
    <Card title="Faults">
      <div class="scroll faults">
        <table>
          <thead>
            <tr>
              <th>Bot</th>
              <th class="number">Matches</th>
              <th class="number">Invalid moves</th>
              <th class="number">No moves</th>
              <th colSpan={2}>Disqualified</th>
            </tr>
          </thead>
          <tbody>
            {faults.map((bot) => (
              <tr key={bot.name}>
                <th scope="row">{bot.name}</th>
                <td class="number">{formatNumber(bot.matches)}</td>
                <td class="number">{formatNumber(bot.invalid_moves)}</td>
                <td class="number">{formatNumber(bot.no_moves)}</td>
                <td>
                  <span class="row">
                    {Object.entries(bot.disqualified).map(([reason, count]) => (
                      <Badge key={reason} tone="bad">
                        {reason} × {count}
                      </Badge>
                    ))}
                  </span>
                </td>
                <td class="number">{bot.example && <a href={matchPath(bot.example)}>See an example</a>}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
