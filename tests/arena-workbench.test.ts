import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hand, PASSWORD, pause, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { runEntry } from "../src/arena/workbench/run-api.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";
import { zipOf } from "../src/testing/zip.ts";

const WITH_HOUSE = [
  { games: [{ ...QUICK_GAME, "house-bots": ["./house.sh"] }] },
  { "house.sh": hand("scissors") },
] as const;
const draft = (source: string, against: string | number, more = {}) => ({
  language: "shell",
  source,
  against,
  ...more,
});
const zipped = (files: Parameters<typeof zipOf>[0]) => ({
  files: [{ path: "Bot.ZIP", content: zipOf(files).toString("base64") }],
});

test("a draft plays the house, its own versions and other teams, unrated and in private", async () => {
  const { owls, foxes, admin, stranger, data } = await startArena(...WITH_HOUSE);
  await pause(admin);
  const played = await stranger.get("/api/matches");
  await foxes.submit("bot", hand("paper", "echo foxes-secret >&2"));
  await foxes.submit("bot", hand("paper", "echo foxes-secret >&2; : again"));
  await owls.submit("bot", hand("rock"));
  await owls.submit("bot", hand("paper"));
  const ranks = async (against: string) =>
    (await owls.run(draft(hand("rock"), against))).result.seats.map(({ name, rank }) => `${rank} ${name}`);
  expect(await ranks("HOUSE")).toEqual(["1 draft", "2 house"]);
  expect(await ranks("bot")).toEqual(["2 draft", "1 bot v2"]);
  expect(await ranks("bot@1")).toEqual(["1 draft", "1 bot v1"]);

  const peek = `cat ${data}/versions/2/bot.sh ${data}/arena.db >&2; echo mine >&2`;
  const run = runEntry.parse(await owls.run(draft(hand("scissors", peek), "foxes/bot", { seed: 7, seat: 1 })));
  expect(run).toMatchObject({
    status: "done",
    stderr: expect.stringMatching(/mine\n$/),
    result: { seats: [{ name: "bot (foxes)", rank: 2 }, {}] },
  });
  const match = `/api/matches/${run.id}`;
  expect(await owls.get(match)).toMatchObject({ seats: [1], setUp: { seed: 7 } });
  expect(
    JSON.stringify([run, await owls.get(`${match}/seats/1/log`), await owls.get(`${match}/seats/1/log.txt`)]),
  ).not.toMatch(/foxes-secret|sky-test-/);
  expect(await owls.refusal("GET", `${match}/seats/0/log`)).toBe("forbidden");
  expect(await foxes.refusal("GET", `${match}/seats/0/log`)).toBe("not_found");
  expect(await stranger.get("/api/matches")).toEqual(played);
  expect(await stranger.get(`/api/games/${QUICK_GAME.game}/leaderboard`)).toMatchObject(Array(3).fill({ matches: 0 }));
  expect(readdirSync(join(data, "runs"))).toHaveLength(3);

  const refusal = (against: string, more = {}) => owls.refusal("POST", "/api/runs", draft("x", against, more));
  expect(await refusal("foxes/bot@1")).toBe("version_not_ok");
  expect(await refusal("nobody")).toBe("bot_not_found");
  expect(await refusal("house", { seat: 2 })).toBe("bad_request");
  await admin.ok("PATCH", "/api/admin/switches", { frozen: true });
  expect(await refusal("foxes/bot")).toBe("frozen");
});

test("a Run says why a draft fails, has a quota and a time limit, and gives way to the team's next", async () => {
  const games = [{ ...WITH_HOUSE[0].games[0], options: { rounds: 1000 }, timeouts: { init: "1min" } }];
  const { owls, foxes } = await startArena({ games, quotas: { runs: 4, "run-time": "1ms" } }, WITH_HOUSE[1]);
  const unbuilt = await owls.run(draft("int main() { return oops; }", "house", { language: "C" }));
  expect(unbuilt).toMatchObject({
    status: "compile-error",
    result: null,
    report: expect.stringMatching(/^bot\.c:.*error.*oops/m),
  });
  const crashed = await owls.run(draft("1 / 0", "house", { language: "Python" }));
  expect(crashed.stderr).toMatch(/File "bot.py", line 1.*ZeroDivisionError/s);
  const slow = await owls.post("/api/runs", draft("sleep 50", "house"));
  expect(await owls.run(draft(hand("rock"), "house"))).toMatchObject({
    report: "A test run is stopped after 1 ms.",
    result: { complete: false },
  });
  expect((await owls.get(`/api/runs/${slow.id}`)).report).toContain("a newer test run");
  expect(await owls.refusal("POST", "/api/runs", draft("x", "house"))).toBe("too_many_requests");
  await foxes.post("/api/runs", draft("x", "house"));
});

test("sky submit --try plays a bot and submits nothing", async () => {
  const { url, owls } = await startArena(...WITH_HOUSE);
  const cwd = temporaryFolder({ "idea.sh": hand("rock", "echo thinking >&2") });
  const env = { XDG_CONFIG_HOME: cwd, SKY_PASSWORD: PASSWORD };
  const { stdout } = await sky(
    ["submit", "idea.sh", "--arena", url, "--user", "owls", "--try", "house", "--seed", "7"],
    { cwd, env },
  );
  expect(stdout).toMatch(
    /^idea won after 3 turns, on seed 7. It was not submitted.\n\n {2}1. idea: 3\n {2}2. house: 0\n\n.*\nthinking\n\nhttp.*run-/,
  );
  expect((await owls.get("/api/users/owls")).bots).toEqual([]);
});

test("a zip is unpacked within the limits of a folder", async () => {
  const { owls } = await startArena({ quotas: { upload: 5000 } });
  const files = {
    "team/bot.yaml": "run: bash src/play.sh",
    "team/src/play.sh": hand("rock"),
    "team/.env": "KEY=1",
    "__MACOSX/team/._bot.yaml": "x",
  };
  expect(await owls.submit("hoot", undefined, zipped(files))).toMatchObject({
    status: "ok",
    files: [{ path: "bot.yaml" }, { path: "src/play.sh" }],
  });
  const why = async (more: object) =>
    (await owls.call("POST", "/api/bots", { name: "hoot", ...more })).json.error.message;
  expect(await why(zipped({ "bot.sh": "#".repeat(1e6) }))).toBe(
    "Bot.ZIP cannot be unpacked: it contains more than 4.9 KB.",
  );
  expect(await why(zipped({ "../bot.sh": "x" }))).toContain("not a plain relative path");
  expect(await why({ files: [{ path: "bot.zip", content: btoa("print(1)") }] })).toContain("not a zip archive");
});

test("two teams may give their bots one name, and teams and bots can be renamed", async () => {
  const { owls, foxes, stranger } = await startArena();
  const name = "👩‍💻 ".concat("界".repeat(48));
  const { bot } = await owls.submit(name, hand("rock"));
  await foxes.submit(name, hand("paper"));
  const [{ seats }] = await stranger.finished(1);
  expect(seats.map((seat) => seat.name).sort()).toEqual([`${name} (foxes)`, `${name} (owls)`]);
  await owls.post("/api/bots", { name: "other", language: "sh", source: "x" });
  expect(await owls.refusal("PATCH", `/api/bots/${bot}`, { name: "Other" })).toBe("name_taken");
  await owls.ok("PATCH", `/api/bots/${bot}`, { name: "hoot" });
  expect(await owls.refusal("PATCH", "/api/users/owls", { name: "FOXES" })).toBe("name_taken");
  await owls.ok("PATCH", "/api/users/owls", { name: "Night Owls" });
  expect(await stranger.get(`/api/bots/${bot}`)).toMatchObject({ name: "hoot", label: "hoot", owner: "Night Owls" });
  expect(await owls.submit("hoot", hand("scissors"))).toMatchObject({ bot, number: 2 });
  await stranger.post("/api/login", { name: "night owls", password: PASSWORD });
});
