import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Leaderboard } from "../../arena/api.ts";
import { formatCount } from "../ui/format.ts";
import { LineChart } from "../ui/line-chart.tsx";
import { Badge, Card, PageHeader } from "../ui/parts.tsx";
import { Await, Empty } from "../ui/states.tsx";
import { pathWith, useArena, useGame } from "./context.tsx";
import { readable } from "./parts/bots.tsx";
import { Countdown } from "./parts/countdown.tsx";
import { FinalBanners, GameTabs } from "./parts/game-tabs.tsx";
import { useSearch } from "./parts/search.tsx";
import { Leaders, StandingsTable, useLeaderboard } from "./parts/standings.tsx";

const CHARTED: number = 6;
/** A longer ladder opens with a line for each team. */
const DETAILED_ROWS: number = 12;

const EXPLANATIONS: Record<"openskill" | "elo", string> = {
  openskill:
    "A rating is OpenSkill's skill estimate minus three times its uncertainty, so it rises as a bot proves itself.",
  elo: "Ratings are Elo, and every bot starts at 1000.",
};

/** The legend is in the order in which the lines end, so it can be read without their colours. */
function History({ rows }: { rows: Leaderboard }): VNode {
  const series = rows.map(({ label: name, color, history }) => ({ name, color: readable(color), points: history }));
  return (
    <Card title="The leaders' ratings, by matches played" class="history">
      <LineChart label="Rating history" series={series} />
      <div class="lineup">
        {rows.map(({ id, label: name, color }) => (
          <span key={id}>
            <span class="seat-dot" style={{ background: readable(color) }} />
            <span class="clip">{name}</span>
          </span>
        ))}
      </div>
    </Card>
  );
}

/** Each team's best bot, placed among the teams, and the house bots. Only teams with a bot in `found` are given. */
function byTeam(rows: Leaderboard, found: Leaderboard): Leaderboard {
  const best = rows.filter((row) => row.owner === null || rows.find(({ owner }) => owner === row.owner) === row);
  const teams = best.filter(({ owner }) => owner !== null);
  const wanted = new Set(found.map(({ id, owner }) => owner ?? id));
  return best
    .filter(({ id, owner }) => wanted.has(owner ?? id))
    .map((row) => ({ ...row, place: row.place && 1 + teams.findIndex(({ place }) => place === row.place) }));
}

export function LeaderboardPage(): VNode {
  const { rating, switches, user } = useArena();
  const game = useGame();
  const board = useLeaderboard(game.name);
  const search = useSearch("Find a team or bot");
  const [wantsDetails, setWantsDetails] = useState(false);
  const isLong = (board.value?.length ?? 0) > DETAILED_ROWS;
  const found = (rows: Leaderboard): Leaderboard => rows.filter(({ name, owner }) => search.finds(name, owner));
  return (
    <>
      <PageHeader
        title="Leaderboard"
        badge={switches.paused && <Badge tone="warn">Ladder paused</Badge>}
        subtitle={`${game.name} · ${formatCount(game.matches, "match", "matches")} played`}
      >
        <Countdown />
        {isLong && search.field}
        {isLong && (
          <button type="button" aria-pressed={wantsDetails} onClick={() => setWantsDetails(!wantsDetails)}>
            Every bot, in detail
          </button>
        )}
        <GameTabs current={game.name} />
      </PageHeader>
      <FinalBanners game={game.name} />
      <Await loaded={board}>
        {(rows) =>
          rows.length === 0 ? (
            <Card>
              <Empty title="Nobody is on this ladder yet" icon="trophy">
                <a href={pathWith("/submit", { game: game.name })}>Submit a bot</a> to take the lead.
              </Empty>
            </Card>
          ) : (
            <>
              {found(rows).length === 0 ? (
                <Card>
                  <Empty title="No team or bot has that name" />
                </Card>
              ) : isLong && !wantsDetails ? (
                <Card class="class-board">
                  <Leaders
                    columns
                    rows={byTeam(rows, found(rows))}
                    marked={rows.flatMap(({ id, owner }) => (owner === user?.name ? id : []))}
                  />
                </Card>
              ) : (
                <Card class="list">
                  <StandingsTable rows={found(rows)} />
                </Card>
              )}
              <p class="muted">
                {rows.length < game.seats && `Matches begin once there are ${game.seats} bots. `}
                {EXPLANATIONS[rating]}
              </p>
              {rows.some(({ matches }) => matches > 1) && <History rows={rows.slice(0, CHARTED)} />}
            </>
          )
        }
      </Await>
    </>
  );
}
