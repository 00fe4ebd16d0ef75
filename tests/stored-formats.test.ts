// These files were written by released versions. They are never made again: a later Sky must go on reading them.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { openReplay, readLog, serveView, verifyReplay } from "../src/index.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";
import { readFrames } from "../src/testing/match.ts";

const MATCHES = packagePath("tests/fixtures/format-1/matches");
const GAMES = ["rock-paper-scissors", "connect-four", "snake", "lighthouses", "bomberland", "zappy", "mini-rts"];

test.each(GAMES)("a %s match of format 1 verifies, agrees with its summary and is drawn", async (game) => {
  const folder = join(MATCHES, game);
  const summary = JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
  expect((await openReplay(folder)).header).toMatchObject({
    game,
    seed: 7,
    bots: summary.bots.map(({ name }) => name),
  });
  expect(await verifyReplay(folder)).toEqual({ turns: summary.turns, complete: true, difference: null });
  expect((await readFrames(folder)).at(-1).ranks).toEqual(summary.bots.map(({ rank }) => rank));
  const { stdout } = await sky(["replay", folder, "--turn", "3"]);
  expect(stdout).toContain(`${game}, turn 3`);
  expect(stdout).not.toMatch(/could not draw|cannot be drawn/);
});

test("faults, statuses, logs and the summary of format 1 are whole", async () => {
  const folder = temporaryFolder();
  cpSync(join(MATCHES, "rock-paper-scissors"), join(folder, "old"), { recursive: true });
  const frames = await readFrames(join(folder, "old"));
  expect(frames.flatMap(({ faults = [] }) => faults.map(({ kind }) => kind))).toEqual(["invalid-move", "no-move"]);
  expect(frames[6].statuses).toEqual([{ seat: 1, status: "disqualified", reason: "crashed" }]);
  const lines = [];
  for await (const line of readLog(join(folder, "old"), "clumsy")) lines.push(line);
  expect(lines).toContainEqual({ turn: 6, channel: "stderr", text: "I give up" });
  const server = await serveView({ folder, port: 0 });
  onTestFinished(() => server.close());
  expect(await (await fetch(`${server.url}/api/matches/old`)).text()).toContain("It exited with code 1.");
});
