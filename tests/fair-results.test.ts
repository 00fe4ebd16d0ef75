import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { DICE, project, sayer } from "../src/tournament/testing/project.ts";

const DEAD = { "dead.sh": "exit 3\n" };
const dead = (name: string) => ({ name, path: "./dead.sh" });

test("two bots that never start share a rank, and a replay that split them still verifies", async () => {
  const { json, start } = project({ game: "connect-four", bots: [dead("a"), dead("b")] }, DEAD);
  const { bots, folder } = await json("run", "t.yaml");
  expect(bots.map(({ rank }) => rank)).toEqual([1, 1]);
  const path = join(folder, "replay.jsonl.gz");
  const replay = gunzipSync(readFileSync(path)).toString();
  const verified = [];
  for (const ranks of ["1,1", "2,1", "1,2"]) {
    writeFileSync(path, gzipSync(replay.replace('"ranks":[1,1]', `"ranks":[${ranks}]`)));
    verified.push((await start("replay", folder, "--verify")).exitCode);
  }
  expect(verified).toEqual([0, 0, 1]);
});

test.each(["007", "7", "1.50", "1e3", "0x10"])("the seed %s is the same in a file and as a flag", async (seed) => {
  const { json, cwd } = project({ bots: [sayer("a", 0), sayer("b", 0)], options: { sides: 1e9 } });
  const flagged = await json("run", "t.yaml", "--seed", seed);
  const path = join(cwd, "t.yaml");
  writeFileSync(path, readFileSync(path, "utf8").replace('"seed": 7', `"seed": ${seed}`));
  expect(await json("run", "t.yaml")).toMatchObject({ seed: flagged.seed, fingerprint: flagged.fingerprint });
});

test("hidden randomness makes another fingerprint, in the state or in the result alone", async () => {
  const game = (state: string, scores: string) => `import { defineGame, z } from "sky-arena";
export default defineGame({
  name: "cards", players: { min: 2, max: 2 }, options: z.object({}).loose(), move: z.number(),
  initialize: (_, { random }) => ({ private: ${state}, public: {}, players: [] }),
  start: (state) => ({ status: "await_turn", state, scores: [0, 0], next: [0, 1] }),
  turn: (state, _, { random }) => ({ status: "complete", state, scores: ${scores} }),
});`;
  const kinds = [game("random.next()", "[1, 0]"), game("1n", "[random.next(), 0]"), game("1", "[1, 0]")];
  const differ = kinds.map(async (code) => {
    const { json } = project({ bots: [sayer("a", 0), sayer("b", 0)] }, { "dice.js": code });
    const [one, two] = [await json("run", "t.yaml"), await json("run", "t.yaml", "--seed", "2")];
    return one.fingerprint !== two.fingerprint;
  });
  expect(await Promise.all(differ)).toEqual([true, true, false]);
});

test("a test of two bots that never start stops with their errors, and no verdict", async () => {
  const { start, json } = project({ bots: [dead("new"), dead("old")], tournament: { sprt: {} } }, DEAD);
  const { exitCode, stderr } = await start("run", "t.yaml");
  expect({ exitCode, stderr }).toEqual({
    exitCode: 1,
    stderr: expect.stringMatching(/nothing to test.*old: crashed/s),
  });
  expect(await json("standings")).toMatchObject({ sprt: { verdict: null }, standings: [{ draws: 0 }, { draws: 0 }] });
});

test("the text and the JSON show results by seat, and how a drawn pairing was decided", async () => {
  const game = DICE.replace("(move) => (Number(move) || 0) + random.int(options.sides)", "(_, seat) => -seat");
  const keys = { bots: [sayer("a", 0), sayer("b", 0)], tournament: { format: "knockout", games: 2 } };
  const { start, json } = project(keys, { "dice.js": game });
  const { stdout } = await start("run", "t.yaml");
  expect(stdout).toMatch(/^seat 0 +22 +0 +0 +100\.0% +\d+\.\d%$/m);
  expect(stdout).toMatch(/a +11 : 11 +b +a +on seeding, after 10 extra pairs/);
  expect(stdout).toContain("Warning: a v b: the results were even");
  expect(await json("standings")).toMatchObject({
    by_seat: [
      { seat: 0, wins: 22, score: 1 },
      { seat: 1, losses: 22, score: 0 },
    ],
    bracket: [{ decided_by: "seeding", extra_pairs: 10 }],
  });
});
