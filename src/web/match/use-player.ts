import { useEffect, useRef, useState } from "preact/hooks";
import type { MatchInfo } from "../../viewer/api.ts";
import { useKeys } from "../ui/hooks.ts";
import { indexOfTurn, isTrouble, type Timeline } from "./timeline.ts";

/** Turns per second. */
export const SPEEDS: readonly number[] = [1, 2, 5, 10, 20, 50, 100, 500];

const JUST_BEGUN_MS: number = 10_000;
/**
 * The maximum time that automatic playback of a match should take, in seconds, as far as the available speeds allow.
 */
const SHOWING_SECONDS: number = 60;

export interface Player {
  /** The row that is shown. */
  index: number;
  playing: boolean;
  /** It stays on the newest turn as the match goes on. */
  following: boolean;
  speed: number;
  seek(index: number): void;
  follow(): void;
  toggle(): void;
  setSpeed(speed: number): void;
  /** Goes to the next fault or disqualification, or with -1 the previous one. */
  seekTrouble(direction: 1 | -1): void;
}

/** A turn that a link names may not have been loaded yet. */
type Position = { index: number } | { turn: number } | "newest";

function firstPosition(info: MatchInfo, unattended: boolean): Position {
  if (unattended && Date.now() - Date.parse(info.started) < JUST_BEGUN_MS) return { index: 0 };
  const turn = new URLSearchParams(location.search).get("turn") ?? "";
  if (/^\d+$/.test(turn) && info.recorded) return { turn: Number(turn) };
  return info.result ? { index: 0 } : "newest";
}

/** Near a real-time match's own pace; otherwise slower for a short game than for a long one. */
function naturalSpeed(info: MatchInfo, turns: number, unattended: boolean): number {
  const pace = info.tick ? 1 / info.tick : Math.min(20, Math.max(2, turns / 30));
  const wanted = unattended ? Math.max(pace, turns / SHOWING_SECONDS) : pace;
  return SPEEDS.find((speed) => speed >= wanted - 0.01) ?? Math.max(...SPEEDS);
}

/** `ready` says whether the shown turn's picture has come. Play waits for it. `unattended` starts it by itself. */
export function usePlayer(info: MatchInfo, timeline: Timeline, ready: () => boolean, unattended: boolean): Player {
  const { rows, incidents, now } = timeline;
  const [position, setPosition] = useState(() => firstPosition(info, unattended));
  const [playing, setPlaying] = useState(unattended && position !== "newest");
  const [chosenSpeed, setSpeed] = useState<number>();
  const end = now?.index ?? 0;
  const isGrowing = now?.state === "live" || now?.state === "stalled";
  const index = Math.min(
    end,
    position === "newest" ? end : "turn" in position ? indexOfTurn(rows, position.turn) : position.index,
  );
  const speed = chosenSpeed ?? naturalSpeed(info, end, unattended);
  const following = position === "newest" && now?.state === "live";

  function seek(wanted: number): void {
    setPlaying(false);
    setPosition({ index: Math.max(0, Math.min(end, wanted)) });
  }
  function follow(): void {
    setPlaying(false);
    setPosition("newest");
  }
  function toggle(): void {
    if (playing || following) seek(index);
    else if (index === end && now?.state === "live") follow();
    else {
      setPosition({ index: index === end ? 0 : index });
      setPlaying(true);
    }
  }
  function seekTrouble(direction: 1 | -1): void {
    const beyond = incidents.filter((incident) => isTrouble(incident) && (incident.index - index) * direction > 0);
    seek(beyond.at(direction > 0 ? 0 : -1)?.index ?? index);
  }
  const changeSpeed = (by: number): void => setSpeed(SPEEDS[SPEEDS.indexOf(speed) + by] ?? speed);

  const advance = useRef((_turns: number): void => {});
  advance.current = (turns) => {
    if (!ready()) return;
    if (index + turns < end || now?.state === "loading") setPosition({ index: index + turns });
    else if (isGrowing) follow();
    else seek(end);
  };
  useEffect(() => {
    if (!playing) return;
    let [owed, before] = [0, performance.now()];
    let request = requestAnimationFrame(function tick(time) {
      // A hidden tab gets no frames, and must not leap when it is shown again.
      owed += (Math.max(0, Math.min(time - before, 250)) / 1000) * speed;
      before = time;
      if (owed >= 1) advance.current(Math.floor(owed));
      owed %= 1;
      request = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(request);
  }, [playing, speed]);

  useKeys(({ key, shiftKey }) => {
    const step = shiftKey ? 10 : 1;
    const actions: Record<string, () => void> = {
      " ": toggle,
      ArrowLeft: () => seek(index - step),
      ArrowRight: () => seek(index + step),
      Home: () => seek(0),
      End: follow,
      "[": () => seekTrouble(-1),
      "]": () => seekTrouble(1),
      "-": () => changeSpeed(-1),
      "+": () => changeSpeed(1),
      "=": () => changeSpeed(1),
    };
    return info.recorded ? actions[key] : undefined;
  });
  return { index, playing, following, speed, seek, follow, toggle, setSpeed, seekTrouble };
}
