import type { ComponentChildren, VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { MatchInfo } from "../../viewer/api.ts";
import { SceneNotes } from "../board/board.tsx";
import { Card } from "../ui/parts.tsx";
import { Notice } from "../ui/states.tsx";
import { linkedSeat, linkTo, useAddress } from "./address.ts";
import { Results, Scoreboard } from "./bots.tsx";
import { LogPanel } from "./log-panel.tsx";
import { MatchDetails, MatchHeader } from "./match-header.tsx";
import { MoveList } from "./move-list.tsx";
import { Plots } from "./plots.tsx";
import { rosterOf, titleOf } from "./roster.ts";
import type { MatchSource } from "./source.ts";
import { Stage } from "./stage.tsx";
import { countUpTo, indexOfTurn, useTimeline } from "./timeline.ts";
import { Transport } from "./transport.tsx";
import { usePicture } from "./use-picture.ts";
import { usePlayer } from "./use-player.ts";

/** For a match that is shown inside another page. */
export interface Embedding {
  /** The address of the match's own page. With it, the address bar is left alone. */
  path?: string;
  /** Leaves out all below the board. */
  compact?: boolean;
  /** Goes under the scoreboard, also in full screen. */
  aside?: ComponentChildren;
  /** With it the match plays by itself. Called once, when it is over and its last turn is on the screen. */
  onShown?(): void;
}

interface MatchViewProps extends Embedding {
  source: MatchSource;
  info: MatchInfo;
  /** The match has ended while it was watched, so there is a result to fetch. */
  onEnd(): void;
}

/** The log that is most likely wanted is that of a bot which went wrong. */
function troubledSeat({ seats, result }: MatchInfo): number | undefined {
  return seats.find((seat) => result?.bots[seat]?.detail ?? result?.bots[seat]?.first_fault);
}

export function MatchView({ source, info, onEnd, path, compact, aside, onShown }: MatchViewProps): VNode {
  const timeline = useTimeline(source);
  const { rows, incidents, now } = timeline;
  const roster = rosterOf(info, timeline);
  const isReady = useRef(false);
  const player = usePlayer(info, timeline, () => isReady.current, onShown !== undefined);
  const [seenBy, setSeenBy] = useState(() => linkedSeat(info));
  const [logSeat, setLogSeat] = useState(seenBy ?? troubledSeat(info) ?? info.seats[0]);
  const shown = usePicture(source, timeline, player.index, seenBy);
  isReady.current = shown.isCurrent;
  const row = now?.watched?.row ?? rows[player.index];
  const turn = row?.turn ?? 0;
  const scene = shown.picture?.scene;

  const isOver = now?.state === "over";
  useEffect(() => {
    if (isOver && !info.result) onEnd();
  }, [isOver]);
  const isEnd = isOver && player.index === now.index;
  const wasShown = useRef(false);
  useEffect(() => {
    if (!isEnd || wasShown.current) return;
    wasShown.current = true;
    onShown?.();
  }, [isEnd]);
  const isSettled = path === undefined && !player.playing && now !== undefined && now.state !== "loading";
  useAddress(isSettled, { turn: player.following || player.index === 0 ? null : turn, seat: seenBy });

  const theatre = useRef<HTMLDivElement>(null);
  const toggleFullScreen = (): void =>
    void (document.fullscreenElement ? document.exitFullscreen() : theatre.current?.requestFullscreen());
  function lookAs(seat: number | null): void {
    setSeenBy(seat);
    if (seat !== null) setLogSeat(seat);
  }
  const seekTurn = (wanted: number): void => player.seek(indexOfTurn(rows, wanted));
  const results = useMemo(
    () => info.result && <Results roster={roster} bots={info.result.bots} seekTurn={seekTurn} />,
    [info, now?.index],
  );
  const details = useMemo(() => <MatchDetails info={info} url={source.url} />, [info]);

  return (
    <div class="match stack">
      <MatchHeader
        title={titleOf(roster)}
        info={info}
        timeline={timeline}
        link={linkTo(path, { turn, seat: seenBy })}
      />
      {now?.problem && <Notice>{now.problem}</Notice>}
      <div ref={theatre} class="theatre">
        <Stage
          shown={shown}
          turn={turn}
          choices={roster.filter(({ seat }) => info.seats.includes(seat))}
          seenBy={seenBy}
          lookAs={lookAs}
          toggleFullScreen={toggleFullScreen}
        >
          {info.recorded ? (
            <Transport player={player} timeline={timeline} names={info.bots} />
          ) : (
            <p class="turn-count">
              Turn <strong>{turn}</strong>
            </p>
          )}
        </Stage>
        <aside>
          <Scoreboard
            roster={roster}
            info={info}
            row={row}
            moves={shown.isCurrent ? shown.picture?.moves : undefined}
            incidents={incidents.slice(0, countUpTo(incidents, turn))}
            isEnd={isEnd}
          />
          {scene?.notes?.length ? (
            <Card class="notes">
              <SceneNotes scene={scene} names={now?.names ?? info.bots} />
            </Card>
          ) : null}
          <MoveList rows={rows} seats={info.bots.length} turn={turn} seekTurn={seekTurn} />
          {logSeat !== undefined && info.tick !== 0 && (
            <LogPanel
              source={source}
              info={info}
              seat={logSeat}
              isLive={!info.result && !isOver}
              chooseSeat={setLogSeat}
              turn={turn}
              seekTurn={seekTurn}
            />
          )}
          {aside}
        </aside>
      </div>
      {info.recorded && !compact && (
        <>
          <Plots roster={roster} info={info} rows={rows} turn={turn} seekTurn={seekTurn} />
          {results}
          {details}
        </>
      )}
    </div>
  );
}
