import type { VNode } from "preact";
import { useLocation } from "../app/router.tsx";
import { Card, PageHeader } from "../ui/parts.tsx";
import { Await } from "../ui/states.tsx";
import { pathWith } from "./context.tsx";
import { GameTabs } from "./parts/game-tabs.tsx";
import { MatchList, useMatches } from "./parts/match-list.tsx";

const PAGE: number = 25;

export function MatchesPage(): VNode {
  const { searchParams } = useLocation();
  const filter = { game: searchParams.get("game") ?? undefined, bot: Number(searchParams.get("bot")) || undefined };
  const before = searchParams.get("before") ?? undefined;
  const matches = useMatches({ ...filter, before, limit: PAGE + 1 });
  const name = matches.value?.[0]?.seats.find(({ bot }) => bot === filter.bot)?.name;
  return (
    <>
      <PageHeader title={name ? `Matches of ${name}` : "Matches"} subtitle="Newest first">
        {!filter.bot && <GameTabs current={filter.game} all />}
      </PageHeader>
      <Await loaded={matches}>
        {(list) => (
          <div>
            <Card class="list">
              <MatchList matches={list.slice(0, PAGE)} bot={filter.bot} />
            </Card>
            <div class="pager">
              {before && (
                <a class="button" href={pathWith("/matches", filter)}>
                  Newest
                </a>
              )}
              {list.length > PAGE && (
                <a class="button" href={pathWith("/matches", { ...filter, before: list[PAGE - 1]?.id })}>
                  Older
                </a>
              )}
            </div>
          </div>
        )}
      </Await>
    </>
  );
}
