import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Leaderboard, MatchEntry } from "../../arena/api.ts";
import { request, useLoaded } from "../app/request.ts";
import { matchPath, navigate, useLocation } from "../app/router.tsx";
import { MatchPage } from "../match/match-page.tsx";
import { Card } from "../ui/parts.tsx";
import { Await, Empty } from "../ui/states.tsx";
import { gameApi, pathWith, useArena } from "./context.tsx";
import { FinalBanners, GameTabs } from "./parts/game-tabs.tsx";
import { useMatches } from "./parts/match-list.tsx";
import { Leaders, useLeaders } from "./parts/standings.tsx";

const PAUSE_MS: number = 3000;
/** For one match, so that no failure leaves a projector stuck. */
const LONGEST_MS: number = 600_000;
const CHOICES: number = 30;

/** A live match if there is one, or else the newest that this screen has not shown, or else the one shown longest ago. */
function chooseNext(matches: readonly MatchEntry[], shown: readonly string[]): MatchEntry | undefined {
  const staleness = ({ id }: MatchEntry): number => shown.lastIndexOf(id);
  const offered = matches.filter(({ watchable, live, kind }) => watchable && !(live && kind === "friendly"));
  return offered.sort((a, b) => staleness(a) - staleness(b) || Number(b.live) - Number(a.live))[0];
}

interface Showing {
  match: MatchEntry;
  /** Rises with each, since one match may be shown twice in a row. */
  count: number;
  isOver: boolean;
}

/** A match that is missing from among the newest was given up, as when the arena restarts. */
function isGone({ id }: MatchEntry, newest: readonly MatchEntry[]): boolean {
  return !newest.some((match) => match.id === id) && Number(newest[CHOICES - 1]?.id ?? 0) < Number(id);
}

function Stage(props: { showing: Showing; live: MatchEntry[]; show(match: MatchEntry): void; onShown(): void }): VNode {
  const { match, count } = props.showing;
  const others = props.live.filter(({ id }) => id !== match.id).slice(0, 4);
  const leaders = useLeaders(match.game, 10);
  const aside = (
    <>
      <Card title="Leaderboard" class="watch-leaders">
        <Leaders rows={leaders} marked={match.seats.map(({ bot }) => bot)} />
      </Card>
      {others.length > 0 && (
        <Card title="Also live" class="also-live">
          {others.map((other) => (
            <button key={other.id} type="button" class="quiet" onClick={() => props.show(other)}>
              <span class="clip">{other.seats.map(({ name }) => name).join(" vs ")}</span>
            </button>
          ))}
        </Card>
      )}
    </>
  );
  return (
    <MatchPage key={count} id={match.id} path={matchPath(match.id)} compact aside={aside} onShown={props.onShown} />
  );
}

function Screen({ game, bot, skips }: { game: string | undefined; bot: number | undefined; skips: number }): VNode {
  const matches = useMatches({ game, bot, limit: CHOICES });
  const shown = useRef<string[]>([]);
  const [showing, setShowing] = useState<Showing>();
  const newest = useRef<MatchEntry[]>([]);
  newest.current = matches.value ?? [];

  function show(match: MatchEntry | undefined): void {
    if (match) shown.current = [...shown.current.slice(-CHOICES), match.id];
    setShowing((before) => match && { match, count: (before?.count ?? 0) + 1, isOver: false });
  }
  const showNext = (): void => show(chooseNext(newest.current, shown.current));
  useEffect(showNext, [skips]);
  useEffect(() => {
    if (!showing || isGone(showing.match, newest.current)) showNext();
  }, [matches.value]);
  useEffect(() => {
    const timer = setTimeout(showNext, showing?.isOver ? PAUSE_MS : LONGEST_MS);
    return () => clearTimeout(timer);
  }, [showing]);

  const live = newest.current.filter(({ live, watchable }) => live && watchable);
  const onShown = (): void => setShowing((before) => before && { ...before, isOver: true });
  return (
    <Await loaded={matches}>
      {() =>
        showing ? (
          <Stage showing={showing} live={live} show={show} onShown={onShown} />
        ) : (
          <Card>
            <Empty title="Waiting for a match">The next one will show here by itself.</Empty>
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
    .map((row) => ({ ...row, label: names.length > 1 ? `${row.name} (${row.game})` : row.name }));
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
  return (
    <>
      <FinalBanners game={game} />
      <Screen key={`${game} ${bot}`} game={game} bot={bot} skips={skips} />
      <div class="row watch-choices">
        <GameTabs current={game} all />
        <Follow key={game} game={game} bot={bot} />
        <button type="button" onClick={() => setSkips(skips + 1)}>
          Next match
        </button>
      </div>
    </>
  );
}
