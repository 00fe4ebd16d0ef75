import { expect, test } from "vitest";
import { allMatches, project, sayer } from "../src/tournament/testing/project.ts";

const tournament = { seats: 4, sprt: { elo1: 150 } };
const broken = (name: string) => ({ name, path: "./broken.sh" });

test("a sequential test of four seats compares the first two bots, and fills the table with copies", async () => {
  const { json, start } = project({
    bots: [sayer("new", 4), sayer("old", 0), sayer("x", 2), sayer("y", 2)],
    tournament,
  });
  const { sprt, head_to_head, folder, standings } = await json("run", "t.yaml");
  expect([sprt.verdict, head_to_head.bots, head_to_head.losses]).toEqual(["H1", ["new", "old"], 0]);
  expect(standings.map(({ name }) => name).sort()).toEqual(["new", "old", "x", "x#2", "y"]);
  const [first, second] = (await allMatches(folder)).map(({ seed, bots }) => [seed, ...bots.map(({ name }) => name)]);
  expect(second).toEqual(first.with(1, "old"));
  expect((await start("standings")).stdout).toContain("H1 accepted: new is stronger than old");
  const { length } = await allMatches(folder);
  const { stderr, exitCode } = await start("resume", folder, "--games", "100000");
  expect([exitCode, stderr]).toEqual([
    0,
    expect.stringContaining(`verdict after ${length} matches, so --games adds no`),
  ]);
  expect(await allMatches(folder)).toHaveLength(length);
});

test("two bots that never start get no verdict, although the others play", async () => {
  const { start } = project(
    { bots: [broken("new"), broken("old"), sayer("x", 2)], tournament },
    { "broken.sh": "exit 3" },
  );
  const { stderr, exitCode } = await start("run", "t.yaml");
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/nothing to test.\nnew: crashed.*\nold: crashed/)]);
});

test("a verdict that rests on one bot's crashes says so", async () => {
  const { json } = project(
    { bots: [sayer("new", 2), broken("old"), sayer("x", 2)], tournament },
    { "broken.sh": "exit 3" },
  );
  expect((await json("run", "t.yaml")).warnings[0]).toMatch(/^The verdict depends on crashes.* of old/);
});
