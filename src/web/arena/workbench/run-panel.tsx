import type { RefObject, VNode } from "preact";
import { useState } from "preact/hooks";
import type { BotDetails, BotEntry, GameEntry } from "../../../arena/api.ts";
import type { RunEntry } from "../../../arena/workbench/run-api.ts";
import { isOver, outcomeOf } from "../../../arena/workbench/run-status.ts";
import { request, useLoaded } from "../../app/request.ts";
import { matchPath } from "../../app/router.tsx";
import { MatchPage } from "../../match/match-page.tsx";
import { formatCount, ordinal } from "../../ui/format.ts";
import { Icon } from "../../ui/icon.tsx";
import { Card } from "../../ui/parts.tsx";
import { Notice, type Tone } from "../../ui/states.tsx";
import { gameApi } from "../context.tsx";
import { Choice, Field, Form, useAction } from "../parts/forms.tsx";

const PROGRESS: Record<string, string> = { waiting: "Waiting for a slot…", building: "Building…", playing: "Playing…" };
const TONES: Record<string, Tone> = { won: "good", drew: "accent", lost: "warn" };

/** A heading, and under it each opponent's `BOT@VERSION` with its label. */
type Group = [heading: string, choices: [value: string, words: string][]];

async function loadOpponents(game: string, own: readonly BotEntry[]): Promise<Group[]> {
  const [ladder, ...details] = await Promise.all([
    request<BotEntry[]>(`${gameApi(game)}/leaderboard?history=false`),
    ...own.map(({ id }) => request<BotDetails>(`/api/bots/${id}`)),
  ]);
  const versions = details.flatMap(({ id, name, private: secrets }) =>
    (secrets?.versions ?? [])
      .filter(({ status }) => status === "ok")
      .map(({ number }): Group[1][number] => [`${id}@${number}`, `${name}, version ${number}`]),
  );
  const others = ladder.filter(({ id, owner }) => owner !== null && !own.some((bot) => bot.id === id));
  const groups: Group[] = [
    ["House bots", ladder.filter(({ owner }) => owner === null).map(({ id, name }) => [String(id), name])],
    ["Your versions", versions],
    ["Other teams", others.map(({ id, name, owner }) => [String(id), `${owner}: ${name}`])],
  ];
  return groups.filter(([, choices]) => choices.length > 0);
}

function Outcome({ run }: { run: RunEntry }): VNode {
  const { result, seed, report, status } = run;
  if (!isOver(run))
    return (
      <Notice tone="accent">
        <div class="findings">
          <div class="row">
            <span class="spinner" />
            {PROGRESS[status]}
          </div>
        </div>
      </Notice>
    );
  const outcome = outcomeOf(run);
  return (
    <Notice tone={TONES[outcome] ?? (result?.complete === false ? "neutral" : "bad")}>
      <div class="findings">
        <div class="row">
          <strong>Your draft {outcome}.</strong>
          {result && (
            <span class="muted">
              {formatCount(result.turns, "turn")} · seed {seed} · <a href={matchPath(run.id)}>Full replay</a>
            </span>
          )}
        </div>
        {report && <pre class="output">{report}</pre>}
      </div>
    </Notice>
  );
}

interface RunPanelProps {
  game: GameEntry;
  own: BotEntry[];
  /** The draft, as a request carries it. */
  code(): Promise<object>;
  button: RefObject<HTMLButtonElement | null>;
}

export function RunPanel({ game, own, code, button }: RunPanelProps): VNode {
  const opponents = useLoaded(game.name, () => loadOpponents(game.name, own));
  const [started, setStarted] = useState<RunEntry>();
  const followed = useLoaded(
    started?.id,
    async () => started && request<RunEntry>(`/api/runs/${started.id}?wait=1`),
    (latest, error) => (latest && !isOver(latest) ? 0 : error && 2000),
  );
  const run = followed.value ?? started;
  const action = useAction();
  const seats = Array.from({ length: game.seats }, (_, seat) => [String(seat), ordinal(seat + 1)] as const);
  async function send({ opponent = "", seed = "", seat }: Record<string, string>): Promise<void> {
    const [against, version] = opponent.split("@").map(Number);
    // As with --seed, a whole number is a number, and anything else is a string.
    const chosen = String(Number.parseInt(seed, 10)) === seed.trim() ? Number(seed) : seed.trim() || undefined;
    setStarted(
      await request<RunEntry>("/api/runs", {
        body: { ...(await code()), against, version, seed: chosen, seat: Number(seat) },
      }),
    );
  }
  return (
    <>
      <Card>
        <Form action={action} send={send}>
          <div class="run-choices">
            <Field label="Opponent">
              {(id) => (
                <select id={id} name="opponent" required>
                  {opponents.value?.map(([heading, choices]) => (
                    <optgroup key={heading} label={heading}>
                      {choices.map(([value, words]) => (
                        <option key={value} value={value}>
                          {words}
                        </option>
                      ))}
                    </optgroup>
                  ))}
                </select>
              )}
            </Field>
            <Field label="Seed">{(id) => <input id={id} name="seed" placeholder="Any" autocomplete="off" />}</Field>
            <Choice label="Seat" name="seat" choices={seats} />
            <button
              ref={button}
              type="submit"
              class="primary"
              title="Ctrl+Enter"
              disabled={action.busy || !opponents.value?.length}
            >
              <Icon name="play" /> Run
            </button>
          </div>
          {action.failure}
          {(opponents.error ?? followed.error) && <Notice>{(opponents.error ?? followed.error)?.message}</Notice>}
          {run ? (
            <Outcome run={run} />
          ) : (
            <small class="muted">
              {opponents.value?.length === 0
                ? "There are no opponents yet. Submit a bot, and you can test later drafts against it."
                : "Run tests your draft in a match right away. It is not rated, and no other team sees it."}
            </small>
          )}
        </Form>
      </Card>
      {run && (run.status === "done" || (followed.value && run.status === "playing")) && (
        <div class="run-match">
          <MatchPage key={run.id} id={run.id} path={matchPath(run.id)} compact onShown={followed.reload} />
        </div>
      )}
    </>
  );
}
