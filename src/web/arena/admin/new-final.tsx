import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { FinalPreview } from "../../../arena/finals/final-api.ts";
import { request } from "../../app/request.ts";
import { navigate, tournamentPath } from "../../app/router.tsx";
import { formatCount } from "../../ui/format.ts";
import { Card } from "../../ui/parts.tsx";
import { Notice } from "../../ui/states.tsx";
import { useArena, useGame } from "../context.tsx";
import { Missing } from "../final/final-page.tsx";
import { Stats } from "../parts/bots.tsx";
import { asChoices, Check, Choice, Field, Form, useAction } from "../parts/forms.tsx";

const ENTRANTS = [
  ["best", "One bot per team"],
  ["all", "All the teams' bots"],
  ["house", "All bots, including house bots"],
] as const;

interface Plan {
  body: { format: string | undefined };
  preview: FinalPreview;
}

function formatDuration(seconds: number | null): string {
  if (seconds === null) return "–";
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function Review({ body, preview: { game, entrants, missing, matches, seconds, checking } }: Plan): VNode {
  const { refresh } = useArena();
  const action = useAction();
  async function start(): Promise<void> {
    const { id } = await request<{ id: string }>("/api/admin/finals", { body });
    await refresh();
    navigate(tournamentPath(id));
  }
  return (
    <section class="stack" aria-label="Review">
      <Stats
        figures={[
          ["Entrants", entrants.length],
          ["Teams missing", missing.length],
          ["Matches", matches, body.format?.endsWith("knockout") && "more if pairings are drawn"],
          ["Estimated duration", formatDuration(seconds), seconds === null && "no ladder matches to estimate from"],
        ]}
      />
      {missing.length > 0 && (
        <Card title="Missing">
          <Missing missing={missing} />
        </Card>
      )}
      <Card title="Entrants, in seeding order">
        <ol class="leaders in-columns">
          {entrants.map(({ bot, name, team, version, note }, seed) => (
            <li key={bot}>
              <span class="rank">{seed + 1}</span>
              <span class="two-lines">
                <span class="entrant">
                  <strong class="clip">{team ?? "House bot"}</strong>
                  <small class="clip">
                    {name}, version {version}
                  </small>
                </span>
                {note && <small class="note">{note}</small>}
              </span>
            </li>
          ))}
        </ol>
      </Card>
      {checking > 0 && (
        <Notice>Waiting for a check: {formatCount(checking, "submission")}. Review again when that is done.</Notice>
      )}
      {action.failure}
      <button type="button" class="primary" disabled={action.busy || checking > 0} onClick={() => action.run(start)}>
        Freeze {game} and start the final
      </button>
    </section>
  );
}

/** A final starts in two steps, and any change to the form discards the review. */
export function NewFinal(): VNode {
  const { games } = useArena();
  const [game, setGame] = useState(useGame().name);
  const [plan, setPlan] = useState<Plan>();
  const action = useAction();
  const knockouts = games.find(({ name }) => name === game)?.seats === 2 ? ["knockout", "double-knockout"] : [];
  async function review(fields: Record<string, string>, form: HTMLFormElement): Promise<void> {
    const { format, games: each, entrants, top, options, reveal } = fields;
    const chosen = [...((form.elements.namedItem("files") as HTMLInputElement).files ?? [])];
    const body = {
      game,
      format,
      games: Number(each),
      entrants: entrants === "best" ? "best" : "all",
      house: entrants === "house",
      top: top ? Number(top) : undefined,
      options: options?.trim() || undefined,
      files: Object.fromEntries(await Promise.all(chosen.map(async (file) => [file.name, await file.text()]))),
      reveal: reveal === "on",
    };
    setPlan({ body, preview: await request<FinalPreview>("/api/admin/finals/preview", { body }) });
  }
  return (
    <div class="stack" onInput={() => setPlan(undefined)}>
      <Card title="A new final">
        <Form action={action} send={review}>
          <div class="fields">
            <Choice label="Game" choices={asChoices(games.map(({ name }) => name))} value={game} onChange={setGame} />
            <Choice
              key={game}
              label="Format"
              name="format"
              choices={asChoices([...knockouts, "swiss", "round-robin"])}
            />
            <Choice label="Entrants" name="entrants" choices={ENTRANTS} />
            <Field label="Only the top">
              {(id) => <input id={id} name="top" type="number" min={2} placeholder="Everyone" />}
            </Field>
            <Field label="Matches per pairing">
              {(id) => <input id={id} name="games" type="number" min={1} defaultValue="6" required />}
            </Field>
          </div>
          <details>
            <summary>Game options for the final, such as a secret map</summary>
            <div class="fields roomy-fields">
              <Field
                label="Options"
                hint="In YAML. They override the ladder's options, and stay secret until the final is over."
              >
                {(id) => <textarea id={id} name="options" class="code" rows={3} spellcheck={false} />}
              </Field>
              <Field label="Files that the options refer to">
                {(id) => <input id={id} name="files" type="file" multiple />}
              </Field>
            </div>
          </details>
          <Check name="reveal" label="Keep the results secret, and reveal them round by round" checked />
          {action.failure}
          {!plan && (
            <button type="submit" class="primary" disabled={action.busy}>
              Review the final
            </button>
          )}
        </Form>
      </Card>
      {plan && <Review {...plan} />}
    </div>
  );
}
