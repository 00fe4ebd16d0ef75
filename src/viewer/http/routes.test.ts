import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import { play } from "../../testing/match.ts";
import { eventually, talkingBot } from "../testing/index.ts";
import { recordLive } from "../testing/recording.ts";
import type { MatchAccess } from "./access.ts";
import { viewerRoutes } from "./routes.ts";
import { createServer } from "./server.ts";

const NOTHING = { seats: [], seed: false, live: false, download: false };

/** Returns a function that asks for a path below the match with the access that it is given. */
async function serve(folder: string) {
  const app = await createServer({ site: { kind: "arena", title: "Test" } });
  onTestFinished(() => app.close());
  const paths: string[] = [];
  app.addHook("onRoute", ({ url, method }) => {
    if (method === "GET") paths.push(url);
  });
  const policy = {
    match: (_id, { headers }) => headers.access && { folder, ...NOTHING, ...JSON.parse(headers.access) },
    tournament: () => undefined,
  };
  await app.register(viewerRoutes, { policy });
  const ask = (path: string, access?: Partial<MatchAccess>) =>
    app.inject({ url: `/api/matches/m${path}`, headers: access ? { access: JSON.stringify(access) } : {} });
  const below = (url: string) => url.replace("/api/matches/:id", "").replace(":page", "0").replace(":seat", "1");
  return { app, ask, paths, matchPaths: paths.filter((url) => url.startsWith("/api/matches")).map(below) };
}

const playQuoted = () =>
  play({
    game: "rock-paper-scissors",
    options: { rounds: 3 },
    seed: "the-secret-seed",
    bots: ["./ours.js", "./theirs.js"],
    penalties: { "disqualify-after": 2 },
    files: { "ours.js": talkingBot("our-word", '"our-move"'), "theirs.js": talkingBot("their-word", '"their-move"') },
  });

test("each route shows a caller no more than the policy gives", async () => {
  const { app, ask, paths, matchPaths } = await serve((await playQuoted()).folder);
  expect(paths).toHaveLength(10);
  for (const url of paths) expect((await app.inject(url.replace(/:\w+/g, "0"))).statusCode, url).toBe(404);

  const statuses = async (access: Partial<MatchAccess>) =>
    Object.fromEntries(await Promise.all(matchPaths.map(async (path) => [path, (await ask(path, access)).statusCode])));
  expect(await statuses({ seats: [0], download: true })).toEqual({
    "": 200,
    "/events": 200,
    "/pictures/0": 200,
    "/seats/1/pictures/0": 403,
    "/seats/1/log": 403,
    "/seats/1/log.txt": 403,
    "/replay.jsonl.gz": 403,
    "/summary.json": 403,
  });
  expect(new Set(Object.values(await statuses({ seats: [1], download: true, seed: true })))).toEqual(new Set([200]));

  async function everything(access: Partial<MatchAccess>) {
    const asked = [...matchPaths, ...matchPaths.map((path) => path.replace("/seats/1", "/seats/0"))];
    const answers = await Promise.all(asked.map((path) => ask(path, access)));
    return answers
      .map((it) => (it.headers["content-type"] === "application/gzip" ? gunzipSync(it.rawPayload) : it.body))
      .join();
  }
  expect(await everything({})).not.toMatch(/our-|their-|the-secret-seed|sky-test/);
  const ours = await everything({ seats: [0], download: true, seed: true });
  expect(ours).not.toMatch(/their-|sky-test/);
  for (const word of ["our-word", "our-move", "the-secret-seed"]) expect(ours).toContain(word);
  expect((await ask("/seats/2/log", { seats: "all" })).statusCode).toBe(404);
  expect((await ask("/seats/-1/log", { seats: "all" })).statusCode).toBe(400);
});

test("a match that may not be watched live shows nothing until it is over", async () => {
  const folder = join(temporaryFolder(), "match");
  const { ask, matchPaths } = await serve(folder);
  expect((await ask("", { live: true })).json().error.code).toBe("not_started");
  const match = recordLive(folder, 5);
  await eventually(async () => (await ask("", { live: true })).statusCode).toBe(200);
  for (const path of matchPaths) expect((await ask(path, { seats: "all" })).json().error.code, path).toBe("not_over");
  expect((await ask("/replay.jsonl.gz", { live: true, seed: true, download: true })).statusCode).toBe(403);
  match.playTo(5);
  await match.ended;
  expect((await ask("", {})).json().result.complete).toBe(true);
});

test("every error has one shape, and a failure of Sky's gives nothing away", async () => {
  const app = await createServer({ site: { kind: "arena", title: "Test" } });
  onTestFinished(() => app.close());
  app.post("/api/broken", () => Promise.reject(new Error("a private path")));
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const json = { "content-type": "application/json" };
  for (const [request, status, code] of [
    [{ url: "/api/nothing" }, 404, "not_found"],
    [{ url: "/assets/nothing.js" }, 404, "not_found"],
    [{ url: "/api/%zz" }, 400, "bad_request"],
    [{ url: "/api/broken", method: "POST", headers: json, payload: "{" }, 400, "bad_request"],
    [{ url: "/api/broken", method: "POST" }, 500, "internal_error"],
  ] as const) {
    const answer = await app.inject(request);
    expect([answer.statusCode, answer.json()]).toEqual([status, { error: { code, message: expect.any(String) } }]);
    expect(answer.body).not.toContain("private");
  }
  expect(printed.mock.calls.join()).toContain("a private path");
  const page = await app.inject("/matches/anything");
  expect(page.headers["content-type"]).toContain("text/html");
  expect(page.headers["content-security-policy"]).toMatch(/^default-src 'none';script-src 'self';style-src 'self';/);
});
