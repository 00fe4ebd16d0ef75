import { readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  arenaProject,
  clientOf,
  hand,
  openArena,
  PASSWORD,
  QUICK_GAME,
  startArena,
} from "../src/arena/testing/arena.ts";
import { temporaryFolder } from "../src/testing/index.ts";

test("the first admin comes from a link that works once, and a new link brings a lost admin back", async () => {
  const options = { data: join(temporaryFolder(), "data"), games: ["connect-four"] };
  const first = await openArena(options);
  const stranger = clientOf(first.url);
  const setUp = { token: first.adminLink?.split("#")[1], name: "Ada", password: PASSWORD };
  expect(first.adminLink).toBe(`${first.url}/setup#${setUp.token}`);
  expect(await stranger.refusal("POST", "/api/setup", { ...setUp, token: "guess" })).toBe("link_invalid");
  expect(await stranger.refusal("POST", "/api/setup", { ...setUp, password: "short" })).toBe("weak_password");
  const race = await Promise.all([setUp, setUp].map((body) => stranger.call("POST", "/api/setup", body)));
  expect(race.map(({ code, json }) => code ?? json.user.admin).sort()).toEqual(["link_invalid", true]);
  await first.close();

  const second = await openArena(options);
  expect(second.adminLink).toBeUndefined();
  await expect(openArena(options)).rejects.toThrow("Another arena is already using");
  await second.close();
  const third = await openArena({ ...options, adminLink: true });
  const { token } = await clientOf(third.url).post("/api/setup", { ...setUp, token: third.adminLink?.split("#")[1] });
  expect(await clientOf(third.url, token).get("/api/admin/users")).toMatchObject([{ name: "Ada", admin: true }]);
});

test("a team registers, holds several logins and changes its password, and no secret is stored", async () => {
  const { url, data, stranger, admin } = await startArena();
  const credentials = { name: "Les Élans/2", password: "a password of its own" };
  const registered = await stranger.call("POST", "/api/register", credentials);
  expect(registered.headers.get("set-cookie")).toMatch(
    /^sky_login=[\w-]{43}; Max-Age=\d+; Path=\/; HttpOnly; SameSite=Lax$/,
  );
  expect(await stranger.refusal("POST", "/api/register", { ...credentials, name: "les élans/2 " })).toBe("name_taken");
  expect(await stranger.refusal("POST", "/api/login", { ...credentials, name: "elk" })).toBe("user_not_found");
  expect(await stranger.refusal("POST", "/api/login", { ...credentials, password: "no" })).toBe("wrong_password");
  expect((await stranger.get(`/api/users/${encodeURIComponent(credentials.name)}`)).name).toBe(credentials.name);
  const [one, two] = [registered.json, await stranger.post("/api/login", credentials)].map(({ token }) =>
    clientOf(url, token),
  );

  const stored = readdirSync(data)
    .filter((name) => name.startsWith("arena.db"))
    .map((name) => readFileSync(join(data, name)))
    .join();
  expect(stored).toContain("scrypt$");
  for (const secret of [credentials.password, one.token, two.token]) expect(stored).not.toContain(secret);

  await one.post("/api/logout");
  expect(await one.refusal("GET", "/api/sessions")).toBe("user_session_not_found");
  const { token } = await two.post("/api/password", { current: credentials.password, password: PASSWORD });
  expect((await two.get("/api/arena")).user).toBeNull();
  expect((await clientOf(url, token).get("/api/arena")).user).toMatchObject({ name: credentials.name, admin: false });

  await admin.ok("PATCH", "/api/admin/switches", { registration: false });
  expect(await stranger.refusal("POST", "/api/register", { ...credentials, name: "late" })).toBe("registration_closed");
});

test("the admin adds users, resets passwords and deletes users, but never the last admin", async () => {
  const { stranger, admin, owls } = await startArena();
  const { password } = await admin.post("/api/admin/users", { name: "moles", slots: 7 });
  expect(password).toMatch(/^[a-z]+(-[a-z]+){3}$/);
  expect((await stranger.post("/api/login", { name: "moles", password })).user.slots).toBe(7);
  const { bot } = await owls.submit("hoot", hand("rock"));
  await admin.post("/api/admin/users/owls/password");
  expect(await owls.refusal("GET", "/api/sessions")).toBe("user_session_not_found");
  await admin.ok("DELETE", "/api/admin/users/owls");
  expect(await stranger.refusal("GET", `/api/bots/${bot}`)).toBe("bot_not_found");
  expect(await admin.refusal("GET", "/api/admin/users/owls")).toBe("user_not_found");
  expect(await admin.refusal("DELETE", "/api/admin/users/admin")).toBe("last_admin");
  expect(await admin.refusal("PATCH", "/api/admin/users/admin", { admin: false })).toBe("last_admin");
});

test("another site's page can change nothing, and cannot reach a private arena by a name of its own", async () => {
  const { url, stranger, admin } = await startArena({ url: "https://arena.example.org" });
  const flip = async (headers: Record<string, string>) =>
    (await stranger.call("PATCH", "/api/admin/switches", {}, { cookie: `sky_login=${admin.token}`, ...headers }))
      .status;
  for (const site of ["cross-site", "same-site"]) expect(await flip({ "sec-fetch-site": site })).toBe(403);
  for (const origin of ["https://other.example.org", "http://127.0.0.1:1", "null"])
    expect(await flip({ origin })).toBe(403);
  for (const origin of [url, "https://arena.example.org"]) expect(await flip({ origin })).toBe(200);
  for (const type of ["text/plain", "application/x-www-form-urlencoded"])
    expect(await flip({ "content-type": type })).toBe(415);

  const statusAs = (host: string) =>
    new Promise((resolve) =>
      get(`${url}/api/arena`, { headers: { host } }, (answer) => resolve(answer.resume().statusCode)),
    );
  expect([await statusAs("other.example.org"), await statusAs("arena.example.org")]).toEqual([403, 200]);

  const { headers } = await stranger.call("POST", "/api/login", { name: "owls", password: PASSWORD });
  expect(headers.get("set-cookie")).toContain("Secure");
  const policy = (await stranger.call("GET", "/leaderboard")).headers.get("content-security-policy");
  expect(policy).toMatch(/default-src 'none';script-src 'self';/);
  expect(policy).not.toContain("unsafe");
});

test("requests, builds, uploads and password guesses have limits", async () => {
  const { stranger, owls, foxes, admin } = await startArena({ quotas: { requests: 20, builds: 1, upload: 1000 } });
  const bot = { name: "hoot", language: "shell", source: hand("rock") };
  expect(await owls.refusal("POST", "/api/bots", { ...bot, source: "#".repeat(1001) })).toBe("too_large");
  expect((await owls.call("POST", "/api/bots", { ...bot, source: "#".repeat(200_000) })).status).toBe(413);
  const deep = JSON.parse("[".repeat(100) + "]".repeat(100));
  expect((await owls.call("POST", "/api/sessions", { game: "x", options: deep })).text).toContain("nested more than");
  await owls.post("/api/bots", bot);
  const refused = await owls.call("POST", "/api/bots", bot);
  expect([refused.status, refused.json.error.message]).toEqual([429, expect.stringContaining("builds per hour")]);
  expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
  await foxes.post("/api/bots", { ...bot, name: "yip" });

  const burst = await Promise.all(Array.from({ length: 25 }, () => admin.call("GET", "/api/arena")));
  expect(burst.filter(({ status }) => status === 429)).toHaveLength(5);
  await foxes.get("/api/arena");

  const guesses = Array.from({ length: 12 }, () =>
    stranger.refusal("POST", "/api/login", { name: "owls", password: "x" }),
  );
  expect((await Promise.all(guesses)).filter((code) => code === "too_many_requests")).toHaveLength(2);
  await stranger.post("/api/login", { name: "foxes", password: PASSWORD });
});

test("input of any shape gets a refusal that names its cause", async () => {
  const { stranger, admin } = await startArena();
  const why = async (...call: Parameters<typeof admin.call>) => (await admin.call(...call)).json.error.message;
  expect(await why("POST", "/api/login", { name: 5, password: "x" })).toMatch(/^name: expected/);
  expect(await why("PATCH", "/api/admin/switches", { pause: true })).toContain("pause");
  expect(await why("GET", "/api/matches?limit=1e9")).toBe("limit: expected at most 100");
  expect(await why("GET", "/api/games/rock-paper-scisors")).toContain(`Did you mean "${QUICK_GAME.game}"?`);
  expect(await why("POST", "/api/admin/finals", {})).toContain("needs 2 bots");
  for (const word of [
    "%00",
    "owls%00",
    "..%2F..",
    "1e3",
    "-1",
    "99999999999999999999",
    "__proto__",
    "'%20OR%201--",
    "final-1-1",
  ]) {
    for (const shelf of ["users", "bots", "games", "matches", "tournaments", "sessions"]) {
      expect((await admin.call("GET", `/api/${shelf}/${word}`)).status, `${shelf}/${word}`).toBe(404);
    }
  }
  expect(await stranger.refusal("POST", "/api/login", { name: "\ud800", password: "x" })).toBe("user_not_found");
});

test("a folder of something else's is not taken for the arena's data", async () => {
  const { config } = await arenaProject();
  const data = temporaryFolder({ "matches/1/notes.txt": "mine" });
  await expect(openArena({ config, data })).rejects.toThrow("needs a folder of its own");
  expect(readFileSync(join(data, "matches/1/notes.txt"), "utf8")).toBe("mine");
});
