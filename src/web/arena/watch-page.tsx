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
import { Leaders } from "./parts/standings.tsx";

const PAUSE_MS: number = 3000;
const CHOICES: number = 30;

/** A live match if there is one, or else the newest that this screen has not shown, or else the one shown longest ago. */
function chooseNext(matches: readonly MatchEntry[], shown: readonly string[]): MatchEntry | undefined {
  const staleness = ({ id }: MatchEntry): number => shown.lastIndexOf(id);
  const offered = matches.filter(({ watchable, live, kind }) => watchable && !(live && kind === "friendly"));
  return offered.sort((a, b) => staleness(a) - staleness(b) || Number(b.live) - Number(a.live))[0];
}

function Screen({ game, bot }: { game: string | undefined; bot: number | undefined }): VNode {
  const matches = useMatches({ game, bot, limit: CHOICES });
  const shown = useRef<string[]>([]);
  const [current, setCurrent] = useState<{ match: MatchEntry; showing: number; isOver: boolean }>();
  const list = useRef<MatchEntry[]>([]);
  list.current = matches.value ?? [];

  function show(match: MatchEntry | undefined): void {
    if (match) shown.current = [...shown.current.slice(-CHOICES), match.id];
    setCurrent((before) => match && { match, showing: (before?.showing ?? 0) + 1, isOver: false });
  }
  const showNext = (): void => show(chooseNext(list.current, shown.current));
  // A live match that leaves the newest ones without a result was given up, as when the arena restarts.
  const isGone = ({ id, live }: MatchEntry): boolean =>
    live && !list.current.some((match) => match.id === id) && Number(list.current[CHOICES - 1]?.id ?? 0) < Number(id);
  useEffect(() => {
    if (!current || isGone(current.match)) showNext();
  }, [matches.value]);
  useEffect(() => {
    const timer = current?.isOver ? setTimeout(showNext, PAUSE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [current]);

  const others = list.current.filter(({ id, live, watchable }) => live && watchable && id !== current?.match.id);
  return (
    <Await loaded={matches}>
      {() =>
        current ? (
          <div class="watch">
            <MatchPage
              key={current.showing}
              id={current.match.id}
              path={matchPath(current.match.id)}
              compact
              onShown={() => setCurrent((before) => before && { ...before, isOver: true })}
            />
            <aside class="stack">
              <Card title="Leaderboard">
                <Leaders game={current.match.game} count={10} />
              </Card>
              {others.length > 0 && (
                <Card title="Also live" class="also-live">
                  {others.slice(0, 5).map((match) => (
                    <button key={match.id} type="button" class="quiet" onClick={() => show(match)}>
                      <span class="clip">{match.seats.map(({ name }) => name).join(" vs ")}</span>
                    </button>
                  ))}
                </Card>
              )}
              <button type="button" onClick={showNext}>
                Next match
              </button>
            </aside>
          </div>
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
    () => Promise.all(names.map((name) => request<Leaderboard>(`${gameApi(name)}/leaderboard`))),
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
  return (
    <>
      <FinalBanners game={game} />
      <Screen key={`${game} ${bot}`} game={game} bot={bot} />
      <div class="row watch-choices">
        <GameTabs current={game} all />
        <Follow key={game} game={game} bot={bot} />
      </div>
    </>
  );
}
