// The parts of a bot's page that only its owner and the admin get.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { BotDetails, VersionEntry, VersionSource, VersionStatus } from "../../arena/api.ts";
import { useApi } from "../app/request.ts";
import { matchPath } from "../app/router.tsx";
import { formatCount, formatMoment } from "../ui/format.ts";
import { Badge, Card } from "../ui/parts.tsx";
import { Await, Notice } from "../ui/states.tsx";
import { StatusBadge } from "./parts/bots.tsx";

const HEADLINES: Record<Exclude<VersionStatus, "ok">, string> = {
  checking: "is being built and tested in the sandbox…",
  "compile-error": "does not build.",
  "runtime-error": "failed while playing.",
  "arena-error": "could not be checked.",
};

/** What became of the newest version, unless all is well with it. */
export function Verdict({ version, playing }: { version: VersionEntry; playing: number | null }): VNode | null {
  const { number, status, report } = version;
  if (status === "ok") return null;
  return (
    <Notice tone={status === "checking" ? "accent" : "bad"}>
      <div class="findings">
        <div class="row">
          {status === "checking" && <span class="spinner" />}
          <strong>
            Version {number} {HEADLINES[status]}
          </strong>
          {playing !== null && <span>Version {playing} is still playing.</span>}
        </div>
        {report && <pre class="output">{report}</pre>}
      </div>
    </Notice>
  );
}

export function LastMatch({ last }: { last: NonNullable<NonNullable<BotDetails["private"]>["last"]> }): VNode {
  return (
    <Card title="Standard error in its last match" actions={<a href={matchPath(last.match)}>Replay and full log</a>}>
      <div class="findings">
        {last.error && <Notice tone="bad">{last.error}</Notice>}
        {last.stderr ? <pre class="output">{last.stderr}</pre> : <p class="muted">It printed nothing.</p>}
      </div>
    </Card>
  );
}

function Source({ bot, number }: { bot: number; number: number }): VNode {
  return (
    <Await loaded={useApi<VersionSource>(`/api/bots/${bot}/versions/${number}`)}>
      {({ files }) =>
        files.map(({ path, bytes, text }) => (
          <div key={path}>
            <small class="muted">
              {path} · {formatCount(bytes, "byte")}
            </small>
            {text !== null && <pre class="source">{text}</pre>}
          </div>
        ))
      }
    </Await>
  );
}

export function Versions(props: { bot: BotDetails; versions: VersionEntry[]; activate(number: number): void }): VNode {
  const [opened, setOpened] = useState<number>();
  return (
    <Card title="Versions" class="list">
      {props.versions.map(({ number, language, protocol, status, report, created }) => (
        <div key={number} class="list-row version">
          <span class="row">
            <strong>Version {number}</strong>
            <StatusBadge status={status} />
            {status === "ok" && number === props.bot.version && <Badge tone="accent">Active</Badge>}
            <small class="muted">{[language, protocol, formatMoment(created)].filter(Boolean).join(" · ")}</small>
          </span>
          <span class="row actions">
            {status === "ok" && number !== props.bot.version && (
              <button type="button" onClick={() => props.activate(number)}>
                Make active
              </button>
            )}
            <button
              type="button"
              aria-expanded={opened === number}
              onClick={() => setOpened(opened === number ? undefined : number)}
            >
              Source
            </button>
          </span>
          {opened === number && (
            <div class="findings">
              {report && <pre class="output">{report}</pre>}
              <Source bot={props.bot.id} number={number} />
            </div>
          )}
        </div>
      ))}
    </Card>
  );
}
