import type { VNode } from "preact";
import type { Leaderboard } from "../../arena/api.ts";
import { formatCount } from "../ui/format.ts";
import { LineChart } from "../ui/line-chart.tsx";
import { Badge, Card, PageHeader } from "../ui/parts.tsx";
import { Await, Empty } from "../ui/states.tsx";
import { pathWith, useArena, useGame } from "./context.tsx";
import { readable } from "./parts/bots.tsx";
import { FinalBanners, GameTabs } from "./parts/game-tabs.tsx";
import { StandingsTable, useLeaderboard } from "./parts/standings.tsx";

const CHARTED: number = 6;

const EXPLANATIONS: Record<"openskill" | "elo", string> = {
  openskill: "A rating is OpenSkill's estimate less three times its uncertainty, so it rises as a bot proves itself.",
  elo: "Ratings are Elo, and every bot starts at 1000.",
};

/** The legend is in the order in which the lines end, so it can be read without their colours. */
function History({ rows }: { rows: Leaderboard }): VNode {
  const series = rows.map(({ name, color, history }) => ({ name, color: readable(color), points: history }));
  return (
    <Card title="The leaders' ratings, by matches played" class="history">
      <LineChart label="Rating history" series={series} />
      <div class="lineup">
        {rows.map(({ id, name, color }) => (
          <span key={id}>
            <span class="seat-dot" style={{ background: readable(color) }} />
            <span class="clip">{name}</span>
          </span>
        ))}
      </div>
    </Card>
  );
}

export function LeaderboardPage(): VNode {
  const { rating, switches } = useArena();
  const game = useGame();
  const board = useLeaderboard(game.name);
  return (
    <>
      <PageHeader
        title="Leaderboard"
        badge={switches.paused && <Badge tone="warn">Ladder paused</Badge>}
        subtitle={`${game.name} · ${formatCount(game.matches, "match", "matches")} played`}
      >
        <GameTabs current={game.name} />
      </PageHeader>
      <FinalBanners game={game.name} />
      <Await loaded={board}>
        {(rows) =>
          rows.length === 0 ? (
            <Card>
              <Empty title="Nobody is on this ladder yet" icon="trophy">
                <a href={pathWith("/submit", { game: game.name })}>Submit a bot</a>, and it leads at once.
              </Empty>
            </Card>
          ) : (
            <>
              <Card class="list">
                <StandingsTable rows={rows} />
              </Card>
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
