import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/base/package.ts";
import { PASSER } from "../../src/host/testing/passer.ts";
import { sky, temporaryFolder } from "../../src/testing/index.ts";
import { play } from "../../src/testing/match.ts";
import { ask, hostZappy } from "./testing/hosted.ts";

const DRUID = packagePath("bots/zappy/druid");

function startDruid(port: number, team: string) {
  const druid = execa("python3", ["-B", join(DRUID, "main.py"), "-p", String(port), "-n", team], { reject: false });
  onTestFinished(() => void druid.kill("SIGKILL"));
  return druid;
}

test("druid takes six players to level 8 on 10×10 on at least 9 of 10 seeds", async () => {
  const scores = [];
  for (let seed = 1; seed <= 10; seed++) {
    const { summary } = await play({ game: "zappy", bots: ["druid"], seed }, { folder: null });
    scores.push(summary.bots[0].score);
  }
  expect(scores.filter((score) => score === 48).length).toBeGreaterThanOrEqual(9);
});

test("from one slot it forks up to six and beats random, with no fault on either side", async () => {
  const { summary, folder } = await play({ game: "zappy", bots: ["random", "druid"], options: { clients: 1 } });
  expect(summary.bots).toMatchObject([
    { rank: 2, status: "finished", penalty: 0 },
    { rank: 1, status: "finished", penalty: 0, score: 48 },
  ]);
  expect(await sky(["replay", folder, "--verify"])).toMatchObject({ exitCode: 0 });
});

test.each([
  [1, 2],
  [2, 8],
  [4, 24],
])("held to %i players, it rises as far as they can, to a score of %i", async (max_players, score) => {
  const options = { max_players, max_units: 12_000 };
  const { summary } = await play({ game: "zappy", bots: ["druid"], options }, { folder: null });
  expect(summary.bots[0].score).toBe(score);
});

test("alone against a server it connects its own team, gets over a death and a split, and wins", async () => {
  const host = await hostZappy("-c 1 -f 2000");
  // Hunger stays off, since on a stalled machine any client would starve.
  const admin = await host.admin();
  await ask(admin, "/no_refill false");
  const gui = await host.gui();
  const druid = startDruid(host.port, "blue");
  await gui.until(/^pic \d \d 4/m);
  await ask(admin, "/kill 1\n/tp 2 0 0", 2);
  await gui.until("seg blue\n");
  expect(await druid).toMatchObject({ exitCode: 0, stderr: "" });
  expect(await startDruid(host.port, "green")).toMatchObject({
    exitCode: 84,
    stderr: expect.stringContaining("green"),
  });
});

test("over tcp it wins a sandboxed tournament against a bot on the sky protocol", async () => {
  const file = {
    game: "zappy",
    bots: [{ name: "druid", path: DRUID, protocol: "tcp" }, "./passer.py"],
    // Without hunger, so that no stall can starve it.
    options: { frequency: 2000, no_food: true, max_units: 10_000_000 },
    timeouts: { init: 60 },
    tournament: { games: 2 },
  };
  const cwd = temporaryFolder({ "match.yaml": JSON.stringify(file), "passer.py": PASSER });
  const { stdout } = await sky(["run", "match.yaml", "--json", "--jobs", "2"], { cwd });
  expect(JSON.parse(stdout).standings[0]).toMatchObject({ name: "druid", wins: 2, disqualified: 0 });
});
