import type { VNode } from "preact";
import type { BotDetails } from "../../arena/api.ts";
import { request, useApi } from "../app/request.ts";
import { navigate, useLocation } from "../app/router.tsx";
import { ordinal } from "../ui/format.ts";
import { LineChart } from "../ui/line-chart.tsx";
import { Badge, Card, PageHeader } from "../ui/parts.tsx";
import { Await, Notice } from "../ui/states.tsx";
import { LastMatch, Verdict, Versions } from "./bot-versions.tsx";
import { LADDER_REFRESH_MS, pathWith, teamPath, useArena } from "./context.tsx";
import { formatRating, formatSkill, formatWins, Owner, readable, Stats, StatusBadge } from "./parts/bots.tsx";
import { RenameButton, useAction } from "./parts/forms.tsx";
import { MatchList, useMatches } from "./parts/match-list.tsx";

const CHECKING_REFRESH_MS: number = 400;

function Record({ bot }: { bot: BotDetails }): VNode {
  const { id, name, color, rating, place, matches, history } = bot;
  const recent = useMatches({ bot: id, limit: 6 });
  return (
    <>
      <Stats
        figures={[
          ["Rating", formatRating(rating), rating.mu !== null && `skill ${formatSkill(rating)}`],
          ["Rank", place === null ? "–" : ordinal(place)],
          ["Matches", matches],
          ["Won", formatWins(bot)],
        ]}
      />
      {matches > 1 && (
        <Card title="Rating, by matches played" class="history">
          <LineChart label="Rating history" series={[{ name, color: readable(color), points: history }]} />
        </Card>
      )}
      <Card title="Latest matches" class="list" actions={<a href={pathWith("/matches", { bot: id })}>All matches</a>}>
        <Await loaded={recent}>{(list) => <MatchList matches={list} bot={id} />}</Await>
      </Card>
    </>
  );
}

function Bot({ bot, reload }: { bot: BotDetails; reload(): void }): VNode {
  const { user, games } = useArena();
  const { id, game, name, owner, status } = bot;
  const action = useAction(reload);
  const change = (body: object): void => action.run(() => request(`/api/bots/${id}`, { method: "PATCH", body }));
  async function remove(): Promise<void> {
    await request(`/api/bots/${id}`, { method: "DELETE" });
    navigate(teamPath(owner ?? ""));
  }
  const known = Number(useLocation().searchParams.get("known")) || undefined;
  const newest = bot.private?.versions[0];
  const subtitle = (
    <>
      <a href={pathWith("/leaderboard", { game })}>{game}</a> · {bot.language}
      {bot.version !== null && ` · version ${bot.version}`} · <Owner owner={owner} />
    </>
  );
  return (
    <>
      <div class="bot-header" style={{ "--bot": readable(bot.color) }}>
        <PageHeader
          title={name}
          badge={
            <>
              <StatusBadge status={status} />
              {bot.entry && <Badge tone="accent">Entry in the final</Badge>}
            </>
          }
          subtitle={subtitle}
        >
          {bot.private && (
            <input
              type="color"
              aria-label="Colour"
              title="Colour"
              value={bot.color}
              onChange={({ currentTarget }) => change({ color: currentTarget.value })}
            />
          )}
          {status === "ok" && (
            <a class="button" href={pathWith("/watch", { bot: id })}>
              Follow live
            </a>
          )}
          {status === "ok" && games.some((other) => other.name === game && other.controls) && (
            <a class="button" href={pathWith("/play", { game, bot: id })}>
              Play against it
            </a>
          )}
          {newest && owner === user?.name && (
            <a class="button primary" href={pathWith("/submit", { game, bot: id, version: newest.number })}>
              New version
            </a>
          )}
        </PageHeader>
      </div>
      {action.failure}
      {known && <Notice tone="accent">That is the same code as version {known}, so no new version was made.</Notice>}
      {newest && <Verdict version={newest} playing={status === "ok" ? bot.version : null} />}
      {(bot.matches > 0 || status === "ok") && <Record bot={bot} />}
      {bot.private?.last && <LastMatch last={bot.private.last} />}
      {bot.private && owner !== null && (
        <>
          <Versions bot={bot} versions={bot.private.versions} activate={(version) => change({ version })} />
          <div class="row">
            <button type="button" onClick={() => change({ entry: !bot.entry })}>
              {bot.entry ? "Withdraw as our entry" : "Enter in the final"}
            </button>
            <RenameButton
              name={name}
              action={action}
              rename={(to) => request(`/api/bots/${id}`, { method: "PATCH", body: { name: to } })}
            />
            <button
              type="button"
              class="danger"
              onClick={() => action.run(remove, `Delete ${name}, with its versions and its rating?`)}
            >
              Delete this bot
            </button>
          </div>
        </>
      )}
    </>
  );
}

export function BotPage({ id }: { id: string }): VNode {
  const bot = useApi<BotDetails>(`/api/bots/${encodeURIComponent(id)}`, (value) =>
    value?.private?.versions[0]?.status === "checking" ? CHECKING_REFRESH_MS : LADDER_REFRESH_MS,
  );
  return <Await loaded={bot}>{(value) => <Bot bot={value} reload={bot.reload} />}</Await>;
}
