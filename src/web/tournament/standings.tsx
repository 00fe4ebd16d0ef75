import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Standing } from "../../tournament/report-types.ts";
import { formatNumber, formatPercent, formatSigned } from "../ui/format.ts";
import { Card, Pager } from "../ui/parts.tsx";

const PAGE: number = 25;

/** A value with its interval, on a scale from `-reach` to `reach`. */
function ErrorBar({ value, error, reach }: { value: number; error: number | null; reach: number }): VNode {
  const place = (elo: number): number => 50 + (50 * elo) / reach;
  const label =
    error === null
      ? "Too few results for an interval"
      : `95%: ${formatSigned(value - error)} to ${formatSigned(value + error)}`;
  return (
    <span class="error-bar" role="img" title={label} aria-label={label}>
      {error !== null && (
        <span class="interval" style={{ left: `${place(value - error)}%`, right: `${100 - place(value + error)}%` }} />
      )}
      <span class="estimate" style={{ left: `${place(value)}%` }} />
    </span>
  );
}

export function Standings({
  standings,
  showMatches,
}: {
  standings: Standing[];
  showMatches(bots: string[]): void;
}): VNode {
  const [offset, setOffset] = useState(0);
  const reach = standings.reduce(
    (most, { elo, elo_error }) => Math.max(most, Math.abs(elo ?? 0) + (elo_error ?? 0)),
    1,
  );
  const hasPoints = standings.some(({ points }) => points !== undefined);
  const hasSkill = standings.some(({ skill }) => skill !== undefined);
  return (
    <Card title="Standings" actions={<small class="muted">Elo with its 95% interval; 0 is the mean of the pool</small>}>
      <div class="scroll">
        <table class="standings">
          <thead>
            <tr>
              <th class="number">#</th>
              <th>Bot</th>
              {hasPoints && <th class="number">Points</th>}
              <th class="number">Elo</th>
              <th class="bars" aria-label="Elo with its interval" />
              {hasSkill && <th class="number wide-only">Skill</th>}
              <th class="number wide-only">Score</th>
              {["Won", "Drawn", "Lost"].map((title) => (
                <th key={title} class="number wide-only">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {standings.slice(offset, offset + PAGE).map((bot) => (
              <tr key={bot.name}>
                <td class="number muted">{bot.rank}</td>
                <th scope="row">
                  <button
                    type="button"
                    class="link clip"
                    title={`The matches of ${bot.name}`}
                    onClick={() => showMatches([bot.name])}
                  >
                    {bot.name}
                  </button>
                </th>
                {hasPoints && <td class="number">{formatNumber(bot.points ?? 0)}</td>}
                <td class="number">
                  <strong>{bot.elo === null ? "–" : formatSigned(bot.elo)}</strong>
                  {bot.elo_error !== null && <small class="muted"> ±{Math.round(bot.elo_error)}</small>}
                </td>
                <td class="bars">
                  {bot.elo === null ? (
                    <small class="muted">Not enough data</small>
                  ) : (
                    <ErrorBar value={bot.elo} error={bot.elo_error} reach={reach} />
                  )}
                </td>
                {hasSkill && (
                  <td class="number wide-only">
                    {bot.skill?.toFixed(1)} <small class="muted">σ {bot.skill_sigma?.toFixed(1)}</small>
                  </td>
                )}
                <td class="number wide-only">{bot.score === null ? "–" : formatPercent(bot.score)}</td>
                <td class="number wide-only">{formatNumber(bot.wins)}</td>
                <td class="number wide-only">{formatNumber(bot.draws)}</td>
                <td class="number wide-only">{formatNumber(bot.losses)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager offset={offset} size={PAGE} total={standings.length} go={setOffset} />
    </Card>
  );
}
