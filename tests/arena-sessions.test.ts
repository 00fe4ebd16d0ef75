import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Client, hand, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { packagePath } from "../src/base/package.ts";
import { until } from "../src/tournament/testing/project.ts";

const COIN_FLIP = readFileSync(packagePath("src/game/testing/coin-flip.ts"), "utf8")
  .replace("../index.ts", "sky-arena/game")
  .replace("export const coinFlip =", "export default");

const withCoinFlip = () => startArena({ games: ["coin"], quotas: { sessions: 2 } }, { "games/coin.ts": COIN_FLIP });

async function open(client: Client, body: object) {
  return `/api/sessions/${(await client.post("/api/sessions", body)).id}`;
}

const whenAsked = (client: Client, session: string) =>
  until(async () => {
    const view = await client.get(session);
    return view.players_turn.length > 0 && view;
  });

/** Everything that a stream sends until it ends. */
async function follow(url: string, client: Client) {
  const response = await fetch(`${url}/events`, { headers: { authorization: `Bearer ${client.token}` } });
  return async () => [...(await response.text()).matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
}

test("two users play a session to its end, each seeing only their own part", async () => {
  const { url, owls, foxes } = await withCoinFlip();
  const session = await open(owls, { game: "Coin Flip", options: { max_turns: 2 } });
  await foxes.post(`${session}/join`);
  const seen = await follow(url + session, foxes);
  await owls.post(`${session}/start`);
  await owls.post(`${session}/turn`, { move: "heads" });
  expect(await owls.refusal("POST", `${session}/turn`, { move: "heads" })).toBe("bad_turn_order");
  await foxes.post(`${session}/turn`, { move: "tails" });
  await foxes.post(`${session}/turn`, { move: "tails" });
  await owls.post(`${session}/turn`, { move: "tails" });
  const views = await seen();
  expect(views.map((view) => [view.status, view.turn_number, view.players_turn.join()])).toEqual([
    ["initialized", 0, ""],
    ["await_turn", 1, "owls,foxes"],
    ["await_turn", 2, "foxes"],
    ["await_turn", 3, "owls,foxes"],
    ["await_turn", 4, "owls"],
    ["complete", 4, ""],
  ]);
  const last = views.at(-1);
  expect(last.state).toEqual({
    private: null,
    public: { max_turns: 2, turn_number: 3 },
    players: { foxes: expect.any(Object) },
  });
  expect([last.winners.length, last.losers.length]).toEqual([1, 1]);
  expect(JSON.stringify(views)).not.toContain("coin_position");
});

test("a user can hold only so many streams, and a closed one frees its place", async () => {
  const { url, owls } = await withCoinFlip();
  const events = `${await open(owls, { game: "Coin Flip" })}/events`;
  const hold = () => fetch(url + events, { headers: { authorization: `Bearer ${owls.token}` } });
  const streams = await Promise.all(Array.from({ length: 100 }, hold));
  expect(await owls.refusal("GET", events)).toBe("too_many_requests");
  await Promise.all(streams.map(({ body }) => body?.cancel()));
  await until(async () => (await owls.call("GET", events)).status === 200);
});

test("a user whose games are costly is made to wait, and others are not", async () => {
  const { owls, foxes } = await startArena({
    games: [{ game: "zappy", "house-bots": [] }],
    quotas: { "session-time": "1ms" },
  });
  const session = await open(owls, { game: "zappy", options: { width: 200, height: 200 } });
  expect(await owls.refusal("POST", `${session}/start`)).toBe("too_many_requests");
  await open(foxes, { game: "zappy" });
});

test("each call makes its checks in order", async () => {
  const { stranger, owls, foxes, admin } = await withCoinFlip();
  const create = (body: object) => owls.refusal("POST", "/api/sessions", { game: "Coin Flip", ...body });
  expect(await stranger.refusal("POST", "/api/sessions/none/join")).toBe("user_session_not_found");
  expect(await owls.refusal("POST", "/api/sessions/none/join")).toBe("game_session_not_found");
  expect(await create({ game: "Dice" })).toBe("invalid_game_name");
  for (const options of [{ sides: 3 }, { max_turns: 0 }]) expect(await create({ options })).toBe("invalid_options");

  const session = await open(owls, { game: "Coin Flip" });
  const refusal = (client: Client, call: string, move?: unknown) =>
    client.refusal("POST", `${session}/${call}`, { move });
  expect(await refusal(owls, "join")).toBe("user_already_joined");
  for (const call of ["leave", "start", "turn"]) expect(await refusal(foxes, call, "heads")).toBe("user_not_in_game");
  expect(await refusal(owls, "turn", "heads")).toBe("bad_turn_order");
  expect(await foxes.get("/api/sessions")).toEqual([]);
  await foxes.post(`${session}/join`);
  expect(await refusal(admin, "join")).toBe("max_users_reached");
  await foxes.post(`${session}/start`);
  for (const call of ["start", "leave"]) expect(await refusal(owls, call)).toBe("game_already_started");
  expect(await refusal(admin, "join")).toBe("game_already_started");
  expect(await refusal(owls, "turn", "edge")).toBe("invalid_turn");

  await open(owls, { game: "Coin Flip", listed: true });
  expect(await admin.get("/api/sessions")).toMatchObject([{ status: "initialized", players: ["owls"] }]);
  expect(await create({})).toBe("too_many_sessions");
  await admin.ok("DELETE", "/api/admin/session-games/Coin%20Flip");
  expect(await admin.refusal("DELETE", "/api/admin/session-games/Coin%20Flip")).toBe("game_not_found");
  expect(await create({})).toBe("invalid_game_name");
  await owls.post(`${session}/turn`, { move: "heads" });
  await admin.ok("DELETE", "/api/admin/users/owls");
  expect(await foxes.refusal("GET", session)).toBe("game_session_not_found");
});

test("a person plays a bot: slips are refused, the game is recorded, and no rating moves", async () => {
  const { url, owls, foxes, stranger } = await startArena();
  const { bot } = await foxes.submit("owls", hand("rock"));
  const lobby = await open(owls, { game: QUICK_GAME.game });
  expect(await owls.refusal("POST", `${lobby}/start`)).toBe("min_users_not_met");
  const session = await open(owls, { game: QUICK_GAME.game, against: [bot], seat: 1 });
  const seen = await follow(url + session, owls);
  const first = await whenAsked(owls, session);
  expect(first).toMatchObject({
    seats: ["owls#2", "owls"],
    seat: 1,
    players_turn: ["owls"],
    game_stuff: { last: null },
  });
  expect(first.scene.controls).toHaveLength(3);
  expect(await owls.refusal("POST", `${session}/turn`, { move: "lizard" })).toBe("invalid_turn");
  expect(await foxes.refusal("POST", `${session}/turn`, { move: "rock" })).toBe("user_not_in_game");
  expect(await foxes.refusal("POST", `${session}/join`)).toBe("game_already_started");
  for (let round = 0; round < 3; round++) {
    await whenAsked(owls, session);
    await owls.post(`${session}/turn`, { move: "paper" });
  }
  expect((await seen()).at(-1)).toMatchObject({
    status: "complete",
    winners: ["owls"],
    scores: [0, 3],
    match: first.match,
  });
  expect(await stranger.get("/api/matches")).toMatchObject([{ id: first.match, kind: "friendly", turns: 3 }]);
  expect((await owls.get(`/api/matches/${first.match}`)).seats).toEqual([1]);
  expect((await stranger.get(`/api/bots/${bot}`)).matches).toBe(0);
});

test("nobody can watch a fogged game while a person plays it, and one that is given up leaves nothing", async () => {
  const { owls, admin, stranger, data } = await startArena({
    games: [{ game: "lighthouses", "house-bots": ["random"] }],
  });
  const [{ id: bot }] = await stranger.get("/api/games/lighthouses/leaderboard");
  const session = await open(owls, { game: "lighthouses", against: [bot] });
  const { match, scores, seat } = await whenAsked(owls, session);
  expect(scores[1 - seat]).toBeNull();
  expect(await stranger.get("/api/matches")).toMatchObject([{ id: match, live: true, watchable: false }]);
  for (const client of [stranger, owls, admin]) {
    for (const part of ["", "/events", "/pictures/0", `/seats/${1 - seat}/pictures/0`, "/replay.jsonl.gz"]) {
      expect(await client.refusal("GET", `/api/matches/${match}${part}`)).toBe("not_over");
    }
  }
  await owls.post(`${session}/leave`);
  expect(await stranger.get("/api/matches")).toEqual([]);
  expect(readdirSync(join(data, "matches"))).toEqual([]);
});
