import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { FinalEntry, Leaderboard } from "../../arena/api.ts";
import { request, useLoaded } from "../app/request.ts";
import { matchPath, navigate, useLocation } from "../app/router.tsx";
import { MatchPage } from "../match/match-page.tsx";
import { Card } from "../ui/parts.tsx";
import { Await, Empty } from "../ui/states.tsx";
import { gameApi, LADDER_REFRESH_MS, pathWith, useArena } from "./context.tsx";
import { Ceremony } from "./final/ceremony.tsx";
import { Countdown } from "./parts/countdown.tsx";
import { GameTabs } from "./parts/game-tabs.tsx";
import {
  CHOICES,
  chooseNext,
  type Item,
  isGone,
  LONGEST_MS,
  ladderProgramme,
  PAUSE_MS,
  type Programme,
} from "./parts/playlist.ts";
import { Leaders, useLeaders } from "./parts/standings.tsx";

const LEADERS: number = 10;

interface Showing {
  match: Item;
  /** Rises with each, since one match may be shown twice in a row. */
  count: number;
  isOver: boolean;
}

interface StageProps {
  showing: Showing;
  programme: Programme;
  show(match: Item): void;
  onShown(): void;
}

function Stage({ showing: { match, count }, programme, show, onShown }: StageProps): VNode {
  const others = programme.items.filter(({ id, live }) => live && id !== match.id).slice(0, 4);
  const leaders = useLeaders(match.game, LEADERS);
  const aside = (
    <>
      <Card title="Leaderboard" class="watch-leaders" actions={<Countdown />}>
        <Leaders rows={leaders} marked={match.seats.flatMap(({ bot }) => bot ?? [])} />
      </Card>
      {others.length > 0 && (
        <Card title="Also live" class="also-live">
          {others.map((other) => (
            <button key={other.id} type="button" class="quiet" onClick={() => show(other)}>
              <span class="clip">{other.seats.map(({ name }) => name).join(" vs ")}</span>
            </button>
          ))}
        </Card>
      )}
    </>
  );
  return <MatchPage key={count} id={match.id} path={matchPath(match.id)} compact aside={aside} onShown={onShown} />;
}

function Screen({ load, skips }: { load(): Promise<Programme>; skips: number }): VNode {
  const loaded = useLoaded("programme", load, LADDER_REFRESH_MS);
  const shown = useRef<string[]>([]);
  const [showing, setShowing] = useState<Showing>();
  const latest = useRef<Programme | undefined>(undefined);
  latest.current = loaded.value;

  function show(match: Item | undefined): void {
    if (match) shown.current = [...shown.current.slice(-CHOICES), match.id];
    setShowing((before) => match && { match, count: (before?.count ?? 0) + 1, isOver: false });
  }
  const showNext = (): void => show(latest.current && chooseNext(latest.current, shown.current));
  useEffect(showNext, [skips]);
  useEffect(() => {
    if (loaded.value && (!showing || isGone(showing.match, loaded.value))) showNext();
  }, [loaded.value]);
  useEffect(() => {
    const timer = setTimeout(showNext, showing?.isOver ? PAUSE_MS : LONGEST_MS);
    return () => clearTimeout(timer);
  }, [showing]);

  const onShown = (): void => setShowing((before) => before && { ...before, isOver: true });
  return (
    <Await loaded={loaded}>
      {(programme) =>
        showing ? (
          <Stage showing={showing} programme={programme} show={show} onShown={onShown} />
        ) : (
          <Card>
            <Empty title="Waiting for a match">The next one will appear here automatically.</Empty>
          </Card>
        )
      }
    </Await>
  );
}

/** A name to follow, with suggestions from the ladders. */
function Follow({ game, bot }: { game: string | undefined; bot: number | undefined }): VNode {
  const { games } = useArena();
  const names = game ? [game] : games.map(({ name }) => name);
  const boards = useLoaded(
    game,
    () => Promise.all(names.map((name) => request<Leaderboard>(`${gameApi(name)}/leaderboard?history=false`))),
    30_000,
  );
  const labelled = (boards.value ?? [])
    .flat()
    .map((row) => ({ ...row, label: names.length > 1 ? `${row.label} (${row.game})` : row.label }));
  const [typed, setTyped] = useState<string>();
  function follow(text: string): void {
    setTyped(text);
    const chosen = labelled.find(({ label }) => label.toLowerCase() === text.trim().toLowerCase());
    if (chosen || text === "") navigate(pathWith("/watch", { game, bot: chosen?.id }), { replace: true });
  }
  return (
    <>
      <input
        type="search"
        list="bot-names"
        placeholder="Follow a bot…"
        aria-label="Follow a bot"
        value={typed ?? labelled.find(({ id }) => id === bot)?.label ?? ""}
        onInput={({ currentTarget }) => follow(currentTarget.value)}
      />
      <datalist id="bot-names">
        {labelled.map(({ id, label }) => (
          <option key={id} value={label} />
        ))}
      </datalist>
    </>
  );
}

/** The projector's page: one match after another, with nobody at the keyboard. */
export function WatchPage(): VNode {
  const { searchParams } = useLocation();
  const [game, bot] = [searchParams.get("game") ?? undefined, Number(searchParams.get("bot")) || undefined];
  const [skips, setSkips] = useState(0);
  const { finals, games } = useArena();
  // A final is over long before the audience has seen it, so it stays on for as long as its game stays frozen.
  const isOn = ({ state, game: played }: FinalEntry): boolean =>
    state === "running" || (state === "complete" && games.some(({ name, frozen }) => frozen && name === played));
  const final = bot ? undefined : finals.find((each) => (game ?? each.game) === each.game && isOn(each));
  const load = (): Promise<Programme> => ladderProgramme(game, bot);
  return (
    <>
      {final ? <Ceremony key={final.id} final={final} /> : <Screen key={`${game} ${bot}`} load={load} skips={skips} />}
      <div class="row watch-choices">
        <GameTabs current={game} all />
        <Follow key={game} game={game} bot={bot} />
        {!final && (
          <button type="button" onClick={() => setSkips(skips + 1)}>
            Next match
          </button>
        )}
      </div>
    </>
  );
}
