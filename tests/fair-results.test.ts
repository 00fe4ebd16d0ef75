import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { project, sayer } from "../src/tournament/testing/project.ts";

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

test("hidden chance makes another fingerprint, in the state or in the result alone", async () => {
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
