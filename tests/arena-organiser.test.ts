import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { clientOf, hand, openArena, PASSWORD, pause, QUICK_GAME, startArena } from "../src/arena/testing/arena.ts";
import { packagePath } from "../src/base/package.ts";
import { readZip } from "../src/bot/find/zip.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";
import { until } from "../src/tournament/testing/project.ts";

const openPage = useBrowser();
const NGINX = ["nginx", "/usr/sbin/nginx"].find(hasCommand);
const BOT = { name: "hoot", language: "shell", source: hand("rock") };

test("the opening, the deadline and the join code hold, and the later of file and admin page counts", async () => {
  const arena = await startArena({ opens: "2999-01-01", "join-code": "Blue Moon", welcome: "Hello" });
  const { stranger, owls, admin, config } = arena;
  const account = { name: "moles", password: PASSWORD };
  expect(await stranger.refusal("POST", "/api/register", account)).toBe("wrong_code");
  expect(await stranger.refusal("POST", "/api/register", { ...account, code: "red" })).toBe("wrong_code");
  await stranger.post("/api/register", { ...account, code: " blue moon" });
  expect(JSON.stringify(await owls.get("/api/arena"))).not.toMatch(/moon/i);
  expect(await owls.refusal("POST", "/api/bots", BOT)).toBe("not_open");
  expect(await owls.refusal("POST", "/api/runs", { ...BOT, against: 1 })).toBe("not_open");
  expect(await admin.refusal("PATCH", "/api/admin/terms", { deadline: "2000-01-01" })).toBe("bad_request");
  await admin.ok("PATCH", "/api/admin/terms", { opens: null, welcome: "Hi" });
  const { bot } = await owls.post("/api/bots", BOT);
  await admin.ok("PATCH", "/api/admin/terms", { deadline: "2000-01-01T00:00Z" });
  expect(await owls.refusal("POST", "/api/bots", BOT)).toBe("deadline_passed");
  expect(await owls.refusal("PATCH", `/api/bots/${bot}`, { entry: true })).toBe("deadline_passed");
  await admin.post("/api/admin/announcements", { text: "Pizza" });
  await arena.close();

  writeFileSync(config, readFileSync(config, "utf8").replace("Hello", "Welcome"));
  expect(await clientOf((await openArena(arena)).url).get("/api/arena")).toMatchObject({
    opens: null,
    deadline: "2000-01-01T00:00:00.000Z",
    welcome: "Welcome",
    announcements: [{ text: "Pizza" }],
  });
});

test("what the file has overruled does not return when the file changes back", async () => {
  const arena = await startArena({ private: true });
  await arena.admin.ok("PATCH", "/api/admin/terms", { private: false });
  await arena.close();
  const written = readFileSync(arena.config, "utf8");
  writeFileSync(arena.config, written.replace('"private":true', '"private":false'));
  await (await openArena(arena)).close();
  writeFileSync(arena.config, written);
  expect(await clientOf((await openArena(arena)).url).refusal("GET", "/api/matches")).toBe("user_session_not_found");
});

test("a roster's teams, made at one moment, each have an id that outlasts a new name", async () => {
  const { url, stranger, admin } = await startArena();
  const { added } = await admin.post("/api/admin/roster", { content: btoa("moles\nvoles\n") });
  const [moles, voles] = await Promise.all(added.map((account) => stranger.post("/api/login", account)));
  expect(moles.user.id).not.toBe(voles.user.id);
  const renamed = await clientOf(url, moles.token).ok("PATCH", "/api/users/moles", { name: "diggers" });
  expect(renamed).toEqual({ ...moles.user, name: "diggers" });
});

test("kept matches stay within the disk cap, and the oldest go first", async () => {
  const { owls, foxes, admin, data } = await startArena();
  await owls.submit("hoot", hand("rock", "printf '%3000s\\n' x >&2"));
  await foxes.submit("yip", hand("paper"));
  await owls.finished(4);
  await admin.ok("PATCH", "/api/admin/terms", { disk: "12KB" });
  await owls.finished((await owls.finished(4)).length + 2);
  await pause(admin);
  const files = readdirSync(join(data, "matches"), { recursive: true }).map((name) =>
    statSync(join(data, "matches", name)),
  );
  expect(files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0)).toBeLessThanOrEqual(12 * 1024);
  expect((await owls.finished(6)).map(({ watchable }) => Number(watchable)).join("")).toMatch(/^1{1,2}0+$/);
});

test("a roster becomes accounts, and the ladder, the sources and a backup can be taken while the arena runs", async () => {
  const { url, stranger, owls, admin, folder, config } = await startArena();
  const content = Buffer.from("Team;Name\r\n=1+1;Ada\r\n../up;Bo\r\nowls;Cy\r\n").toString("base64");
  await admin.post("/api/admin/roster", { content, preview: true });
  expect((await admin.get("/api/arena")).teams).toBe(2);
  const { added, skipped } = await admin.post("/api/admin/roster", { content });
  expect(skipped).toMatchObject([{ row: 4, name: "owls" }]);
  for (const account of added)
    await clientOf(url, (await stranger.post("/api/login", account)).token).submit("../bot", hand("paper"));
  await owls.submit("hoot", hand("rock"));
  await owls.submit("hoot", "exit 1");
  expect(await admin.get(`/api/admin/games/${QUICK_GAME.game}/ladder.csv`)).toMatch(
    /^rank,team,bot,.*\n\d,'=1\+1,\.\.\/bot,1,shell,/s,
  );

  const zip = await fetch(`${url}/api/admin/sources.zip`, { headers: { authorization: `Bearer ${admin.token}` } });
  const entries = await readZip(Buffer.from(await zip.arrayBuffer()), "sources.zip", 1e6);
  const texts = Object.fromEntries(
    entries.map(({ path, content }) => [path.replace(`${QUICK_GAME.game}/`, ""), String(content)]),
  );
  expect(texts).toEqual({
    "_1+1/_._bot/v1/bot.sh": hand("paper"),
    "_._up/_._bot/v1/bot.sh": hand("paper"),
    "owls/hoot/v1/bot.sh": hand("rock"),
    "owls/hoot/v2/bot.sh": "exit 1",
    "index.csv": expect.stringContaining(",owls,hoot,1,ok,yes,"),
  });

  const data = temporaryFolder();
  const backUp = (file: string) => sky(["serve", "--backup", file], { cwd: folder });
  expect((await backUp("arena.yaml")).stderr).toContain("not an earlier backup");
  expect((await backUp(join(data, "arena.db"))).exitCode).toBe(0);
  expect(statSync(join(data, "arena.db")).mode & 0o777).toBe(0o600);
  const restored = clientOf((await openArena({ config, data })).url, owls.token);
  expect((await restored.get("/api/users/owls")).bots).toMatchObject([{ name: "hoot", status: "ok" }]);
});

test("a reset ends a lockout, and one IPv6 /64 is one address", async () => {
  const { stranger, admin } = await startArena({ proxies: 1 });
  const signIn = async (password: string, address: string) =>
    (await stranger.call("POST", "/api/login", { name: "owls", password }, { "x-forwarded-for": address })).code;
  const reset = async () => (await admin.post("/api/admin/users/owls/password")).password;
  const password = await reset();
  for (let guess = 1; guess <= 10; guess++) expect(await signIn("wrong", `2001:db8::${guess}`)).toBe("wrong_password");
  expect(await signIn(password, "2001:db8::ffff:1")).toBe("too_many_requests");
  expect(await signIn(password, "2001:db8:0:1::1")).toBeUndefined();
  expect(await signIn(await reset(), "2001:db8::1")).toBeUndefined();
});

test("an idle game against bots gives its table to the next person", async () => {
  const games = [{ ...QUICK_GAME, "house-bots": ["./house.sh"] }];
  const { owls, foxes } = await startArena(
    { games, quotas: { friendlies: 1, "friendly-idle": 0 } },
    { "house.sh": hand("rock") },
  );
  const challenge = { game: QUICK_GAME.game, against: [1] };
  const table = `/api/sessions/${(await owls.post("/api/sessions", challenge)).id}`;
  await until(async () => (await owls.get(table)).players_turn.length > 0);
  await foxes.post("/api/sessions", challenge);
  expect((await owls.get(table)).logs.at(-1).text).toContain("someone else was waiting to play");
});

async function freePort() {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** nginx on loopback, with the manual's example as it stands but for the arena's port. */
async function startNginx(port: number, arena: string) {
  const [, example] = /```nginx\n(.*?)```/s.exec(readFileSync(packagePath("docs/arena.md"), "utf8"));
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  const server = `server { listen 127.0.0.1:${port}; ${example.replace("http://127.0.0.1:7590", arena)} }`;
  const text = `daemon off; master_process off; pid pid; events {} http { access_log off; ${temporary.join(" ")} ${server} }`;
  const folder = temporaryFolder({ "nginx.conf": text });
  const nginx = execa(NGINX, ["-p", folder, "-c", "nginx.conf", "-e", "errors"], { reject: false });
  onTestFinished(async () => void (nginx.kill() && (await nginx)));
  await until(() => existsSync(join(folder, "pid")));
}

test.skipIf(!NGINX || !CHROMIUM)("behind nginx and below a path, uploads, pages and live matches work", async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/arena`;
  const games = [{ ...QUICK_GAME, options: { rounds: 200 }, pace: "300ms", "house-bots": ["./house.sh"] }];
  await startNginx(port, (await startArena({ url, proxies: 1, games }, { "house.sh": hand("paper") })).url);
  const cwd = temporaryFolder({ "big/bot.sh": hand("rock"), "big/book.dat": "x".repeat(1_040_000) });
  const env = { XDG_CONFIG_HOME: cwd, SKY_PASSWORD: PASSWORD };
  const sent = await sky(["submit", "big", "--arena", `${url}/leaderboard`, "--user", "owls", "--json"], { cwd, env });
  expect(JSON.parse(sent.stdout || "{}"), sent.stderr).toMatchObject({ status: "ok", url: `${url}/bots/2` });

  const page = await openPage(`${url}/submit`);
  const strays: string[] = [];
  page.on("request", (request) => request.url().startsWith(`${url}/`) || strays.push(request.url()));
  await page.getByLabel("Name").fill("owls");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.getByLabel("Source").getByText("json").first().waitFor();
  expect(await page.context().cookies()).toMatchObject([{ path: "/arena" }]);
  const streaming = page.waitForRequest(/\/events$/);
  await page.getByRole("link", { name: "Watch" }).click();
  await page.getByText("Live", { exact: true }).waitFor();
  expect(await page.locator(`a[href^="/"]:not([href^="/arena/"])`).count()).toBe(0);
  expect([page.url(), strays]).toEqual([`${url}/watch`, []]);

  // A hidden tab lets go of its stream, and takes it up again when it is shown.
  const setHidden = (hidden: boolean) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, hidden);
  await streaming;
  await Promise.all([
    page.waitForEvent("requestfailed", (request) => request.url().endsWith("/events")),
    setHidden(true),
  ]);
  await Promise.all([page.waitForRequest(/\/events$/), setHidden(false)]);
});
