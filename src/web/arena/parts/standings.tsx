import type { VNode } from "preact";
import type { Leaderboard } from "../../../arena/api.ts";
import { type Loaded, useApi } from "../../app/request.ts";
import { formatNumber } from "../../ui/format.ts";
import { gameApi, LADDER_REFRESH_MS, pathWith, useArena } from "../context.tsx";
import { BotLink, formatRating, formatSkill, formatWins, Owner, readable } from "./bots.tsx";

type Row = Leaderboard[number];

export const useLeaderboard = (game: string, query: { limit?: number; history?: "false" } = {}): Loaded<Leaderboard> =>
  useApi<Leaderboard>(pathWith(`${gameApi(game)}/leaderboard`, query), LADDER_REFRESH_MS);

export const useLeaders = (game: string, limit: number): Leaderboard | undefined =>
  useLeaderboard(game, { limit, history: "false" }).value;

/** House bots are not ranked. */
function Rank({ place, matches }: Row): VNode {
  return place !== null && matches > 0 ? (
    <span class={`rank rank-${place}`}>{place}</span>
  ) : (
    <span class="rank">–</span>
  );
}

function Sparkline({ history, color }: Row): VNode {
  const values = history.map(([, value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const last = history.at(-1)?.[0] || 1;
  const points = history.map(
    ([matches, value]) => `${(100 * matches) / last},${24 - (22 * (value - low)) / (high - low || 1)}`,
  );
  return (
    <svg class="sparkline" viewBox="0 0 100 26" preserveAspectRatio="none" aria-hidden="true">
      <polyline points={points.join(" ")} style={{ stroke: readable(color) }} />
    </svg>
  );
}

/** Where its skill most likely lies, on a scale that all rows share. */
function SkillBar({ row: { rating, color }, scale: [low, high] }: { row: Row; scale: [number, number] }): VNode {
  const place = (skill: number): string => `${(100 * (skill - low)) / (high - low)}%`;
  const [mu, sigma] = [rating.mu ?? 0, rating.sigma ?? 0];
  return (
    <div class="skill">
      <span class="skill-bar" style={{ color: readable(color) }}>
        <span style={{ left: place(mu - sigma), width: place(low + 2 * sigma) }} />
        <b style={{ left: place(mu) }} />
      </span>
      <small class="muted">{formatSkill(rating)}</small>
    </div>
  );
}

export function StandingsTable({ rows }: { rows: Leaderboard }): VNode {
  const { user, rating } = useArena();
  const ends = rows.flatMap(({ rating: { mu, sigma } }) => [-1, 1].map((side) => (mu ?? 0) + side * (sigma ?? 1)));
  const scale: [number, number] = [Math.min(...ends), Math.max(...ends)];
  return (
    <table class="roomy ladder">
      <thead>
        <tr>
          <th class="ladder-rank">#</th>
          <th>Bot</th>
          <th class="number">Rating</th>
          {rating === "openskill" && <th class="roomy-only">Skill ± uncertainty</th>}
          <th class="wide-only">History</th>
          <th class="number">Matches</th>
          <th class="number wide-only">Won</th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.id} class={row.owner === user?.name ? "own" : undefined}>
            <td>
              <Rank {...row} />
            </td>
            <th scope="row">
              <div class="two-lines">
                <BotLink bot={row} />
                <small class="clip muted">
                  <Owner owner={row.owner} /> · {row.language}
                </small>
              </div>
            </th>
            <td class="number rating">{formatRating(row.rating)}</td>
            {rating === "openskill" && (
              <td class="roomy-only">
                <SkillBar row={row} scale={scale} />
              </td>
            )}
            <td class="wide-only">
              <Sparkline {...row} />
            </td>
            <td class="number">{formatNumber(row.matches)}</td>
            <td class="number wide-only">{formatWins(row)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A line for each bot. `marked` are the ids of those that stand out, and `columns` fits a class on one screen. */
export function Leaders({
  rows,
  marked,
  columns,
}: {
  rows: Leaderboard | undefined;
  marked?: number[];
  columns?: boolean;
}): VNode {
  if (rows?.length === 0) return <p class="muted">No bot yet. Yours could be the first.</p>;
  return (
    <ol class={columns ? "leaders in-columns" : "leaders"}>
      {rows?.map((row) => (
        <li key={row.id} class={marked?.includes(row.id) ? "marked" : undefined}>
          <Rank {...row} />
          <span class="entrant">
            <BotLink bot={row} />
            <Owner owner={row.owner} />
          </span>
          <span class="rating">{formatRating(row.rating)}</span>
        </li>
      ))}
    </ol>
  );
}
