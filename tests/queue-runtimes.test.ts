import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeEnvironment, SAUCE_BOT, scoresOf, shellBot, testWorkspace } from "../src/bot/build/testing/index.ts";
import { hasCommand } from "../src/testing/index.ts";
import { startRedis } from "../src/tournament/testing/redis.ts";

test.skipIf(!hasCommand("redis-server"))("on a worker, bots have their own environments and no more", async () => {
  const workspace = testWorkspace({
    weights: "3",
    "venv/lib/project/own/bot.yaml": "run: .venv/bin/python main.py",
    "venv/lib/project/own/main.py": SAUCE_BOT,
    "venv/lib/project/named.py": SAUCE_BOT,
    "venv/lib/project/told.sh": shellBot(
      "cat @HERE@/venv/lib/project/match.yaml >&2; move=$(($(cat @HERE@/weights) + MORE)) # python3",
    ),
  });
  makeEnvironment(workspace.at("venv"), 0);
  makeEnvironment(workspace.at("venv/lib/project/own/.venv"), 1);
  const bots = [
    "./own",
    { path: "./named.py", run: [makeEnvironment(workspace.at("other"), 2), "named.py"] },
    { path: "./told.sh", env: { MORE: 4 }, read: [workspace.at("weights")] },
  ];
  const redis = await startRedis();
  await redis.worker(["--jobs", "1"], {
    SKY_CACHE: workspace.at("far"),
    PATH: `${workspace.at("venv/bin")}:/usr/bin:/bin`,
  });
  const keys = { bots, seed: "private seed", tournament: { seats: 3, games: 1 } };
  const { stdout, stderr } = await workspace.run(keys, { project: "venv/lib/project" }, [
    "--json",
    "--queue",
    redis.url,
  ]);
  expect(stdout, stderr).not.toBe("");
  const read = (name: string) => readFileSync(join(JSON.parse(stdout).folder, "matches/000001", name), "utf8");
  expect(scoresOf(JSON.parse(read("summary.json")).bots)).toEqual({ own: 1, named: 2, told: 7 });
  expect(read("told.log")).toMatch(/match\.yaml: (No such file|Permission denied)/);
});
