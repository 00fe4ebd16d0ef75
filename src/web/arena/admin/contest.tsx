import type { VNode } from "preact";
import type { FinalEntry, Health, Switches } from "../../../arena/api.ts";
import { request, useApi } from "../../app/request.ts";
import { navigate, tournamentPath } from "../../app/router.tsx";
import { formatMoment } from "../../ui/format.ts";
import { Badge, Card } from "../../ui/parts.tsx";
import { LADDER_REFRESH_MS, useArena } from "../context.tsx";
import { Stats } from "../parts/bots.tsx";
import { type Action, asChoices, Choice, Field, Form, useAction } from "../parts/forms.tsx";

const SWITCHES: readonly [name: keyof Switches, label: string, meaning: string][] = [
  ["registration", "Open registration", "Anyone who can reach the arena may make an account."],
  ["paused", "Pause the ladder", "Matches in play are finished, and no new ones begin."],
  ["frozen", "Freeze submissions", "Teams cannot submit, switch versions or delete bots."],
];

function SwitchBoard(): VNode {
  const { switches, refresh } = useArena();
  const action = useAction(refresh);
  const flip = (name: keyof Switches): Promise<unknown> =>
    request("/api/admin/switches", { method: "PATCH", body: { [name]: !switches[name] } });
  return (
    <Card title="Switches" class="list">
      {SWITCHES.map(([name, label, meaning]) => (
        <div key={name} class="list-row setting">
          <span class="two-lines">
            <strong>{label}</strong>
            <small class="muted">{meaning}</small>
          </span>
          <button
            type="button"
            role="switch"
            aria-label={label}
            aria-checked={switches[name]}
            onClick={() => action.run(() => flip(name))}
          />
        </div>
      ))}
      {action.failure}
    </Card>
  );
}

function NewFinal(): VNode {
  const { games, refresh } = useArena();
  const action = useAction();
  async function send({ game, format, games, entrants }: Record<string, string>): Promise<void> {
    const who = { entrants: entrants === "best" ? "best" : "all", house: entrants === "house" };
    const { id } = await request<{ id: string }>("/api/admin/finals", {
      body: { game, format, games: Number(games), ...who },
    });
    await refresh();
    navigate(tournamentPath(id));
  }
  const entrants = [
    ["best", "Each team's best bot"],
    ["all", "All the teams' bots"],
    ["house", "All, and the house's"],
  ] as const;
  return (
    <Card title="Final tournament">
      <Form action={action} send={send}>
        <div class="fields">
          <Choice label="Game" name="game" choices={asChoices(games.map(({ name }) => name))} />
          <Choice
            label="Format"
            name="format"
            choices={asChoices(["round-robin", "swiss", "knockout", "double-knockout"])}
          />
        </div>
        <div class="fields">
          <Choice label="Entrants" name="entrants" choices={entrants} />
          <Field label="Matches for each pairing">
            {(id) => <input id={id} name="games" type="number" min={1} defaultValue="10" required />}
          </Field>
        </div>
        {action.failure}
        <button type="submit" class="primary" disabled={action.busy}>
          Freeze submissions and start the final
        </button>
      </Form>
    </Card>
  );
}

function FinalRow({ final: { id, game, state, started }, action }: { final: FinalEntry; action: Action }): VNode {
  const api = `/api/admin/finals/${id}`;
  const toggle = (): Promise<unknown> => request(api, { method: "PATCH", body: { running: state !== "running" } });
  return (
    <div class="list-row setting">
      <span class="row">
        <a href={tournamentPath(id)}>{game}</a>
        <Badge tone={({ running: "live", complete: "good", stopped: "warn" } as const)[state]}>{state}</Badge>
        <small class="muted">{formatMoment(started)}</small>
      </span>
      <span class="row actions">
        {state !== "complete" && (
          <button type="button" onClick={() => action.run(toggle)}>
            {state === "running" ? "Stop" : "Go on"}
          </button>
        )}
        <button
          type="button"
          class="danger"
          onClick={() => action.run(() => request(api, { method: "DELETE" }), "Delete this final and its matches?")}
        >
          Delete
        </button>
      </span>
    </div>
  );
}

export function Contest(): VNode {
  const { teams, games, finals, refresh } = useArena();
  const health = useApi<Health>("/api/admin/health", LADDER_REFRESH_MS).value;
  const action = useAction(refresh);
  return (
    <>
      <Stats
        figures={[
          ["Teams", teams],
          ["Bots on the ladder", games.reduce((sum, { bots }) => sum + bots, 0)],
          ["Ladder matches in play", health?.playing ?? "–", health && `of ${health.slots}`],
          ["Waiting for a check", health?.checking ?? "–"],
        ]}
      />
      <div class="columns">
        <SwitchBoard />
        <NewFinal />
      </div>
      {action.failure}
      {finals.length > 0 && (
        <Card title="Finals" class="list">
          {finals.map((final) => (
            <FinalRow key={final.id} final={final} action={action} />
          ))}
        </Card>
      )}
      {health?.notices.length ? (
        <Card title="Notices">
          <pre class="output">
            {health.notices.map(({ time, text }) => `${formatMoment(time)}  ${text}`).join("\n")}
          </pre>
        </Card>
      ) : null}
    </>
  );
}
