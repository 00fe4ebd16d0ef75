import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { MatchInfo } from "../../viewer/api.ts";
import { tournamentPath } from "../app/router.tsx";
import { formatMoment, formatSeconds } from "../ui/format.ts";
import { Icon } from "../ui/icon.tsx";
import { Json } from "../ui/json.tsx";
import { Badge, Card, PageHeader } from "../ui/parts.tsx";
import type { Timeline } from "./timeline.ts";

const KEYS: readonly [key: string, does: string][] = [
  ["Space", "play or pause"],
  ["← →", "step; ten turns with Shift"],
  ["Home End", "first and last turn"],
  ["[ ]", "previous and next fault"],
  ["- +", "slower and faster"],
  ["V", "next point of view"],
  ["F", "full screen"],
];

function StateBadge({ info, timeline: { now, connected } }: { info: MatchInfo; timeline: Timeline }): VNode | null {
  if (!connected) return <Badge tone="warn">Reconnecting…</Badge>;
  if (now?.state === "live") return <Badge tone="live">Live</Badge>;
  if (now?.state === "stalled") return <Badge tone="warn">Unfinished</Badge>;
  if (now?.state === "loading") return <Badge>Loading…</Badge>;
  return info.result?.complete === false ? <Badge tone="warn">Stopped early</Badge> : null;
}

function CopyLink({ link }: { link: string }): VNode {
  const [copied, setCopied] = useState<string>();
  async function copy(): Promise<void> {
    // A page that is not served securely has no clipboard.
    try {
      await navigator.clipboard.writeText(link);
      setCopied(link);
    } catch {
      prompt("The link to this turn:", link);
    }
  }
  return (
    <button type="button" onClick={copy}>
      <Icon name={copied === link ? "check" : "link"} />
      {copied === link ? "Copied" : "Link to this turn"}
    </button>
  );
}

export function MatchHeader(props: { title: string; info: MatchInfo; timeline: Timeline; link: string }): VNode {
  const { title, info, timeline, link } = props;
  return (
    <PageHeader
      title={title}
      badge={<StateBadge info={info} timeline={timeline} />}
      subtitle={`${info.game} · ${formatMoment(info.started)}`}
    >
      {info.tournament !== null && (
        <a class="button" href={tournamentPath(info.tournament)}>
          <Icon name="trophy" /> Tournament
        </a>
      )}
      {info.recorded && <CopyLink link={link} />}
    </PageHeader>
  );
}

function paceOf({ tick, clock }: MatchInfo): string {
  if (tick !== null) return tick > 0 ? `Real time, a tick every ${formatSeconds(tick)}` : "Real time";
  return clock?.move ? `${formatSeconds(clock.move)} per move, on the ${clock.kind} clock` : "Turn by turn";
}

/** How the match was set up, its files, and the keys. */
export function MatchDetails({ info, url }: { info: MatchInfo; url: string | undefined }): VNode {
  const files = [
    ...(info.download ? ["replay.jsonl.gz", "summary.json"].map((name) => [name, name]) : []),
    ...(info.result && info.tick !== 0
      ? info.seats.map((seat) => [`${info.bots[seat]}.log`, `seats/${seat}/log.txt`])
      : []),
  ];
  return (
    <div class="columns">
      <Card title="Set-up" class="set-up">
        <dl class="facts">
          <dt>Pace</dt>
          <dd>{paceOf(info)}</dd>
          <dt>Seed</dt>
          <dd>{info.setUp ? <code>{info.setUp.seed}</code> : "Not shown"}</dd>
        </dl>
        {info.setUp && (
          <details>
            <summary>Options</summary>
            <Json value={info.setUp.options} />
          </details>
        )}
        <div class="row">
          {url &&
            files.map(([name, path]) => (
              <a key={path} class="button" href={`${url}/${path}`} download>
                <Icon name="download" /> <span class="clip">{name}</span>
              </a>
            ))}
        </div>
      </Card>
      <Card title="Keys" class="wide-only">
        <dl class="facts">
          {KEYS.flatMap(([keys, does]) => [
            <dt key={keys} class="row">
              {keys.split(" ").map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>,
            <dd key={does}>{does}</dd>,
          ])}
        </dl>
      </Card>
    </div>
  );
}
