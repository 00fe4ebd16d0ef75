import type { VNode } from "preact";
import type { Account, GameEntry, SessionInfo } from "../../arena/api.ts";
import { request, useApi } from "../app/request.ts";
import { navigate, useLocation } from "../app/router.tsx";
import { ordinal } from "../ui/format.ts";
import { Badge, Card, PageHeader } from "../ui/parts.tsx";
import { Await, Empty, Notice } from "../ui/states.tsx";
import { LADDER_REFRESH_MS, useGame } from "./context.tsx";
import { formatRating } from "./parts/bots.tsx";
import { Choice, Form, useAction } from "./parts/forms.tsx";
import { GameTabs } from "./parts/game-tabs.tsx";
import { useLeaderboard } from "./parts/standings.tsx";

const sessionPath = (id: string): string => `/sessions/${id}`;

async function createSession(body: object): Promise<void> {
  navigate(sessionPath((await request<{ id: string }>("/api/sessions", { body })).id));
}

function AgainstBot({ game }: { game: GameEntry }): VNode {
  const board = useLeaderboard(game.name, { history: "false" });
  const wanted = Number(useLocation().searchParams.get("bot"));
  const action = useAction();
  const seats = Array.from({ length: game.seats }, (_, seat) => [String(seat), ordinal(seat + 1)] as const);
  const send = ({ bot, seat }: Record<string, string>): Promise<void> =>
    createSession({ game: game.name, against: Array(game.seats - 1).fill(Number(bot)), seat: Number(seat) });
  return (
    <Card title="Against a bot">
      <Await loaded={board}>
        {(rows) => {
          const ordered = rows.toSorted((a, b) => Number(b.id === wanted) - Number(a.id === wanted));
          const choices = ordered.map(
            ({ id, label: name, rating }) => [String(id), `${name} (${formatRating(rating)})`] as const,
          );
          if (rows.length === 0) return <p class="muted">There is no bot on this ladder yet.</p>;
          return (
            <Form action={action} send={send}>
              <p class="muted">
                The game waits for each of your moves. It is saved as a replay, and does not affect ratings.
              </p>
              <div class="fields">
                <Choice label="Opponent" name="bot" choices={choices} />
                <Choice label="Your seat" name="seat" choices={seats} />
              </div>
              {action.failure}
              <button type="submit" class="primary" disabled={action.busy}>
                Play the bot
              </button>
            </Form>
          );
        }}
      </Await>
    </Card>
  );
}

function AgainstPeople({ game }: { game: GameEntry }): VNode {
  const action = useAction();
  const ways = [
    ["listed", "Anyone who is signed in"],
    ["link", "Only those who get my link"],
  ] as const;
  return (
    <Card title="Against people">
      <Form action={action} send={({ who }) => createSession({ game: game.name, listed: who === "listed" })}>
        <p class="muted">Open a table, and start once the others have joined.</p>
        <Choice label="Who may join" name="who" choices={ways} />
        {action.failure}
        <button type="submit" disabled={action.busy}>
          Open a table
        </button>
      </Form>
    </Card>
  );
}

function TableRow({ session, user }: { session: SessionInfo; user: Account }): VNode {
  const { id, game, status, players, players_turn } = session;
  return (
    <a class="list-row match-row" href={sessionPath(id)}>
      <strong class="clip">{players.join(", ")}</strong>
      {players_turn.includes(user.name) ? (
        <Badge tone="good">Your move</Badge>
      ) : (
        <Badge tone={status === "initialized" ? "accent" : "neutral"}>
          {status === "initialized" ? "Waiting for players" : "In progress"}
        </Badge>
      )}
      <small class="muted">{game.name}</small>
    </a>
  );
}

export function PlayPage({ user }: { user: Account }): VNode {
  const game = useGame();
  const sessions = useApi<SessionInfo[]>("/api/sessions", LADDER_REFRESH_MS);
  return (
    <>
      <PageHeader title={`Play ${game.name}`} subtitle={game.description}>
        <GameTabs current={game.name} />
      </PageHeader>
      {game.sessions ? (
        <div key={game.name} class="columns">
          <AgainstBot game={game} />
          {game.tables && <AgainstPeople game={game} />}
        </div>
      ) : (
        <Notice>The organiser does not allow people to play this game.</Notice>
      )}
      <Card title="Tables" class="list">
        <Await loaded={sessions}>
          {(list) =>
            list.length === 0 ? (
              <Empty title="No open tables">Your own games, and games that are waiting for players, appear here.</Empty>
            ) : (
              list.map((session) => <TableRow key={session.id} session={session} user={user} />)
            )
          }
        </Await>
      </Card>
    </>
  );
}
