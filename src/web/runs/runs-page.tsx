import type { VNode } from "preact";
import type { RunEntry, RunList } from "../../viewer/api.ts";
import { useApi } from "../app/request.ts";
import { matchPath, navigate, tournamentPath, tunePath, useLocation } from "../app/router.tsx";
import { formatCount, formatMoment } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";
import { Lineup } from "../ui/lineup.tsx";
import { Badge, Card, PageHeader, Pager } from "../ui/parts.tsx";
import { Await, Empty } from "../ui/states.tsx";

const PAGE: number = 25;
const REFRESH_MS: number = 2000;
const KINDS = {
  match: { pathOf: matchPath, icon: "board" },
  tournament: { pathOf: tournamentPath, icon: "trophy" },
  tune: { pathOf: tunePath, icon: "sliders" },
} as const;

function Players({ run }: { run: RunEntry }): VNode {
  if (run.problem) return <span class="muted">{run.problem}</span>;
  if (run.kind !== "tournament") return <Lineup bots={run.bots} />;
  return (
    <span class="lineup">
      {run.bots.slice(0, 3).map(({ name, rank }) => (
        <span key={name} class={rank === 1 ? "winner" : undefined}>
          <span class="muted">{rank}.</span>
          <span class="clip">{name}</span>
        </span>
      ))}
    </span>
  );
}

function RunRow({ run }: { run: RunEntry }): VNode {
  const isMatch = run.kind === "match";
  return (
    <a class="list-row run" href={KINDS[run.kind].pathOf(run.id)} title={run.id}>
      <span class={`run-kind ${run.kind}-kind`}>
        <Icon name={run.problem ? "warning" : KINDS[run.kind].icon} />
      </span>
      <span class="run-name">
        <strong class="clip">{run.game || run.id}</strong>
        <small class="muted">
          {run.format ?? run.kind}
          {run.length !== null &&
            ` · ${isMatch ? formatCount(run.length, "turn") : formatCount(run.length, "match", "matches")}`}
        </small>
      </span>
      <Players run={run} />
      <span class="row run-time">
        {run.state === "live" && <Badge tone="live">Live</Badge>}
        {run.state === "stalled" && <Badge tone="warn">Unfinished</Badge>}
        <small class="muted wide-only">{formatMoment(run.started)}</small>
      </span>
    </a>
  );
}

export function RunsPage(): VNode {
  const { pathname, searchParams } = useLocation();
  const offset = Math.max(0, Math.floor(Number(searchParams.get("from"))) || 0);
  const list = useApi<RunList>(`/api/runs?offset=${offset}&limit=${PAGE}`, REFRESH_MS);
  return (
    <>
      <PageHeader title="Runs" subtitle="Matches, tournaments and tuning runs, newest first" />
      <Await loaded={list}>
        {({ total, runs }) =>
          total === 0 ? (
            <Card>
              <Empty title="Nothing has been played here yet">
                Start a match with <code>sky run match.yaml</code>. It will appear here as soon as it begins.
              </Empty>
            </Card>
          ) : (
            <div>
              <Card class="list">
                {runs.map((run) => (
                  <RunRow key={run.id} run={run} />
                ))}
              </Card>
              <Pager offset={offset} size={PAGE} total={total} go={(from) => navigate(`${pathname}?from=${from}`)} />
            </div>
          )
        }
      </Await>
    </>
  );
}
