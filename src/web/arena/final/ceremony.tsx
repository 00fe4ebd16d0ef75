import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { FinalEntry } from "../../../arena/api.ts";
import type { FinalShow } from "../../../arena/finals/final-api.ts";
import type { MatchInfo } from "../../../viewer/api.ts";
import { request, useApi, useLoaded } from "../../app/request.ts";
import { matchPath } from "../../app/router.tsx";
import { MatchPage } from "../../match/match-page.tsx";
import { Card, SeatDot } from "../../ui/parts.tsx";
import { Await } from "../../ui/states.tsx";
import { LADDER_REFRESH_MS } from "../context.tsx";
import { LONGEST_MS, PAUSE_MS } from "../parts/playlist.ts";
import { readStored, store } from "../parts/storage.ts";
import { Entrant, roundName } from "./rounds.tsx";
import { RevealButton, Stage } from "./stage.tsx";

const STANDINGS_MS: number = 8000;

/** What the screen shows: how things stood after `round`, and then each featured match of the next. */
interface Cue {
  round: number;
  match?: number;
  isOver?: boolean;
}

/** Shows who plays, without revealing the result. */
function Billing({ show, match }: { show: FinalShow; match: string }): VNode {
  const bots = useApi<MatchInfo>(`/api/matches/${match}`).value?.bots ?? [];
  const pairing = show.bracket?.find(
    (each) => each.winner === null && bots.length > 0 && bots.every((name) => each.bots.includes(name)),
  );
  return (
    <Card
      title={pairing && show.bracket ? roundName(show.bracket, pairing) : `Round ${show.round + 1}`}
      class="billing"
    >
      {bots.map((name, seat) => (
        <div key={name}>
          <SeatDot seat={seat} />
          <Entrant show={show} name={name} />
        </div>
      ))}
    </Card>
  );
}

/** A final on the projector. A round's results are shown only once its matches have been. */
export function Ceremony({ final: { id, started, revealed } }: { final: FinalEntry }): VNode {
  const memory = `ceremony ${started}`;
  const [cue, setCue] = useState<Cue>(() => ({
    round: readStored<number>(memory) ?? Math.max(0, (revealed ?? 0) - 1),
  }));
  const loaded = useLoaded(id, () => request<FinalShow>(`/api/finals/${id}?round=${cue.round}`), LADDER_REFRESH_MS);
  const current = loaded.value?.round === cue.round ? loaded.value : undefined;
  const hasMore = current !== undefined && current.round < current.rounds;
  function goTo(round: number): void {
    setCue({ round });
    store(memory, round);
    loaded.reload();
  }
  function advance(): void {
    const match = (cue.match ?? -1) + 1;
    if (match < (current?.next.length ?? 0)) setCue({ round: cue.round, match });
    else if (hasMore) goTo(cue.round + 1);
  }
  // The standings stay on for a while, and a round that is revealed after that begins at once.
  const [isDue, setDue] = useState(false);
  useEffect(() => {
    setDue(false);
    const timer = setTimeout(
      () => setDue(true),
      cue.match === undefined ? STANDINGS_MS : cue.isOver ? PAUSE_MS : LONGEST_MS,
    );
    return () => clearTimeout(timer);
  }, [cue]);
  useEffect(() => {
    if (isDue && hasMore) advance();
  }, [isDue, hasMore]);

  const match = current?.next[cue.match ?? -1];
  const next = hasMore && (
    <button type="button" onClick={advance}>
      Next
    </button>
  );
  const onShown = (): void => setCue((before) => ({ ...before, isOver: true }));
  return (
    <Await loaded={loaded}>
      {(show) =>
        match ? (
          <div class="ceremony">
            <MatchPage
              key={match}
              id={match}
              path={matchPath(match)}
              compact
              onShown={onShown}
              aside={
                <>
                  <Billing show={show} match={match} />
                  {next}
                </>
              }
            />
          </div>
        ) : (
          <Stage show={show} brief>
            <RevealButton show={show} onRevealed={loaded.reload} />
            {next}
            {show.winners.length > 0 && show.round > 0 && (
              <button type="button" onClick={() => goTo(0)}>
                From the start
              </button>
            )}
          </Stage>
        )
      }
    </Await>
  );
}
