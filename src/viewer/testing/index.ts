import { expect, onTestFinished } from "vitest";
import { unpackPage } from "../pictures/scene-change.ts";
import { serveView } from "../serve-view.ts";

/** `sky view` in this process, until the test ends. Returns its URL. */
export async function view(folder: string, options: { game?: string; port?: number } = {}) {
  const server = await serveView({ folder, port: 0, ...options });
  onTestFinished(() => server.close());
  return server.url;
}

export const getJson = async (url: string) => (await fetch(url)).json();

export const getPictures = async (url: string) => unpackPage(await getJson(url));

/** Its limit catches a hang, and must never measure a busy machine. */
export const eventually = <Value>(read: () => Value | Promise<Value>) => expect.poll(read, { timeout: 60_000 });

export const upTo = (last: number) => [...Array(last + 1).keys()];

/** A game of a user's own, in which each seat has a secret. Loading it leaves a file, if `canary` names one. */
export function secretGame({ draws = true, canary = "", step = 1 } = {}) {
  return `
import { writeFileSync } from "node:fs";
import { defineGame, z } from "sky-arena/game";
if (${JSON.stringify(canary)}) writeFileSync(${JSON.stringify(canary)}, "loaded");
export default defineGame({
  name: "secrets",
  players: { min: 2, max: 2 },
  options: z.object({}),
  move: z.unknown(),
  initialize: () => ({ private: null, public: { count: 0 }, players: [{ secret: "first-secret" }, { secret: "second-secret" }] }),
  start: (state) => ({ status: "await_turn", state, scores: [0, 0], next: [0, 1] }),
  turn(state, moves, { turn }) {
    state.public.count += ${step};
    return { status: turn < 6 ? "await_turn" : "complete", state, scores: [turn, 0], next: [0, 1] };
  },
  ${draws ? 'draw: ({ count }) => ({ width: 7, height: 1, shapes: [{ kind: "square", x: count, y: 0, color: 0, title: "<b>piece</b>" }], notes: [{ text: "count " + count }] }),' : ""}
});`;
}

/** A bot that logs `word` on every turn, and answers with what `move`, a piece of JavaScript, gives. */
export function talkingBot(word: string, move = '"rock"') {
  return `
require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { call, turn } = JSON.parse(line);
  if (call === "init_bot") console.log("OK");
  if (call !== "get_move") return;
  require("node:fs").writeSync(2, ${JSON.stringify(word)} + " " + turn + "\\n");
  console.log(JSON.stringify({ turn, move: ${move} }));
});`;
}
