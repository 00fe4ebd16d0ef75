import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { TableView } from "../../arena/api.ts";
import { request } from "../app/request.ts";
import { matchPath, navigate } from "../app/router.tsx";
import { Board, SceneNotes } from "../board/board.tsx";
import { formatNumber } from "../ui/format.ts";
import { Json } from "../ui/json.tsx";
import { Badge, Card, PageHeader, SeatDot } from "../ui/parts.tsx";
import { Empty, Failure, Loading, Notice, type Tone } from "../ui/states.tsx";
import { pathWith } from "./context.tsx";
import { type Action, Field, Form, useAction } from "./parts/forms.tsx";
import { useTable } from "./parts/use-table.ts";

const SHOWN_LOGS: number = 6;

type Call = (name: "join" | "leave" | "start" | "turn", body?: object) => Promise<unknown>;

interface PartProps {
  view: TableView;
  call: Call;
  action: Action;
}

function headline({
  status,
  seats,
  seat,
  players_turn,
  winners,
  losers,
  match,
}: TableView): [words: string, tone: Tone] {
  const own = seats[seat] ?? "";
  if (status === "initialized") return [match ? "Starting…" : "Waiting for players", "accent"];
  if (status === "await_turn") return players_turn.includes(own) ? ["Your move", "good"] : ["Waiting…", "neutral"];
  if (winners.length === 0) return ["The game was abandoned", "warn"];
  if (!winners.includes(own)) return ["You lost", "bad"];
  return losers.length === 0 && winners.length > 1 ? ["A draw", "accent"] : ["You won", "good"];
}

function Lobby({ view: { game, players }, call, action }: PartProps): VNode {
  const missing = game.min_players - players.length;
  return (
    <Empty title={missing > 0 ? `Waiting for ${missing} more` : "Ready when you are"}>
      <div class="stack lobby">
        <Field label="Whoever opens this link can join">
          {(id) => (
            <input id={id} readOnly value={location.href} onFocus={({ currentTarget }) => currentTarget.select()} />
          )}
        </Field>
        <button type="button" class="primary" disabled={missing > 0} onClick={() => action.run(() => call("start"))}>
          Start the game
        </button>
      </div>
    </Empty>
  );
}

function Playfield({ view, call, action }: PartProps): VNode {
  const { scene, status, seats, seat, players_turn } = view;
  const isAsked = players_turn.includes(seats[seat] ?? "");
  const onMove = (move: unknown): void => action.run(() => call("turn", { move }));
  return (
    <div class="stack">
      {scene ? (
        <Board scene={scene} onMove={isAsked ? onMove : undefined} watching={status === "complete"} />
      ) : (
        <Json value={view.game_stuff} />
      )}
      {!scene?.controls && status !== "complete" && (
        <Form
          action={action}
          class="row typed-move"
          send={async ({ move = "" }) => call("turn", { move: JSON.parse(move) })}
        >
          <input name="move" aria-label="Your move, as JSON" placeholder="Your move, as JSON" required />
          <button type="submit" class="primary" disabled={!isAsked}>
            Send move
          </button>
        </Form>
      )}
    </div>
  );
}

function Players({ view: { seats, seat: own, scores, players, winners, status } }: { view: TableView }): VNode {
  return (
    <Card title="Players">
      <ol class="leaders">
        {seats.map((name, seat) => (
          <li key={name}>
            <SeatDot seat={seat} />
            <span class="row">
              <strong class="clip">{name}</strong>
              {seat === own && <Badge>you</Badge>}
              {winners.includes(name) && winners.length < seats.length && <Badge tone="good">winner</Badge>}
              {!players.includes(name) && <Badge tone="warn">left</Badge>}
            </span>
            {status !== "initialized" && (
              <span class="rating">{scores[seat] === null ? "?" : formatNumber(scores[seat] ?? 0)}</span>
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}

function Table({ view, call, action }: PartProps): VNode {
  const { game, status, scene, logs, match } = view;
  const [words, tone] = headline(view);
  const again = pathWith("/play", { game: game.name });
  const leave = (): Promise<void> => call("leave").then(() => navigate(again));
  return (
    <>
      <PageHeader title={view.seats.join(" vs ")} subtitle={game.name}>
        {status !== "complete" && (
          <button
            type="button"
            onClick={() => action.run(leave, status === "await_turn" ? "Give up this game?" : undefined)}
          >
            Leave
          </button>
        )}
      </PageHeader>
      <div class="with-side table">
        <Card>
          {status !== "initialized" ? (
            <Playfield view={view} call={call} action={action} />
          ) : match ? (
            <Loading>Starting the bots…</Loading>
          ) : (
            <Lobby view={view} call={call} action={action} />
          )}
        </Card>
        <aside class="stack">
          <div class={`notice headline ${tone}`} role="status">
            {words}
          </div>
          {action.failure}
          {status === "complete" && (
            <div class="fields">
              <a class="button primary" href={again}>
                Play again
              </a>
              {match && (
                <a class="button" href={matchPath(match)}>
                  See the replay
                </a>
              )}
            </div>
          )}
          <Players view={view} />
          {scene?.notes?.length ? (
            <Card>
              <SceneNotes scene={scene} names={view.seats} />
            </Card>
          ) : null}
          {logs.length > 0 && (
            <Card title="Messages">
              <ul class="scene-notes muted">
                {logs.slice(-SHOWN_LOGS).map(({ text }, index) => (
                  <li key={index}>{text}</li>
                ))}
              </ul>
            </Card>
          )}
        </aside>
      </div>
    </>
  );
}

export function TablePage({ id }: { id: string }): VNode {
  const api = `/api/sessions/${encodeURIComponent(id)}`;
  const [attempt, setAttempt] = useState(0);
  const { view, error } = useTable(api, attempt);
  const action = useAction();
  const call: Call = (name, body) => request(`${api}/${name}`, { method: "POST", body });
  if (view) {
    return (
      <>
        {error && <Notice>{error.message}</Notice>}
        <Table view={view} call={call} action={action} />
      </>
    );
  }
  if (error?.code !== "user_not_in_game") return error ? <Failure error={error} /> : <Loading />;
  const join = (): Promise<void> => call("join").then(() => setAttempt(attempt + 1));
  return (
    <Card>
      <Empty title="You are invited to a game">
        <div class="stack">
          {action.failure}
          <button type="button" class="primary" disabled={action.busy} onClick={() => action.run(join)}>
            Take a seat
          </button>
        </div>
      </Empty>
    </Card>
  );
}
