// Each fixture was written by the first arena of its format. None is made again: every later arena must open them.
import { cpSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { clientOf, hand, openArena, PASSWORD, QUICK_GAME } from "../src/arena/testing/arena.ts";
import { packagePath } from "../src/base/package.ts";
import { temporaryFolder } from "../src/testing/index.ts";

function copyOfFixture(format = 1) {
  const folder = temporaryFolder({ "arena.yaml": JSON.stringify({ games: [QUICK_GAME], ladder: { pace: 0 } }) });
  cpSync(packagePath(`tests/fixtures/format-${format}/arena`), join(folder, "data"), { recursive: true });
  return { config: join(folder, "arena.yaml"), data: join(folder, "data") };
}

test("a database of format 1 opens with its accounts, versions, matches and ratings, and plays on", async () => {
  const { url, adminLink } = await openArena(copyOfFixture());
  expect(adminLink).toBeUndefined();
  const admin = clientOf(url, (await clientOf(url).post("/api/login", { name: "admin", password: PASSWORD })).token);
  expect(await admin.get("/api/admin/users")).toMatchObject([
    { name: "admin", admin: true, bots: 0 },
    { name: "foxes", admin: false, slots: 3, bots: 1 },
    { name: "owls", admin: false, slots: 7, bots: 1 },
  ]);
  expect(await admin.get("/api/arena")).toMatchObject({
    switches: { registration: true, paused: true, frozen: true },
    games: [{ bots: 2, matches: 2, sessions: false }],
    finals: [{ id: "final-1", state: "complete", winners: ["yip"] }],
  });
  const board = `/api/games/${QUICK_GAME.game}/leaderboard`;
  const [yip, hoot] = await admin.get(board);
  expect(yip).toMatchObject({ name: "yip", owner: "foxes", version: 2, wins: 2, rating: { mu: 29.7712376302113 } });
  expect(yip.history.flat()).toEqual([0, 0, 1, 3.44, 2, 5.57]);
  expect(hoot).toMatchObject({ name: "hoot", color: "#123456", version: 1, rating: { sigma: 7.832173259636052 } });
  expect((await admin.get(`/api/bots/${hoot.id}`)).private.versions).toMatchObject([
    { number: 2, status: "runtime-error", report: expect.stringContaining("oops") },
    { number: 1, status: "ok", language: "shell" },
  ]);
  expect((await admin.get(`/api/bots/${yip.id}/versions/2`)).files).toMatchObject([
    { path: "bot.yaml", text: "run: bash play.sh\n" },
    { path: "play.sh", text: hand("paper") },
  ]);
  const [, first] = await admin.get("/api/matches");
  expect(first).toMatchObject({ id: "1", turns: 3 });
  expect(first.seats.find(({ bot }) => bot === yip.id)).toMatchObject({
    rank: 1,
    score: 3,
    change: expect.closeTo(3.44),
  });
  // The fixture is the database alone.
  expect(await admin.refusal("GET", "/api/matches/1")).toBe("not_kept");

  await admin.ok("PATCH", "/api/admin/switches", { paused: false });
  const [newest] = await admin.finished(3);
  expect(newest.seats.find(({ rank }) => rank === 1)).toMatchObject({ name: "yip", score: 3 });

  // Names were unique across the site, and still find their bots.
  await admin.ok("PATCH", "/api/admin/switches", { frozen: false });
  const owls = clientOf(url, (await admin.post("/api/login", { name: "owls", password: PASSWORD })).token);
  expect(await owls.submit("HOOT", hand("scissors"))).toMatchObject({ bot: hoot.id, number: 3, status: "ok" });
  expect(await owls.submit("yip", hand("rock"))).toMatchObject({ number: 1, status: "ok" });
  expect(await owls.get("/api/finals/final-1")).toMatchObject({ winners: ["yip"], missing: [], format: null });
});

test("a bot that format 1 retired with no fallback returns with its last good version", async () => {
  const options = copyOfFixture();
  const database = new Database(join(options.data, "arena.db"));
  database.exec("UPDATE bots SET active = 2 WHERE name = 'hoot'");
  database.close();
  const { url } = await openArena(options);
  const owls = clientOf(url, (await clientOf(url).post("/api/login", { name: "owls", password: PASSWORD })).token);
  expect((await owls.get("/api/users/owls")).bots).toMatchObject([{ status: "ok", version: 1 }]);
  expect((await owls.get("/api/arena")).messages[0].text).toContain("Version 1 plays instead");
});

test("a database of format 2 opens with its terms, messages, entries and a final that is not revealed", async () => {
  const { url } = await openArena(copyOfFixture(2));
  const signIn = async (name: string) =>
    clientOf(url, (await clientOf(url).post("/api/login", { name, password: PASSWORD })).token);
  const [admin, owls] = [await signIn("admin"), await signIn("owls")];
  expect(await admin.get("/api/admin/terms")).toMatchObject({
    "join-code": "moon",
    disk: 2 ** 30,
    deadline: "2999-01-01T00:00:00.000Z",
  });
  expect(await owls.get("/api/arena")).toMatchObject({
    announcements: [{ text: "Pizza" }],
    games: [{ frozen: true }],
    finals: [{ state: "running", revealed: 0, winners: [] }],
  });
  expect((await owls.get("/api/finals/final-1")).missing).toEqual([{ team: "voles", why: "Submitted no bot" }]);
  const [bot] = (await owls.get("/api/users/owls")).bots;
  expect(bot).toMatchObject({ label: "bot (owls)", entry: true, version: 2, rating: { sigma: 25 / 3 } });
  await admin.ok("PATCH", `/api/bots/${bot.id}`, { version: 1 });
  expect((await owls.get(`/api/bots/${bot.id}`)).rating.sigma).toBeLessThan(8);
  expect((await admin.post("/api/admin/finals/preview", {})).seconds).toBeGreaterThan(0);
  await admin.ok("PATCH", "/api/admin/finals/final-1", { revealed: null });
  expect((await owls.get("/api/arena")).finals[0].winners).toEqual(["bot (foxes)"]);
});

test("a database of a newer Sky is refused", async () => {
  const options = copyOfFixture();
  const database = new Database(join(options.data, "arena.db"));
  database.exec("PRAGMA user_version = 999");
  database.close();
  await expect(openArena(options)).rejects.toThrow("was written by a newer version of Sky");
});
