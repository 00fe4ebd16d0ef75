import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { sky, temporaryFolder } from "../../testing/index.ts";
import { openTournament } from "../report.ts";
import type { TournamentSummary } from "../report-types.ts";

/** One turn: each seat scores its move and a die. Some words as moves make the game itself misbehave. */
export const DICE: string = `
import { existsSync, writeFileSync } from "node:fs";
import { defineGame } from "sky-arena/game";
import { z } from "zod";

function misbehave(move, marks) {
  if (move === "throw") throw new Error("loaded dice");
  if (move === "exit") process.exit(0);
  if (move === "exit-later") setTimeout(process.exit, 0);
  if (move === "die-while-broken" && existsSync(marks + "/broken")) process.kill(process.pid, "SIGKILL");
  if (move === "die-once" && existsSync(marks + "/died")) return;
  if (move === "die-once") writeFileSync(marks + "/died", "");
  if (move === "die-once" || move === "die") process.kill(process.pid, "SIGKILL");
  if (move !== "hang") return;
  writeFileSync(marks + "/hung", String(process.pid));
  for (const end = Date.now() + 100_000; Date.now() < end; );
}

export default defineGame({
  name: "dice",
  players: { min: 2, max: 4 },
  options: z.object({ marks: z.string().default(""), sides: z.number().default(6) }),
  move: z.union([z.number(), z.enum(["throw", "die", "die-once", "die-while-broken", "hang", "exit", "exit-later"])]),
  initialize: () => ({ private: null, public: null, players: [] }),
  start: (state, { players }) => ({
    status: "await_turn", state, scores: new Array(players).fill(0), next: [...new Array(players).keys()],
  }),
  turn(state, moves, { random, options }) {
    for (const move of moves) misbehave(move, options.marks);
    const scores = moves.map((move) => (Number(move) || 0) + random.int(options.sides));
    return { status: "complete", state: { ...state, public: scores }, scores };
  },
});
`;

/** Plays its first argument, after sleeping for its second. */
export const SAYER: string = `while read -r line; do
  case $line in
    *init_bot*) echo OK ;;
    *get_move*) [ -z "$2" ] || sleep "$2"; echo "{\\"turn\\":1,\\"move\\":$1}" ;;
  esac
done
`;

export const sayer = (name: string, move: number | string, seconds?: number) => ({
  name,
  path: "./say.sh",
  args: [JSON.stringify(move), ...(seconds ? [String(seconds)] : [])],
});

export const FOUR_BOTS = [sayer("d", 0), sayer("c", 1), sayer("b", 2), sayer("a", 3)];

export const until = <Value>(check: () => Value | Promise<Value>) =>
  vi.waitUntil(check, { timeout: 100_000, interval: 20 });

export function isAlive(pid: number) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

export async function allMatches(folder: string) {
  const reader = await openTournament(folder);
  const { matches } = reader.matches({ limit: 1000 });
  reader.close();
  return matches;
}

/** All of a tournament's results that the seed decides. */
export async function resultsOf(summary: TournamentSummary) {
  const matches = (await allMatches(summary.folder)).map((match) => ({ ...match, folder: match.folder !== null }));
  return { matches, standings: summary.standings, sprt: summary.sprt };
}

/** Each match that counts has one whole folder, and there is no other. */
export async function expectRecordsToAgree(folder: string) {
  const matches = await allMatches(folder);
  const found = readdirSync(join(folder, "matches")).map((name) => join(folder, "matches", name));
  expect(found.sort()).toEqual(matches.map((match) => match.folder));
  for (const match of matches) {
    const summary = JSON.parse(readFileSync(join(match.folder, "summary.json"), "utf8"));
    const bots = match.bots.map(({ name, rank, score }) => ({ name, rank, score }));
    expect(summary).toMatchObject({ seed: match.seed, folder: match.folder, bots });
    expect(readdirSync(match.folder).length).toBe(2 + bots.length);
  }
}

/** A project whose `t.yaml` has these keys, and by default plays dice among `FOUR_BOTS`. */
export function project(keys: Record<string, unknown>, files: Record<string, string> = {}) {
  const marks = temporaryFolder();
  const options = keys.game ? keys.options : { marks, ...(keys.options as object) };
  const file = { game: "./dice.js", bots: FOUR_BOTS, seed: 7, timeouts: { init: 60, move: 60 }, ...keys, options };
  const cwd = temporaryFolder({ "t.yaml": JSON.stringify(file, null, 1), "dice.js": DICE, "say.sh": SAYER, ...files });
  const start = (...args: string[]) => sky(args, { cwd });
  function folder() {
    const logs = join(cwd, "logs");
    const name = existsSync(logs)
      ? readdirSync(logs)
          .filter((entry) => !entry.startsWith("."))
          .sort()
          .at(-1)
      : undefined;
    return name && join(logs, name);
  }
  return {
    cwd,
    marks,
    start,
    /** Of the newest run. */
    folder,
    /** Waits until the newest run has this many matches that count. */
    reach: (count: number) =>
      until(async () => {
        const found = folder();
        return found && (await allMatches(found)).length >= count;
      }),
    async json(...args: string[]): Promise<TournamentSummary> {
      const { stdout, stderr, exitCode } = await start(...args, "--json");
      expect(exitCode, String(stderr)).toBe(0);
      return JSON.parse(String(stdout));
    },
  };
}
