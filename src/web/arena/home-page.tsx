import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { GameDetails, GameEntry } from "../../arena/api.ts";
import type { Scene } from "../../game/scene.ts";
import { useApi } from "../app/request.ts";
import { Board } from "../board/board.tsx";
import { formatCount, formatMoment, formatNumber } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";
import { Card } from "../ui/parts.tsx";
import { Await } from "../ui/states.tsx";
import { gameApi, pathWith, useArena } from "./context.tsx";
import { Countdown } from "./parts/countdown.tsx";
import { FinalBanners } from "./parts/game-tabs.tsx";
import { Markdown } from "./parts/markdown.tsx";
import { MatchList, useMatches } from "./parts/match-list.tsx";
import { Leaders, useLeaders } from "./parts/standings.tsx";

function Preview({ game }: { game: string }): VNode {
  const scene = useApi<GameDetails>(gameApi(game)).value?.preview as Scene | null | undefined;
  return <div class="preview">{scene ? <Board scene={scene} watching /> : <Icon name="board" />}</div>;
}

function Top({ game, count }: { game: string; count: number }): VNode {
  return <Leaders rows={useLeaders(game, count)} />;
}

function GameCard({ game: { name, description, bots, matches } }: { game: GameEntry }): VNode {
  return (
    <Card class="game-card">
      <Preview game={name} />
      <h2>
        <a href={pathWith("/leaderboard", { game: name })}>{name}</a>
      </h2>
      <p class="muted">{description}</p>
      <Top game={name} count={3} />
      <footer class="row">
        <small class="muted">
          {formatCount(bots, "bot")} · {formatCount(matches, "match", "matches")}
        </small>
        <a href={pathWith("/rules", { game: name })}>Rules</a>
        <a href={pathWith("/watch", { game: name })}>Watch</a>
      </footer>
    </Card>
  );
}

function Hero({ only }: { only: GameEntry | undefined }): VNode {
  const { title, user, switches, teams, games } = useArena();
  const total = (key: "bots" | "matches"): number => games.reduce((sum, game) => sum + game[key], 0);
  const figures = [
    [teams, "Team", "Teams"],
    [total("bots"), "Bot", "Bots"],
    [total("matches"), "Match", "Matches"],
  ] as const;
  const [href, words] = user
    ? ["/submit", "Submit a bot"]
    : switches.registration
      ? ["/register", "Join the contest"]
      : ["/login", "Sign in"];
  return (
    <section class="hero">
      <div class="stack">
        <h1>{title}</h1>
        <p>{only?.description || "Write a bot, submit it, and watch it climb the ladder."}</p>
        <div class="row">
          <a class="button hero-main" href={href}>
            {words}
          </a>
          <a class="button" href="/watch">
            <Icon name="play" /> Watch live
          </a>
          <Countdown />
        </div>
        <dl class="hero-figures">
          {figures.map(([count, one, many]) => (
            <div key={one}>
              <dt>{count === 1 ? one : many}</dt>
              <dd>{formatNumber(count)}</dd>
            </div>
          ))}
        </dl>
      </div>
      {only && <Preview game={only.name} />}
    </section>
  );
}

function News(): VNode | null {
  const { welcome, announcements } = useArena();
  if (!welcome && announcements.length === 0) return null;
  return (
    <div class="columns">
      {welcome && (
        <Card title="Welcome">
          <Markdown text={welcome} />
        </Card>
      )}
      {announcements.length > 0 && (
        <Card title="Announcements" class="list">
          {announcements.map(({ id, text, created }) => (
            <div key={id} class="list-row">
              <Markdown text={text} />
              <small class="muted">{formatMoment(created)}</small>
            </div>
          ))}
        </Card>
      )}
    </div>
  );
}

export function HomePage(): VNode {
  const { title, games } = useArena();
  const only = games.length === 1 ? games[0] : undefined;
  const matches = useMatches({ limit: 6 });
  useEffect(() => {
    document.title = title;
  }, [title]);
  const latest = (
    <Card title="Latest matches" class="list" actions={<a href="/matches">All matches</a>}>
      <Await loaded={matches}>{(list) => <MatchList matches={list} />}</Await>
    </Card>
  );
  return (
    <>
      <Hero only={only} />
      <FinalBanners />
      <News />
      {only ? (
        <div class="with-side side-first">
          <Card title="Leaderboard" actions={<a href="/leaderboard">Full leaderboard</a>}>
            <Top game={only.name} count={7} />
          </Card>
          {latest}
        </div>
      ) : (
        <>
          <div class="game-cards">
            {games.map((game) => (
              <GameCard key={game.name} game={game} />
            ))}
          </div>
          {latest}
        </>
      )}
    </>
  );
}
