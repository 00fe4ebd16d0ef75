import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { TournamentInfo } from "../../viewer/api.ts";
import { useApi } from "../app/request.ts";
import { navigate, useLocation } from "../app/router.tsx";
import { formatCount, formatMoment, formatNumber } from "../ui/format.ts";
import { Badge, PageHeader } from "../ui/parts.tsx";
import { Await, Notice } from "../ui/states.tsx";
import { Bracket, SwissRounds } from "./bracket.tsx";
import { CrossTable } from "./cross-table.tsx";
import { Duel, SequentialTest } from "./duel.tsx";
import { Faults, Matches, type MatchFilter, makeQuery, parseFilter } from "./matches.tsx";
import { Seats } from "./seats.tsx";
import { Standings } from "./standings.tsx";

const REFRESH_MS: number = 1000;

function Header({ info }: { info: TournamentInfo }): VNode {
  const { game, tournament, standings, matches, failed, scheduled, complete, running, started, seed } = info;
  const facts = [
    formatCount(standings.length, "bot"),
    formatCount(matches, "match", "matches"),
    formatMoment(started),
    ...(seed === null ? [] : [`seed\u00a0${seed}`]),
  ];
  const state = running ? <Badge tone="live">Live</Badge> : <Badge tone="warn">Unfinished</Badge>;
  return (
    <PageHeader
      title={`${game} ${info.sprt ? "sequential test" : tournament.format}`}
      badge={!complete && state}
      subtitle={facts.join(" · ")}
    >
      {!complete && (
        <label class="progress">
          <progress value={matches + failed} max={scheduled} />
          {formatNumber(matches + failed)} of {formatNumber(scheduled)}
        </label>
      )}
    </PageHeader>
  );
}

function Report({ url, info }: { url: string; info: TournamentInfo }): VNode {
  const { pathname, searchParams } = useLocation();
  const list = useRef<HTMLDivElement>(null);
  const setFilter = (filter: MatchFilter): void =>
    navigate(`${pathname}?${makeQuery(filter)}`.replace(/\?$/, ""), { replace: true });
  function showMatches(bots: string[]): void {
    setFilter({ bots, faults: false, offset: 0 });
    list.current?.focus({ preventScroll: true });
    list.current?.scrollIntoView({ block: "start" });
  }
  const { standings, head_to_head: duel, sprt, bracket, rounds, faults, failed } = info;
  return (
    <>
      <Header info={info} />
      {info.warnings.map((warning) => (
        <Notice key={warning}>{warning}</Notice>
      ))}
      {failed > 0 && (
        <Notice tone="bad">{formatCount(failed, "match", "matches")} could not be finished, and will not count.</Notice>
      )}
      {info.skipped.map(({ name, reason }) => (
        <Notice key={`${name} ${reason}`}>
          {name} was skipped: {reason}
        </Notice>
      ))}
      {duel && <Duel duel={duel} />}
      {sprt && <SequentialTest info={info} sprt={sprt} />}
      {bracket && <Bracket pairings={bracket} showMatches={showMatches} />}
      <Standings standings={standings} showMatches={showMatches} />
      {rounds && <SwissRounds rounds={rounds} showMatches={showMatches} />}
      {!duel && <CrossTable table={info.cross_table} pool={standings.length} showMatches={showMatches} />}
      {Boolean(info.by_seat[0]?.matches) && <Seats seats={info.by_seat} />}
      {faults.length > 0 && <Faults faults={faults} />}
      <div ref={list} class="match-list" tabIndex={-1}>
        <Matches
          url={url}
          refresh={info.complete ? undefined : REFRESH_MS}
          filter={parseFilter(searchParams)}
          setFilter={setFilter}
        />
      </div>
    </>
  );
}

/** A tournament, kept up to date until it is complete. */
export function TournamentPage({ id }: { id: string }): VNode {
  const url = `/api/tournaments/${encodeURIComponent(id)}`;
  const loaded = useApi<TournamentInfo>(url, (info) => (info?.complete ? undefined : REFRESH_MS));
  return <Await loaded={loaded}>{(info) => <Report url={url} info={info} />}</Await>;
}
