import { emitKeypressEvents, type Key } from "node:readline";
import type { Frame } from "../../match/replay/replay-format.ts";
import { fitLine } from "../../terminal/width.ts";
import { Interrupted, interruption } from "../interruption.ts";
import { frameLines, type Stage } from "./frame-lines.ts";
import { Screen } from "./screen.ts";

const HELP: string = "←→ step  ↑↓ 10  space play  +- speed  f next fault  12⏎ jump  q quit";
const STEPS: Record<string, number> = {
  left: -1,
  right: 1,
  up: -10,
  down: 10,
  pageup: -100,
  pagedown: 100,
  home: -Infinity,
  end: Infinity,
};
const FASTEST_DRAWING: number = 32;

/** Steps, plays and jumps through frames by the keyboard, until the person quits. */
export function playFrames(frames: readonly Frame[], stage: Stage, first: number): Promise<void> {
  const screen = new Screen(process.stdout);
  const last = frames.length - 1;
  let index = first;
  let typed = "";
  let turnsASecond = 8;
  let playing: NodeJS.Timeout | undefined;

  function draw(): void {
    const footer = typed
      ? `Go to turn ${typed}`
      : playing
        ? `Playing ${turnsASecond} turns per second.  ${HELP}`
        : HELP;
    const { look } = screen;
    screen.show(frameLines(frames[index] as Frame, stage, look, last), fitLine(footer, (look.columns || 80) - 1));
  }
  function play(on: boolean): void {
    clearInterval(playing);
    const drawings = Math.min(turnsASecond, FASTEST_DRAWING);
    const advance = (): void => {
      goTo(index + turnsASecond / drawings);
      draw();
    };
    playing = on ? setInterval(advance, 1000 / drawings) : undefined;
  }
  function goTo(turn: number): void {
    index = Math.max(0, Math.min(last, turn));
    if (index === last) play(false);
  }
  function press(text: string, name: string): void {
    const number = typed;
    typed = /^\d$/.test(text) ? (typed + text).slice(0, 9) : name === "backspace" ? typed.slice(0, -1) : "";
    if (Object.hasOwn(STEPS, name)) {
      play(false);
      goTo(index + (STEPS[name] ?? 0));
    } else if (name === "return" || name === "enter") goTo(number ? Number(number) : index + 1);
    else if (name === "f") {
      const next = frames.findIndex((frame, turn) => turn > index && (frame.faults || frame.statuses));
      goTo(next === -1 ? index : next);
    } else if (name === "space") {
      if (index === last) index = 0;
      play(!playing);
    } else if (text === "+" || text === "=" || text === "-") {
      turnsASecond = Math.max(1, Math.min(1024, text === "-" ? turnsASecond / 2 : turnsASecond * 2));
      play(playing !== undefined);
    }
    draw();
  }

  return new Promise((resolve, reject) => {
    function quit(reason?: unknown): void {
      play(false);
      process.stdin.setRawMode(false).pause();
      process.stdout.off("resize", draw);
      screen.close();
      if (reason) reject(reason);
      else resolve();
    }
    const signal = interruption();
    signal.addEventListener("abort", () => quit(signal.reason));
    emitKeypressEvents(process.stdin);
    process.stdin.setRawMode(true).on("keypress", (text: string | undefined, key: Key) => {
      if (key.ctrl && key.name === "c") quit(new Interrupted("SIGINT"));
      else if (key.name === "q" || key.name === "escape") quit();
      else press(text ?? "", key.name ?? "");
    });
    process.stdout.on("resize", draw);
    draw();
  });
}
