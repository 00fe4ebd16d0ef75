import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hand, pause, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { temporaryFolder } from "../src/testing/index.ts";
import { killLauncherUntil } from "../src/tournament/testing/launchers.ts";
import { DICE, SAYER, until } from "../src/tournament/testing/project.ts";

const saying = (move: string | number) => `set -- '${JSON.stringify(move)}'\n${SAYER}`;

test("a person's game whose sandbox is killed starts again, and the bot is not blamed", async () => {
  const { owls, foxes } = await startArena();
  const { bot } = await foxes.submit("rock", hand("rock"));
  const session = `/api/sessions/${(await owls.post("/api/sessions", { game: QUICK_GAME.game, against: [bot], seat: 0 })).id}`;
  const asked = () => until(async () => (await owls.get(session)).players_turn.length > 0);
  await asked();
  await killLauncherUntil(process.pid, async () =>
    JSON.stringify((await owls.get(session)).logs).includes("will start again"),
  );
  for (let round = 0; round < 3; round++) {
    await asked();
    await owls.post(`${session}/turn`, { move: "scissors" });
  }
  await until(async () => (await owls.get(session)).status === "complete");
  expect(await owls.get(session)).toMatchObject({ winners: ["rock"], scores: [0, 3] });
});

test("what the machine loses moves no rating, and keeps a final from naming a winner until it is played", async () => {
  const marks = temporaryFolder({ broken: "" });
  const files = { "dice.js": DICE, "frail.sh": saying("die-while-broken"), "strong.sh": saying(50) };
  const games = [{ game: "./dice.js", options: { marks }, "house-bots": ["./frail.sh", "./strong.sh"] }];
  const { admin, notices } = await startArena({ games }, files);
  await until(() => notices.join().includes("does not count: Given up after 4 tries"));
  await pause(admin);
  expect(await admin.get("/api/games/dice/leaderboard")).toMatchObject([{ matches: 0 }, { matches: 0 }]);
  const { id } = await admin.post("/api/admin/finals", { games: 2, house: true });
  const ended = () =>
    until(async () => (await admin.get("/api/arena")).finals.find(({ state }) => state !== "running"));
  expect(await ended()).toMatchObject({ state: "stopped", winners: [] });
  rmSync(join(marks, "broken"));
  await admin.ok("PATCH", `/api/admin/finals/${id}`, { running: true });
  expect(await ended()).toMatchObject({ state: "complete", winners: ["strong"] });
});

test("a ladder match in which no bot played moves no rating", async () => {
  const games = [{ ...QUICK_GAME, "house-bots": ["./a.sh", "./b.sh"] }];
  const { admin, stranger } = await startArena({ games }, { "a.sh": "exit 1\n", "b.sh": "exit 1\n" });
  await stranger.finished(2);
  await pause(admin);
  const unrated = { wins: 0, rating: { mu: 25, sigma: 25 / 3 } };
  expect(await stranger.get(`/api/games/${QUICK_GAME.game}/leaderboard`)).toMatchObject([unrated, unrated]);
});
