import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { LogLine, MatchInfo } from "../../viewer/api.ts";
import { useLoaded } from "../app/request.ts";
import { Card } from "../ui/parts.tsx";
import type { MatchSource } from "./source.ts";
import { countUpTo } from "./timeline.ts";

const LIVE_REFRESH_MS: number = 2000;
/** Lines are laid out around the turn's alone, so that a long log scrubs as fast as a short one. */
const NEARBY: number = 20;
const MORE: number = 300;

interface LinesProps {
  lines: LogLine[];
  turn: number;
  seekTurn(turn: number): void;
}

function Lines({ lines, turn, seekTurn }: LinesProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [more, setMore] = useState({ turn, before: 0, after: 0 });
  const extra = more.turn === turn ? more : { turn, before: 0, after: 0 };
  const own = countUpTo(lines, turn - 1);
  const first = Math.max(0, own - NEARBY - extra.before);
  const last = Math.min(countUpTo(lines, turn), own + MORE) + NEARBY + extra.after;
  useLayoutEffect(() => {
    const target = box.current?.querySelector<HTMLElement>(".log-line:not(.past)");
    if (box.current) box.current.scrollTop = target ? target.offsetTop - box.current.clientHeight / 3 : 1e9;
  }, [own, turn, lines.length]);
  return (
    <div ref={box} class="log">
      {first > 0 && (
        <button type="button" class="quiet" onClick={() => setMore({ ...extra, before: extra.before + MORE })}>
          Earlier lines
        </button>
      )}
      {lines.slice(first, last).map((line, place) => (
        <div
          key={first + place}
          class={`log-line ${line.turn < turn ? "past" : line.turn > turn ? "future" : "current"}`}
        >
          <button type="button" tabIndex={-1} title={`Go to turn ${line.turn}`} onClick={() => seekTurn(line.turn)}>
            {line.turn}
          </button>
          <span>
            <span class="log-channel" data-channel={line.channel}>
              {line.channel}
            </span>{" "}
            {line.text}
          </span>
        </div>
      ))}
      {last < lines.length && (
        <button type="button" class="quiet" onClick={() => setMore({ ...extra, after: extra.after + MORE })}>
          Later lines
        </button>
      )}
    </div>
  );
}

interface LogPanelProps extends Omit<LinesProps, "lines"> {
  source: MatchSource;
  info: MatchInfo;
  seat: number;
  isLive: boolean;
  chooseSeat(seat: number): void;
}

export function LogPanel({ source, info, seat, isLive, chooseSeat, turn, seekTurn }: LogPanelProps): VNode {
  const { value, error } = useLoaded(`${seat} ${isLive}`, () => source.log(seat), isLive ? LIVE_REFRESH_MS : undefined);
  const [chosen, setChannel] = useState("");
  const channels = useMemo(() => [...new Set(value?.map((line) => line.channel))].sort(), [value]);
  const channel = channels.includes(chosen) ? chosen : "";
  const lines = useMemo(
    () => (value ?? []).filter((line) => !channel || line.channel === channel).sort((a, b) => a.turn - b.turn),
    [value, channel],
  );
  const choices = (
    <div class="log-choices">
      <select aria-label="Whose log" value={seat} onChange={(event) => chooseSeat(Number(event.currentTarget.value))}>
        {info.seats.map((own) => (
          <option key={own} value={own}>
            {info.bots[own]}
          </option>
        ))}
      </select>
      {channels.length > 1 && (
        <select aria-label="Channel" value={channel} onChange={(event) => setChannel(event.currentTarget.value)}>
          <option value="">All channels</option>
          {channels.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
    </div>
  );
  return (
    <Card title="Log" class="log-panel" actions={choices}>
      {lines.length > 0 ? (
        <Lines lines={lines} turn={turn} seekTurn={seekTurn} />
      ) : (
        <p class="muted">
          {error?.message ??
            (value ? "Nothing is logged. What a bot writes to standard error appears here." : "Loading…")}
        </p>
      )}
    </Card>
  );
}
