import type { ComponentChildren, VNode } from "preact";
import type { FinalShow } from "../../../arena/finals/final-api.ts";
import { request } from "../../app/request.ts";
import { formatCount } from "../../ui/format.ts";
import { Icon } from "../../ui/icon.tsx";
import { useArena } from "../context.tsx";
import { useAction } from "../parts/forms.tsx";
import { Entrant, Rounds } from "./rounds.tsx";

const SPARKS: number = 28;
const BRIEF_ROWS: number = 30;

function Champion({ show }: { show: FinalShow }): VNode {
  const { winners, standings } = show;
  const podium = standings.filter(({ rank }) => rank === 2 || rank === 3).slice(0, 4);
  return (
    <section class="champion" aria-label="Champion">
      {Array.from({ length: SPARKS }, (_, spark) => (
        <i key={spark} style={{ "--spark": spark, left: `${(spark * 61.8) % 100}%` }} />
      ))}
      <Icon name="trophy" />
      <h2>{winners.length > 1 ? "Champions" : "Champion"}</h2>
      {winners.map((name) => (
        <Entrant key={name} show={show} name={name} />
      ))}
      <ol class="podium">
        {podium.map(({ name, rank }) => (
          <li key={name}>
            <span class={`rank rank-${rank}`}>{rank}</span>
            <Entrant show={show} name={name} />
          </li>
        ))}
      </ol>
    </section>
  );
}

/** Medals wait for the end. */
function Table({ show, brief }: { show: FinalShow; brief: boolean }): VNode {
  const { standings, winners, round } = show;
  return (
    <ol class="leaders in-columns final-table">
      {standings
        .slice(0, brief && round > 0 ? BRIEF_ROWS : undefined)
        .map(({ name, rank, wins, draws, losses }, seed) => (
          <li key={name}>
            <span class={winners.length > 0 ? `rank rank-${rank}` : "rank"}>{round > 0 ? rank : seed + 1}</span>
            <Entrant show={show} name={name} />
            {round > 0 && (
              <span class="rating" title="Won, drawn, lost">
                {[wins, draws, losses].join(" – ")}
              </span>
            )}
          </li>
        ))}
    </ol>
  );
}

/** For an admin, while a round is over and still secret. */
export function RevealButton({ show, onRevealed }: { show: FinalShow; onRevealed(): void }): VNode | null {
  const { user, refresh } = useArena();
  const action = useAction(() => refresh().then(onRevealed));
  if (!user?.admin || !show.held || show.round < show.rounds) return null;
  const reveal = (): Promise<unknown> =>
    request(`/api/admin/finals/${show.id}`, { method: "PATCH", body: { revealed: show.rounds + 1 } });
  return (
    <>
      <button type="button" class="primary" disabled={action.busy} onClick={() => action.run(reveal)}>
        Reveal round {show.rounds + 1}
      </button>
      {action.failure}
    </>
  );
}

/** A final as it was after one round. `children` are its buttons. */
export function Stage({
  show,
  brief = false,
  children,
}: {
  show: FinalShow;
  brief?: boolean;
  children: ComponentChildren;
}): VNode {
  const { game, format, entrants, round, winners, bracket } = show;
  const state = winners.length > 0 ? undefined : round === 0 ? "about to begin" : `after round ${round}`;
  const facts = [formatCount(entrants.length, "entrant"), format?.replace("-", " "), state];
  return (
    <div class={brief ? "final-stage brief" : "final-stage"}>
      <header>
        <div>
          <h1>The {game} final</h1>
          <p>{facts.filter(Boolean).join(" · ")}</p>
        </div>
        <div class="row">{children}</div>
      </header>
      {winners.length > 0 && <Champion show={show} />}
      {bracket && !(brief && round === 0) ? (
        <Rounds show={show} bracket={bracket} brief={brief} />
      ) : (
        <Table show={show} brief={brief} />
      )}
      {bracket?.some(({ decided_by }) => decided_by === "score" || decided_by === "seeding") && (
        <small class="muted">* Tied on wins, and decided by the total score, or else by seeding.</small>
      )}
    </div>
  );
}
