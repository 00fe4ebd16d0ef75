import type { VNode } from "preact";
import type { FinalEntry } from "../../../arena/api.ts";
import type { FinalShow } from "../../../arena/finals/final-api.ts";
import type { TournamentInfo } from "../../../viewer/api.ts";
import { request, useApi } from "../../app/request.ts";
import { tournamentPath } from "../../app/router.tsx";
import { formatMoment, formatNumber } from "../../ui/format.ts";
import { Badge, Card } from "../../ui/parts.tsx";
import { LADDER_REFRESH_MS, useArena } from "../context.tsx";
import { RevealButton } from "../final/stage.tsx";
import { type Action, useAction } from "../parts/forms.tsx";
import { NewFinal } from "./new-final.tsx";

function FinalRow({
  final: { id, game, state, revealed, started },
  action,
}: {
  final: FinalEntry;
  action: Action;
}): VNode {
  const api = `/api/admin/finals/${id}`;
  const refresh = state === "running" ? LADDER_REFRESH_MS : undefined;
  const show = useApi<FinalShow>(`/api/finals/${id}`, refresh);
  const info = useApi<TournamentInfo>(`/api/tournaments/${id}`, refresh).value;
  const isHeld = state === "running" && info?.complete;
  const change = (body: object, question?: string): void =>
    action.run(() => request(api, { method: "PATCH", body }), question);
  return (
    <div class="list-row final-row">
      <span class="row">
        <a href={tournamentPath(id)}>{game}</a>
        <Badge tone={isHeld ? "accent" : ({ running: "live", complete: "good", stopped: "warn" } as const)[state]}>
          {isHeld ? "played, not all revealed" : state}
        </Badge>
        <small class="muted">
          {formatMoment(started)}
          {info && !info.complete && ` · ${formatNumber(info.matches)} of ${formatNumber(info.scheduled)} matches`}
        </small>
      </span>
      <span class="row actions">
        {show.value && <RevealButton show={show.value} onRevealed={show.reload} />}
        {revealed !== null && (
          <button type="button" onClick={() => change({ revealed: null }, "Make every result public?")}>
            Reveal all
          </button>
        )}
        {state !== "complete" && !isHeld && (
          <button type="button" onClick={() => change({ running: state !== "running" })}>
            {state === "running" ? "Stop" : "Resume"}
          </button>
        )}
        {info && (
          <a class="button" href={`${api}/standings.csv`} download>
            CSV
          </a>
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

export function Finals(): VNode {
  const { finals, games, refresh } = useArena();
  const action = useAction(refresh);
  const unfreeze = (game: string): Promise<unknown> =>
    request(`/api/admin/frozen-games/${encodeURIComponent(game)}`, { method: "DELETE" });
  return (
    <>
      {action.failure}
      {finals.length > 0 && (
        <Card title="Finals" class="list">
          {finals.map((final) => (
            <FinalRow key={final.id} final={final} action={action} />
          ))}
          {games
            .filter(({ frozen }) => frozen)
            .map(({ name }) => (
              <div key={name} class="list-row final-row">
                <span class="muted">{name} is frozen, and its last final stays on the projector.</span>
                <span class="row actions">
                  <button type="button" onClick={() => action.run(() => unfreeze(name))}>
                    Unfreeze
                  </button>
                </span>
              </div>
            ))}
        </Card>
      )}
      <NewFinal />
    </>
  );
}
