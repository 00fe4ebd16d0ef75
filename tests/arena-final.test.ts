import { expect, test } from "vitest";
import { finalPreview, finalShow } from "../src/arena/finals/final-api.ts";
import { type Client, clientOf, hand, pause, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { until } from "../src/tournament/testing/project.ts";

const preview = async (admin: Client, body = {}) =>
  finalPreview.parse(await admin.post("/api/admin/finals/preview", body));

async function addTeam(admin: Client, url: string, name: string) {
  return clientOf(url, (await admin.post("/api/login", await admin.post("/api/admin/users", { name }))).token);
}

test("a version that is retired gives way to the last good one, with its rating, and the team is told", async () => {
  const { owls, foxes, admin } = await startArena({
    games: [{ ...QUICK_GAME, options: { rounds: 60 } }],
    ladder: { pace: 0, interval: "50ms", "retire-after": 2 },
  });
  await foxes.submit("yip", hand("scissors"));
  const { bot } = await owls.submit("hoot", hand("rock"));
  await owls.finished(2);
  await pause(admin);
  const before = await owls.get(`/api/bots/${bot}`);
  const secondSeat = hand("rock").replace("case $line in", `case $line in\n*'"bot_id":1'*) exit 3 ;;`);
  expect(await owls.submit("hoot", secondSeat)).toMatchObject({ status: "runtime-error" });
  const brittle = hand("rock").replace("case $line in", `case $line in\n*'"turn":55,'*) no-such-command; exit 3 ;;`);
  expect(await owls.submit("hoot", brittle)).toMatchObject({ number: 3, status: "ok" });
  await admin.ok("PATCH", "/api/admin/switches", { paused: false });
  const [message] = await until(
    async () => (await owls.get("/api/arena")).messages[0] && (await owls.get("/api/arena")).messages,
  );
  await pause(admin);
  expect(message.text).toBe(
    "Version 3 of hoot left the ladder after 2 disqualifications in a row. Version 1 plays instead.",
  );
  const after = await owls.get(`/api/bots/${bot}`);
  expect(after).toMatchObject({ status: "ok", version: 1 });
  expect(after.rating.mu).toBeGreaterThanOrEqual(before.rating.mu);
  expect(after.private.versions[0].report).toMatch(/[\s:]bot\.sh: line \d+: no-such-command/);
  expect((await preview(admin)).entrants[0]).toMatchObject({
    team: "owls",
    version: 1,
    note: "version 3 failed while playing",
  });

  await foxes.ok("DELETE", `/api/messages/${message.id}`);
  expect([(await foxes.get("/api/arena")).messages, (await owls.get("/api/arena")).messages]).toEqual([[], [message]]);
  await owls.ok("DELETE", `/api/messages/${message.id}`);
  expect((await owls.get("/api/arena")).messages).toEqual([]);
});

test("identical code changes nothing, a late version keeps its seed, and a team chooses its entry", async () => {
  const { url, owls, foxes, admin } = await startArena();
  const { bot } = await owls.submit("hoot", hand("paper"));
  await foxes.submit("yip", hand("rock"));
  await owls.finished(6);
  await pause(admin);
  const standing = async () => {
    const { rating, version, rank } = await owls.get(`/api/bots/${bot}`);
    return { rating, version, rank };
  };
  const proven = await standing();
  const same = {
    name: "hoot",
    files: [{ path: "other-name.sh", content: btoa(hand("paper").replaceAll("\n", "\r\n")) }],
  };
  expect(await owls.post("/api/bots", same)).toEqual({ bot, version: 1, known: true });
  expect(await standing()).toEqual(proven);
  await owls.submit("hoot", hand("paper", "# late"));
  expect((await standing()).rating.sigma).toBeGreaterThan(proven.rating.sigma);
  const spare = await owls.submit("spare", hand("scissors"));

  await (await addTeam(admin, url, "moles")).submit("dig", "exit 1");
  await addTeam(admin, url, "voles");
  expect(await preview(admin)).toMatchObject({
    entrants: [{ name: "hoot", version: 2 }, { name: "yip" }],
    missing: [
      { team: "moles", why: "dig failed while playing" },
      { team: "voles", why: "Submitted no bot" },
    ],
    matches: 10,
    seconds: expect.any(Number),
  });
  expect((await preview(admin, { entrants: "all", top: 2 })).missing[0]).toEqual({
    team: "foxes",
    why: "Not among the top 2",
  });
  await owls.ok("PATCH", `/api/bots/${spare.bot}`, { entry: true });
  expect((await preview(admin)).entrants[0]).toMatchObject({ name: "spare", note: "chosen by its team" });
  await admin.ok("PATCH", `/api/admin/bots/${spare.bot}`, { disabled: true });
  expect((await preview(admin)).entrants[0]).toMatchObject({
    name: "hoot",
    note: "the team chose spare, which is disabled",
  });
  expect(await owls.post("/api/bots", same)).toEqual({ bot, version: 1, known: true });
  expect(await standing()).toEqual(proven);
  expect(await owls.get("/api/arena")).toMatchObject({ finals: [], switches: { frozen: false } });
});

test.each([
  ["knockout", 2, 2],
  ["round-robin", 14, 5],
])(
  "a %s with options of its own is secret until it is revealed, and freezes its game alone",
  async (format, games, rounds) => {
    const { url, owls, foxes, admin, stranger } = await startArena({
      games: [QUICK_GAME, { game: "connect-four", "house-bots": [] }],
    });
    await pause(admin);
    const { game } = QUICK_GAME;
    const teams = [owls, foxes, await addTeam(admin, url, "moles")];
    for (const [index, team] of teams.entries())
      await team.submit("bot", hand(index === 1 ? "paper" : "rock"), { game });
    const request = { game, format, games, options: "rounds: 2", reveal: true };
    expect(await admin.refusal("POST", "/api/admin/finals", { ...request, options: { rounds: "many" } })).toBe(
      "bad_request",
    );
    const { id } = await admin.post("/api/admin/finals", request);
    await until(async () => (await admin.get(`/api/tournaments/${id}`)).complete);
    expect(await stranger.get("/api/arena")).toMatchObject({
      switches: { frozen: false },
      games: [{ frozen: true }, { frozen: false }],
      finals: [{ state: "running", winners: [], revealed: 0 }],
    });
    const last = (await admin.get(`/api/tournaments/${id}`)).matches;
    const show = async (query = "") => finalShow.parse(await admin.get(`/api/finals/${id}${query}`));
    for (let revealed = 0; revealed < rounds; revealed++) {
      expect(await show("?round=99")).toMatchObject({
        round: revealed,
        rounds: revealed,
        held: true,
        winners: [],
        next: [],
      });
      for (const path of [`tournaments/${id}`, `tournaments/${id}/matches`, `matches/${id}-${last}`]) {
        expect(await foxes.refusal("GET", `/api/${path}`)).toBe("not_revealed");
      }
      await admin.ok("PATCH", `/api/admin/finals/${id}`, { revealed: revealed + 1 });
      const { next, winners } = await show(`?round=${revealed}`);
      const { setUp, result } = await stranger.get(`/api/matches/${next.at(-1)}`);
      expect([winners, setUp?.options]).toEqual([[], revealed + 1 < rounds ? undefined : { rounds: 2 }]);
      expect(result.bots.find(({ name }) => name === "bot (foxes)")).toMatchObject({ rank: 1, score: 2 });
    }
    expect(await show()).toMatchObject({ held: false, winners: ["bot (foxes)"], entrants: [{ team: "owls" }, {}, {}] });
    await until(async () => (await stranger.get("/api/arena")).finals[0].winners[0] === "bot (foxes)");
    expect(await admin.get(`/api/admin/finals/${id}/standings.csv`)).toMatch(
      /^rank,team,bot,.*\n1,foxes,bot \(foxes\),/,
    );
    expect(await owls.refusal("POST", "/api/bots", { game, name: "b", language: "sh", source: "x" })).toBe("frozen");
    await owls.post("/api/bots", { game: "connect-four", name: "b", language: "sh", source: "x" });
  },
);

test("a final's map is sent with it, or lies beside the configuration", async () => {
  const game = `import { defineGame, z } from "sky-arena/game";
    export default defineGame({
      name: "maze", players: { min: 2, max: 2 }, move: z.string(), options: z.object({ map: z.string().default("") }),
      loadOptions: ({ map }, read) => ({ map: map.endsWith(".txt") ? read(map) : map }),
      initialize: () => ({ private: null, public: {}, players: [] }),
      start: (state) => ({ status: "await_turn", state, scores: [0, 0], next: [0, 1] }),
      turn: (state) => ({ status: "complete", state, scores: [0, 0] }),
    });`;
  const files = { "games/maze.ts": game, "a.sh": hand("a"), "b.sh": hand("b"), "near.txt": "#" };
  const { admin } = await startArena({ games: [{ game: "maze", "house-bots": ["./a.sh", "./b.sh"] }] }, files);
  const body = (map: string, sent = {}) => ({ house: true, games: 2, options: { map }, files: sent });
  const why = async (sent: object) => (await admin.call("POST", "/api/admin/finals/preview", sent)).json.error?.message;
  expect(await why(body("near.txt"))).toBeUndefined();
  expect(await why(body("../far.txt"))).toContain("outside the configuration's folder");
  expect(await why(body("", { "secret.txt": "#.#" }))).toContain("No option refers to the file secret.txt");
  const { id } = await admin.post("/api/admin/finals", body("secret.txt", { "secret.txt": "#.#\r\n" }));
  await until(async () => (await admin.get("/api/arena")).finals[0].state === "complete");
  expect((await admin.get(`/api/matches/${id}-1`)).setUp.options).toEqual({ map: "#.#\n" });
});
