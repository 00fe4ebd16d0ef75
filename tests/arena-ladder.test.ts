import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as api from "../src/arena/api.ts";
import { arenaProject, hand, openArena, pause, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { until } from "../src/tournament/testing/project.ts";

const BOARD = "/api/games/rock-paper-scissors/leaderboard";
const file = (path: string, text: string) => ({ path, content: Buffer.from(text).toString("base64") });

test("the owner sees the compiler's or the bot's error, and the last good version plays on", async () => {
  const { owls, stranger, data } = await startArena();
  const { bot, status } = await owls.submit("hoot", hand("rock"));
  expect(status).toBe("ok");
  const unbuilt = await owls.submit("HOOT", "int main() { return oops; }", { language: "C" });
  expect(unbuilt).toMatchObject({
    bot,
    number: 2,
    status: "compile-error",
    report: expect.stringMatching(/error.*oops/),
  });
  const crashed = await owls.submit("hoot", "print('OK', flush=True)\n1 / 0", { language: "Python" });
  expect(crashed).toMatchObject({
    number: 3,
    status: "runtime-error",
    report: expect.stringContaining("ZeroDivisionError"),
  });
  expect(crashed.report).not.toContain(data);
  expect((await owls.submit("hoot", hand("lizard"))).report).toContain("lizard");
  expect(await stranger.get(`/api/bots/${bot}`)).toMatchObject({ status: "ok", version: 1, private: null });

  const files = [file("bot.yaml", "run: bash src/play.sh"), file("src/play.sh", hand("paper"))];
  expect(await owls.submit("hoot", undefined, { files })).toMatchObject({
    number: 5,
    status: "ok",
    language: "folder",
  });
  const misspelt = await owls.submit("hoot", undefined, { files: [file("bot.yaml", "sandbox: false")] });
  expect(misspelt).toMatchObject({ status: "compile-error", report: expect.stringMatching(/^bot\.yaml:1: sandbox/) });
  expect((await owls.get(`/api/bots/${bot}`)).version).toBe(5);
  expect(await owls.refusal("PATCH", `/api/bots/${bot}`, { version: 2 })).toBe("version_not_ok");
  await owls.ok("PATCH", `/api/bots/${bot}`, { version: 1 });
  expect(api.botDetails.parse(await owls.get(`/api/bots/${bot}`))).toMatchObject({ version: 1, language: "shell" });
  expect((await owls.get(`/api/bots/${bot}/versions/1`)).files).toMatchObject([{ text: hand("rock") }]);
});

test("a protocol's skeleton can be downloaded and submitted as it is", async () => {
  const { owls, stranger } = await startArena({ games: [{ game: "snake", "house-bots": [] }], languages: ["python"] });
  const { downloads } = api.gameDetails.parse(await stranger.get("/api/games/snake"));
  expect(new Set(downloads.map(({ language }) => language))).toEqual(new Set(["Python"]));
  const typed = downloads.filter(({ protocol }) => protocol === "typed");
  expect(typed.map(({ name }) => name)).toContain("game_types.py");
  const source = await stranger.get(typed.find(({ skeleton }) => skeleton).url);
  expect(await owls.submit("hoot", source, { language: "py", protocol: "typed" })).toMatchObject({ status: "ok" });
  expect(await owls.submit("hoot", source, { language: "py" })).toMatchObject({ status: "runtime-error" });
});

test("a bot can read nothing of the arena's data but itself", async () => {
  const { owls, foxes, data, config } = await startArena();
  await foxes.submit("yip", hand("paper"));
  const wanted = [join(data, "versions/1/bot.sh"), join(data, "arena.db"), config];
  expect(wanted.every(existsSync)).toBe(true);
  const probe = `for f in ${wanted.join(" ")} "$0"; do read -r -n1 < "$f" && echo readable || echo closed; done 2>/dev/null`;
  const { bot } = await owls.submit("hoot", hand("rock", `echo $( ${probe} ) >&2`));
  await owls.finished(1);
  expect((await owls.get(`/api/bots/${bot}`)).private.last.stderr).toBe("closed closed closed readable\n");
});

test("submissions need a name, a free slot, a known protocol and no freeze", async () => {
  const { owls, foxes, admin, stranger } = await startArena({ quotas: { slots: 1 } });
  const refusal = (client: typeof owls, more: object) =>
    client.refusal("POST", "/api/bots", { name: "new", language: "shell", source: hand("rock"), ...more });
  const { bot, status } = await owls.submit("hoot", "exit 1");
  expect(status).toBe("runtime-error");
  expect((await stranger.get("/api/users/owls")).bots).toEqual([]);
  expect(api.profile.parse(await owls.get("/api/users/owls")).bots).toMatchObject([{ status: "runtime-error" }]);
  expect(await refusal(owls, {})).toBe("no_free_slot");
  expect(await refusal(foxes, { name: " " })).toBe("invalid_name");
  expect(await refusal(foxes, { protocol: "morse" })).toBe("bad_request");
  expect(await refusal(foxes, { game: "quidditch" })).toBe("game_not_found");
  await admin.ok("PATCH", "/api/admin/switches", { frozen: true });
  expect(await refusal(foxes, {})).toBe("frozen");
  expect(await owls.refusal("DELETE", `/api/bots/${bot}`)).toBe("frozen");
  await admin.ok("PATCH", "/api/admin/switches", { frozen: false });
  await owls.ok("DELETE", `/api/bots/${bot}`);
  expect(await refusal(owls, {})).toBeUndefined();
});

test("the ladder pairs bots by itself, and keeps both kinds of rating", async () => {
  const arena = await startArena({ ladder: { pace: 0, interval: "50ms", replays: 2 } });
  const { owls, foxes, admin, stranger, data } = arena;
  await owls.submit("hoot", hand("rock"));
  const { bot } = await foxes.submit("yip", hand("paper"));
  await stranger.finished(4);
  await pause(admin);
  const matches = api.matchEntry.array().parse(await stranger.get("/api/matches?limit=100"));
  const [winner, loser] = api.leaderboard.parse(await stranger.get(BOARD));
  expect(winner).toMatchObject({ name: "yip", owner: "foxes", rank: 1, matches: matches.length, wins: matches.length });
  expect(loser).toMatchObject({ name: "hoot", rank: 2, wins: 0 });
  expect(winner.rating.value).toBeCloseTo(winner.rating.mu - 3 * winner.rating.sigma);
  expect(winner.history.at(-1)).toEqual([matches.length, expect.closeTo(winner.rating.value, 1)]);
  const changes = matches.map(({ seats }) => seats.find((seat) => seat.bot === bot).change);
  expect(changes.reduce((sum, change) => sum + change)).toBeCloseTo(winner.rating.value);
  expect(api.overview.parse(await stranger.get("/api/arena")).games[0].matches).toBe(matches.length);

  expect(matches.filter(({ watchable }) => watchable)).toEqual(matches.slice(0, 2));
  expect(readdirSync(join(data, "matches"))).toHaveLength(2);
  expect(await stranger.refusal("GET", "/api/matches/1")).toBe("not_kept");

  await foxes.submit("yip", hand("scissors"));
  expect((await stranger.get(`/api/bots/${bot}`)).rating).toMatchObject({ mu: winner.rating.mu, sigma: 25 / 3 });
  await arena.close();

  const { config } = await arenaProject({ rating: "elo" });
  const again = arena.clients((await openArena({ config, data })).url);
  expect((await again.stranger.get(BOARD))[0].history.slice(0, 2)).toEqual([
    [0, 1000],
    [1, 1010],
  ]);
  await again.admin.ok("PATCH", `/api/admin/bots/${bot}`, { disabled: true });
  await again.admin.ok("DELETE", "/api/admin/ratings");
  expect(await again.stranger.get(BOARD)).toMatchObject([
    { name: "hoot", rating: { value: 1000 }, history: [[0, 1000]] },
  ]);

  mkdirSync(join(data, "matches/99999"));
  expect(await again.admin.ok("DELETE", "/api/admin/unused-files")).toEqual({ removed: 1 });
  await again.admin.ok("DELETE", "/api/admin/everything");
  expect(await again.admin.get("/api/arena")).toMatchObject({ teams: 0, games: [{ bots: 0, matches: 0 }] });
  expect(readdirSync(join(data, "matches"))).toEqual([]);
});

test("a bot that keeps crashing is rated for it, and then leaves the ladder", async () => {
  const { owls, foxes, stranger } = await startArena({
    games: [{ ...QUICK_GAME, options: { rounds: 60 } }],
    ladder: { pace: 0, interval: "50ms", "retire-after": 2 },
  });
  await foxes.submit("yip", hand("scissors"));
  const brittle = hand("rock").replace("case $line in", `case $line in\n*'"turn":55,'*) echo worn out >&2; exit 3 ;;`);
  const { bot, status } = await owls.submit("hoot", brittle);
  expect(status).toBe("ok");
  await until(async () => (await stranger.get(`/api/bots/${bot}`)).status === "runtime-error");
  expect(await stranger.get(BOARD)).toMatchObject([{ name: "yip", matches: 2, wins: 2 }]);
  expect((await owls.get(`/api/bots/${bot}`)).private).toMatchObject({
    versions: [{ report: expect.stringContaining("2 disqualifications in a row") }],
    last: { error: expect.stringMatching(/^crashed: .*3/), stderr: "worn out\n" },
  });
});

test("a final takes each team's best bot, freezes submissions and names its winner", async () => {
  const { owls, foxes, admin, stranger } = await startArena();
  await admin.ok("PATCH", "/api/admin/switches", { paused: true });
  await owls.submit("hoot", hand("rock"));
  await owls.submit("second", hand("scissors"));
  await foxes.submit("yip", hand("paper"));
  const { id } = await admin.post("/api/admin/finals", { games: 2, format: "knockout" });
  await until(async () => (await stranger.get("/api/arena")).finals[0].state === "complete");
  expect(await stranger.get("/api/arena")).toMatchObject({
    switches: { frozen: true },
    finals: [{ id, winners: ["yip"] }],
  });
  expect(await stranger.get(`/api/tournaments/${id}`)).toMatchObject({
    seed: expect.stringMatching(/^[\da-f]{32}$/),
    standings: [{ name: "yip" }, { name: "hoot" }],
  });
  const { matches } = await stranger.get(`/api/tournaments/${id}/matches`);
  expect(await owls.get(`/api/matches/${matches[0].id}`)).toMatchObject({ tournament: id, download: true });
});

test("a game that fails costs no bot its rating, and the organiser is told", async () => {
  const game = `import { defineGame, z } from "sky-arena/game";
    const step = (state) => ({ status: "await_turn", state, scores: [0, 0], next: [0, 1] });
    export default defineGame({
      name: "brittle", players: { min: 2, max: 2 }, options: z.object({}), move: z.string(),
      initialize: () => ({ private: null, public: {}, players: [] }), start: step,
      turn(state, moves, { turn }) { if (turn === 50) throw new Error("out of cards"); return step(state); },
    });`;
  const { owls, foxes, admin, notices } = await startArena(
    { games: [{ game: "brittle", "house-bots": [] }] },
    { "games/brittle.ts": game, "games/brittle.md": "Say anything." },
  );
  expect(api.gameDetails.parse(await owls.get("/api/games/brittle"))).toMatchObject({
    rules: "Say anything.",
    preview: null,
  });
  await owls.submit("hoot", hand("rock"));
  await foxes.submit("yip", hand("paper"));
  await until(() => notices.length > 0);
  expect((await admin.get("/api/admin/health")).notices.at(-1).text).toMatch(/does not count.*out of cards/);
  expect(await owls.get("/api/matches?live=false")).toEqual([]);
  expect(await owls.get("/api/games/brittle/leaderboard")).toMatchObject([{ matches: 0 }, { matches: 0 }]);
});
