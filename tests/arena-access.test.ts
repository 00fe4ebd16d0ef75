import { expect, test } from "vitest";
import { hand, PASSWORD, pause, startArena } from "../src/arena/testing/arena.ts";
import { until } from "../src/tournament/testing/project.ts";

const GAME = "rock-paper-scissors";
const SECRET = "the-owls-secret";

/** What a stranger, another team, the owner and the admin get. */
const ANYONE = [200, 200, 200, 200];
const USERS = [401, 200, 200, 200];
const OWNER = [401, 403, 200, 200];
const PLAYER = [401, 403, 200, 403];
const ADMIN = [401, 403, 403, 200];
const OWN_FILES = [403, 403, 200, 200];
const OWN_RUN = [404, 404, 200, 200];

test("every route answers a stranger, another team, the owner and the admin as it should", async () => {
  const { stranger, foxes, owls, admin } = await startArena(
    { games: [{ game: GAME, options: { rounds: 3 }, "house-bots": ["./house.sh"] }] },
    { "house.sh": hand("paper") },
  );
  const { bot } = await owls.submit("hoot", hand("rock", `echo ${SECRET} >&2`));
  const [played] = await stranger.finished(1, `&bot=${bot}`);
  await pause(admin);
  const seat = played.seats.findIndex((sitter) => sitter.bot === bot);
  const startFinal = { games: 2, house: true };
  const final = (await admin.post("/api/admin/finals", startFinal)).id;
  const isComplete = async () => (await stranger.get("/api/arena")).finals[0].state === "complete";
  await until(isComplete);
  await admin.ok("PATCH", "/api/admin/switches", { frozen: false });
  const download = (await stranger.get(`/api/games/${GAME}`)).downloads[0].url;
  const table = async () => `/api/sessions/${(await owls.post("/api/sessions", { game: GAME })).id}`;
  const lobby = await table();
  const running = await table();
  await admin.post(`${running}/join`);
  await admin.post(`${running}/start`);
  const spareBot = async () => `/api/bots/${(await owls.submit("spare", hand("rock"))).bot}`;
  const draft = { language: "shell", source: hand("rock", `echo ${SECRET} >&2`), against: "house" };
  const run = (await owls.run(draft)).id;
  const again = (route: string) => `${route} `;

  // In this order. A function makes what the call uses up, and is called again after each success.
  type Row = [expected: number[], path?: string | (() => Promise<string>), body?: unknown];
  const matchRoutes = (id: string, own: number): Record<string, Row> => ({
    "GET /api/matches/{id}": [ANYONE, `/api/matches/${id}`],
    "GET /api/matches/{id}/events": [ANYONE, `/api/matches/${id}/events`],
    "GET /api/matches/{id}/pictures/{page}": [ANYONE, `/api/matches/${id}/pictures/0`],
    "GET /api/matches/{id}/replay.jsonl.gz": [OWN_FILES, `/api/matches/${id}/replay.jsonl.gz`],
    "GET /api/matches/{id}/summary.json": [OWN_FILES, `/api/matches/${id}/summary.json`],
    "GET /api/matches/{id}/seats/{seat}/log": [OWN_FILES, `/api/matches/${id}/seats/${own}/log`],
    "GET /api/matches/{id}/seats/{seat}/log.txt": [OWN_FILES, `/api/matches/${id}/seats/${own}/log.txt`],
    "GET /api/matches/{id}/seats/{seat}/pictures/{page}": [OWN_FILES, `/api/matches/${id}/seats/${own}/pictures/0`],
  });
  const finalSeat = (await stranger.get(`/api/matches/${final}-1`)).bots.indexOf("hoot");
  const rows: Record<string, Row> = {
    "GET /api/openapi.json": [ANYONE],
    "GET /api/arena": [ANYONE],
    "GET /api/matches": [ANYONE],
    "GET /api/games/{name}": [ANYONE, `/api/games/${GAME}`],
    "GET /api/games/{name}/leaderboard": [ANYONE, `/api/games/${GAME}/leaderboard`],
    "GET /api/games/{name}/downloads/{number}/{file}": [ANYONE, download],
    "GET /api/users/{name}": [ANYONE, "/api/users/owls"],
    "GET /api/tournaments/{id}": [ANYONE, `/api/tournaments/${final}`],
    "GET /api/tournaments/{id}/matches": [ANYONE, `/api/tournaments/${final}/matches`],
    ...matchRoutes(played.id, seat),
    ...Object.fromEntries(Object.entries(matchRoutes(`${final}-1`, finalSeat)).map(([key, row]) => [again(key), row])),
    ...Object.fromEntries(
      Object.entries(matchRoutes(run, 0)).map(([key, [, path]]) => [again(again(key)), [OWN_RUN, path]]),
    ),
    "GET /api/runs/{id}": [[401, 404, 200, 200], `/api/runs/${run}`],
    "POST /api/runs": [USERS, undefined, { ...draft, source: hand("rock") }],
    "GET /api/finals/{id}": [ANYONE, `/api/finals/${final}`],
    "PATCH /api/users/{name}": [OWNER, "/api/users/owls", { name: "owls" }],
    "DELETE /api/messages/{id}": [USERS, "/api/messages/1"],
    "GET /api/bots/{id}": [ANYONE, `/api/bots/${bot}`],
    "GET /api/bots/{id}/versions/{number}": [OWNER, `/api/bots/${bot}/versions/1`],
    "PATCH /api/bots/{id}": [OWNER, `/api/bots/${bot}`, { color: "#123456" }],
    "DELETE /api/bots/{id}": [OWNER, spareBot],
    "GET /api/sessions": [USERS],
    "POST /api/sessions": [USERS, undefined, { game: GAME }],
    "GET /api/sessions/{id}": [PLAYER, lobby],
    "GET /api/sessions/{id}/events": [PLAYER, `${lobby}/events`],
    "POST /api/sessions/{id}/start": [[401, 403, 409, 403], `${lobby}/start`],
    "POST /api/sessions/{id}/turn": [[401, 403, 200, 200], `${running}/turn`, { move: "rock" }],
    "POST /api/sessions/{id}/leave": [PLAYER, `${lobby}/leave`],
    "POST /api/sessions/{id}/join": [[401, 200, 409, 200], async () => `${await table()}/join`],
    "POST /api/setup": [[403, 403, 403, 403], undefined, { token: "", name: "usurper", password: PASSWORD }],
    "POST /api/register": [[409, 409, 409, 409], undefined, { name: "owls", password: PASSWORD }],
    "POST /api/login": [[404, 404, 404, 404], undefined, { name: "nobody", password: PASSWORD }],
    "POST /api/password": [[401, 400, 400, 400], undefined, { current: PASSWORD, password: "short" }],
    "GET /api/admin/health": [ADMIN],
    "GET /api/admin/bots": [ADMIN],
    "GET /api/admin/terms": [ADMIN],
    "PATCH /api/admin/terms": [ADMIN, undefined, { welcome: "Hello" }],
    "POST /api/admin/announcements": [ADMIN, undefined, { text: "Pizza" }],
    "DELETE /api/admin/announcements/{id}": [ADMIN, "/api/admin/announcements/1"],
    "POST /api/admin/roster": [ADMIN, undefined, { content: btoa("voles") }],
    "GET /api/admin/games/{name}/ladder.csv": [ADMIN, `/api/admin/games/${GAME}/ladder.csv`],
    "GET /api/admin/finals/{id}/standings.csv": [ADMIN, `/api/admin/finals/${final}/standings.csv`],
    "GET /api/admin/sources.zip": [ADMIN],
    "POST /api/admin/finals/preview": [ADMIN, undefined, startFinal],
    "PUT /api/admin/frozen-games/{name}": [ADMIN, `/api/admin/frozen-games/${GAME}`],
    "DELETE /api/admin/frozen-games/{name}": [ADMIN, `/api/admin/frozen-games/${GAME}`],
    "GET /api/admin/users": [ADMIN],
    "GET /api/admin/users/{name}": [ADMIN, "/api/admin/users/owls"],
    "POST /api/admin/users": [ADMIN, undefined, { name: "moles" }],
    "PUT /api/admin/users/{name}": [ADMIN, "/api/admin/users/moles", { password: PASSWORD }],
    "PATCH /api/admin/users/{name}": [ADMIN, "/api/admin/users/owls", { slots: 9 }],
    "POST /api/admin/users/{name}/password": [ADMIN, "/api/admin/users/moles/password"],
    "DELETE /api/admin/users/{name}": [ADMIN, "/api/admin/users/moles"],
    "DELETE /api/admin/session-games/{name}": [ADMIN, `/api/admin/session-games/${GAME}`],
    "PUT /api/admin/session-games/{name}": [ADMIN, `/api/admin/session-games/${GAME}`],
    "PATCH /api/admin/finals/{id}": [ADMIN, `/api/admin/finals/${final}`, { running: false }],
    "DELETE /api/admin/finals/{id}": [ADMIN, `/api/admin/finals/${final}`],
    "POST /api/admin/finals": [ADMIN, undefined, startFinal],
    "PATCH /api/admin/switches": [ADMIN, undefined, { frozen: false }],
    "POST /api/bots": [USERS, undefined, { name: "hoot", language: "shell", source: hand("rock") }],
    "PATCH /api/admin/bots/{id}": [ADMIN, `/api/admin/bots/${bot}`, { disabled: true }],
    "DELETE /api/admin/unused-files": [ADMIN],
    "DELETE /api/admin/ratings": [ADMIN],
    "DELETE /api/admin/bots": [ADMIN],
    "DELETE /api/admin/everything": [ADMIN],
    // The teams went with everything else.
    "POST /api/logout": [[401, 401, 401, 200]],
  };

  const { paths } = await stranger.get("/api/openapi.json");
  const described = Object.keys(paths).flatMap((path) =>
    Object.keys(paths[path]).map((verb) => `${verb.toUpperCase()} ${path}`),
  );
  expect(new Set(Object.keys(rows).map((route) => route.trim()))).toEqual(new Set(described));

  // A private arena answers a stranger only what signing in takes.
  await admin.ok("PATCH", "/api/admin/terms", { private: true });
  const open: string[] = [];
  for (const route of described) {
    const [method, pattern] = route.split(" ");
    if ((await stranger.call(method, pattern.replace(/\{\w+\}/g, "1"))).status !== 401) open.push(route);
  }
  expect(open.sort()).toEqual(["GET /api/arena", "POST /api/login", "POST /api/register", "POST /api/setup"]);
  expect(JSON.stringify(await stranger.get("/api/arena"))).not.toMatch(/rock|hoot|final-/);
  await admin.ok("PATCH", "/api/admin/terms", { private: false });

  const leaks: string[] = [];
  for (const [route, [expected, given, body]] of Object.entries(rows)) {
    const [method, pattern] = route.split(" ");
    const statuses: number[] = [];
    let path: string | undefined;
    for (const client of [stranger, foxes, owls, admin]) {
      path ??= typeof given === "function" ? await given() : (given ?? pattern);
      const { status, text } = await client.call(method, path, body);
      statuses.push(status);
      if (status === 200) path = undefined;
      if (text.includes(SECRET)) leaks.push(client === owls || client === admin ? "to its own" : route);
      expect(text, route).not.toMatch(/scrypt\$|sky-test-/);
    }
    expect(statuses, route).toEqual(expected);
  }
  expect(new Set(leaks)).toEqual(new Set(["to its own"]));
});

test("a team that played in a match gets its own log and views, and never its opponent's", async () => {
  const { owls, foxes, stranger } = await startArena();
  await owls.submit("hoot", hand("rock", `echo ${SECRET} >&2`));
  await foxes.submit("yip", hand("paper"));
  const [{ id, seats }] = await stranger.finished(1);
  const seat = seats.findIndex(({ name }) => name === "hoot");
  expect(await owls.get(`/api/matches/${id}/seats/${seat}/log.txt`)).toContain(SECRET);
  expect(await foxes.get(`/api/matches/${id}`)).toMatchObject({ seats: [1 - seat], download: true });
  for (const part of ["log", "log.txt", "pictures/0"]) {
    expect((await foxes.call("GET", `/api/matches/${id}/seats/${seat}/${part}`)).status).toBe(403);
  }
});

test("no seed is shown before its match is over, nor a final's before all of it is", async () => {
  const { owls, foxes, admin } = await startArena({
    games: [{ game: GAME, options: { rounds: 60 }, "house-bots": [], pace: "1s" }],
  });
  await owls.submit("hoot", hand("rock"));
  await foxes.submit("yip", hand("paper"));
  const live = await until(
    async () => (await owls.call("GET", "/api/matches/1")).json?.bots && owls.get("/api/matches/1"),
  );
  expect(live).toMatchObject({ setUp: null, download: false, result: null });
  expect((await owls.call("GET", "/api/matches/1/replay.jsonl.gz")).status).toBe(403);

  // The ladder's slow match gives way to the final.
  const { id } = await admin.post("/api/admin/finals", { games: 100_000 });
  await until(async () => (await owls.get(`/api/tournaments/${id}`)).matches > 0);
  for (const running of [true, false]) {
    await admin.ok("PATCH", `/api/admin/finals/${id}`, { running });
    expect((await owls.get(`/api/tournaments/${id}`)).seed).toBeNull();
    expect(await owls.get(`/api/matches/${id}-1`)).toMatchObject({
      setUp: null,
      download: false,
      seats: [expect.any(Number)],
    });
    expect((await owls.call("GET", `/api/matches/${id}-1/replay.jsonl.gz`)).status).toBe(403);
  }
});
