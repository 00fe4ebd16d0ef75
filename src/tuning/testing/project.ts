import { project, until } from "../../tournament/testing/project.ts";
import { TuneReader } from "../report.ts";

/** One turn: the nearer a seat's number is to 70, the likelier it is to win. A number may make the game misbehave. */
const TARGET: string = `
import { existsSync } from "node:fs";
import { defineGame, z } from "sky-arena/game";

export default defineGame({
  name: "target",
  players: { min: 1, max: 4 },
  options: z.object({ broken: z.string().default(""), throwAbove: z.number().default(1000) }),
  move: z.number(),
  initialize: () => ({ private: null, public: null, players: [] }),
  start: (state, { players }) => ({
    status: "await_turn", state, scores: new Array(players).fill(0), next: [...new Array(players).keys()],
  }),
  turn(state, moves, { random, options }) {
    if (existsSync(options.broken)) process.kill(process.pid, "SIGKILL");
    if (moves.some((move) => move > options.throwAbove)) throw new Error("off the board");
    const scores = moves.map((move) => 20 * random.next() - Math.abs((move ?? 1000) - 70));
    return { status: "complete", state: { ...state, public: moves }, scores };
  },
});
`;

export const AIM = { aim: { start: 30, min: 0, max: 100, integer: true } };
export const ARCHER = { name: "archer", path: "./say.sh", args: ["{aim}"] };

/** A project whose `t.yaml` tunes the aim of a bot, with these keys in `tune:` and in the file itself. */
export function tuneProject(tune: object, keys: object = {}, files: Record<string, string> = {}) {
  const file = { game: "./target.js", options: {}, bots: [ARCHER], tune: { params: AIM, ...tune }, ...keys };
  const made = project(file, { "target.js": TARGET, ...files });
  const read = () => new TuneReader(made.folder() as string).summary();
  return { ...made, read, reach: (count: number) => until(() => made.folder() && read().matches >= count) };
}
