import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatNumber } from "../ui/format.ts";
import { IconButton } from "../ui/icon.tsx";
import { SeatDot } from "../ui/parts.tsx";
import type { Incident, Timeline } from "./timeline.ts";
import { type Player, SPEEDS } from "./use-player.ts";

/** A lane has room for this many marks. Where several incidents share a place, the most serious is shown. */
const PLACES: number = 120;
const SEVERITY: readonly string[] = ["finished", "active", "unresponsive", "no-move", "invalid-move", "disqualified"];
const WORDS: Record<string, string> = { active: "recovered", "no-move": "no move", "invalid-move": "invalid move" };

function marksBySeat(incidents: readonly Incident[], end: number): Map<number, Incident[]> {
  const places = new Map<string, Incident>();
  for (const incident of incidents) {
    if (incident.what === "finished" && incident.index === end) continue;
    const place = `${incident.seat} ${Math.round((incident.index / end) * PLACES)}`;
    if (SEVERITY.indexOf(incident.what) > SEVERITY.indexOf(places.get(place)?.what ?? "")) places.set(place, incident);
  }
  const lanes = new Map<number, Incident[]>();
  for (const mark of places.values()) lanes.set(mark.seat, [...(lanes.get(mark.seat) ?? []), mark]);
  return new Map([...lanes].sort(([a], [b]) => a - b));
}

function Lanes(props: { incidents: Incident[]; end: number; names: string[]; seek(index: number): void }): VNode {
  const { incidents, end, names, seek } = props;
  return (
    <div class="lanes">
      {[...marksBySeat(incidents, end)].map(([seat, marks]) => (
        <div key={seat} class="lane" title={names[seat]}>
          <SeatDot seat={seat} />
          {marks.map(({ index, turn, what, reason }) => {
            const label = `Turn ${turn}, ${names[seat]}: ${WORDS[what] ?? what}${reason ? ` (${reason})` : ""}`;
            return (
              <button
                key={index}
                type="button"
                class="mark"
                data-what={what}
                style={{ left: `${(index / (end || 1)) * 100}%` }}
                tabIndex={-1}
                title={label}
                aria-label={label}
                onClick={() => seek(index)}
              />
            );
          })}
        </div>
      ))}
    </div>
  );
}

export function Transport(props: { player: Player; timeline: Timeline; names: string[] }): VNode {
  const { player, timeline, names } = props;
  const { rows, incidents, now } = timeline;
  const { index, seek } = player;
  const end = now?.index ?? 0;
  const turn = rows[index]?.turn ?? 0;
  const moving = player.playing || player.following;
  const lanes = useMemo(() => <Lanes incidents={incidents} end={end} names={names} seek={seek} />, [end]);
  return (
    <div class="transport">
      <div class="scrubber">
        <input
          type="range"
          aria-label="Turn"
          aria-valuetext={`Turn ${turn}`}
          min={0}
          max={end}
          value={index}
          style={{ "--done": index / (end || 1) }}
          onInput={(event) => seek(event.currentTarget.valueAsNumber)}
        />
        {lanes}
      </div>
      <div class="transport-buttons">
        <IconButton icon="first" label="First turn" shortcut="Home" onClick={() => seek(0)} />
        <IconButton icon="back" label="Previous turn" shortcut="←" onClick={() => seek(index - 1)} />
        <IconButton
          icon={moving ? "pause" : "play"}
          label={moving ? "Pause" : "Play"}
          shortcut="Space"
          primary
          onClick={player.toggle}
        />
        <IconButton icon="forward" label="Next turn" shortcut="→" onClick={() => seek(index + 1)} />
        <IconButton icon="last" label="Last turn" shortcut="End" onClick={player.follow} />
      </div>
      <p class="turn-count">
        Turn <strong>{formatNumber(turn)}</strong> <span class="muted">of {formatNumber(rows[end]?.turn ?? 0)}</span>
      </p>
      {now?.state === "live" && !player.following && (
        <button type="button" onClick={player.follow}>
          Back to live
        </button>
      )}
      <select
        aria-label="Speed"
        value={player.speed}
        onChange={(event) => player.setSpeed(Number(event.currentTarget.value))}
      >
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed}>
            {speed} {speed === 1 ? "turn" : "turns"}/s
          </option>
        ))}
      </select>
    </div>
  );
}
