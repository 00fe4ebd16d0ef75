import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Absence } from "../../../arena/api.ts";
import type { FinalShow } from "../../../arena/finals/final-api.ts";
import { useApi } from "../../app/request.ts";
import { tournamentPath, useLocation } from "../../app/router.tsx";
import { TournamentPage } from "../../tournament/tournament-page.tsx";
import { formatCount } from "../../ui/format.ts";
import { Card } from "../../ui/parts.tsx";
import { Await } from "../../ui/states.tsx";
import { LADDER_REFRESH_MS, pathWith, useArena } from "../context.tsx";
import { RevealButton, Stage } from "./stage.tsx";

export function Missing({ missing }: { missing: Absence[] }): VNode {
  return (
    <ul class="missing">
      {missing
        .toSorted((a, b) => a.why.localeCompare(b.why))
        .map(({ team, why }) => (
          <li key={team}>
            <strong>{team}</strong> <span class="muted">{why}</span>
          </li>
        ))}
    </ul>
  );
}

function Final({ id }: { id: string }): VNode {
  const { finals, user } = useArena();
  const loaded = useApi<FinalShow>(`/api/finals/${encodeURIComponent(id)}`, (show) =>
    show?.winners.length ? undefined : LADDER_REFRESH_MS,
  );
  const isOpen = finals.find((final) => final.id === id)?.revealed === null || user?.admin;
  useEffect(() => {
    document.title = "The final · Sky";
  }, []);
  return (
    <Await loaded={loaded}>
      {(show) => (
        <>
          <Stage show={show}>
            <RevealButton show={show} onRevealed={loaded.reload} />
            {show.winners.length === 0 && (
              <a class="button" href={pathWith("/watch", { game: show.game })}>
                Watch
              </a>
            )}
            {isOpen && show.format && (
              <a class="button" href={`${tournamentPath(id)}/details`}>
                All matches
              </a>
            )}
          </Stage>
          {show.missing.length > 0 && (
            <Card title={`${formatCount(show.missing.length, "team")} not in this final`}>
              <Missing missing={show.missing} />
            </Card>
          )}
        </>
      )}
    </Await>
  );
}

/** A link with a query is to some of its matches. */
export function FinalPage({ id }: { id: string }): VNode {
  return useLocation().search ? <TournamentPage id={id} /> : <Final id={id} />;
}
