import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { BUILT_IN_GAMES, loadBuiltInGame } from "../match/games/built-in-games.ts";
import { temporaryFolder } from "../testing/index.ts";
import { play, readFrames } from "../testing/match.ts";
import { PAGE_FRAMES } from "./api.ts";
import { listenTo } from "./testing/events.ts";
import { eventually, getJson, getPictures, secretGame, talkingBot, upTo, view } from "./testing/index.ts";
import { record, recordLive } from "./testing/recording.ts";

const replayOf = (folder: string) => join(folder, "replay.jsonl.gz");

function rewrite(folder: string, change: (lines: string[]) => string[]) {
  const lines = gunzipSync(readFileSync(replayOf(folder)))
    .toString()
    .split("\n");
  writeFileSync(replayOf(folder), gzipSync(change(lines).join("\n")));
}

async function wholeStream(url: string) {
  const spectator = await listenTo(`${url}/events`);
  await spectator.ended;
  return spectator;
}

test("the list has the newest run first, finds runs in sub-folders, and survives a damaged one", async () => {
  const logs = temporaryFolder({ "damaged/replay.jsonl.gz": "not gzip", "notes/readme.txt": "" });
  await record({ folder: join(logs, "old"), options: { rounds: 2 } });
  await record({ folder: join(logs, "june/é #1 50%"), game: "connect-four" });
  utimesSync(join(logs, "damaged"), 1000, 1000);
  utimesSync(join(logs, "old"), 2000, 2000);
  const url = await view(logs);
  expect(await getJson(`${url}/api/runs`)).toMatchObject({
    total: 3,
    runs: [
      { id: "june/é #1 50%", game: "connect-four", state: "over" },
      { id: "old", length: 2, bots: [{ name: "ada" }, { name: "bob" }] },
      { id: "damaged", problem: expect.stringContaining("damaged") },
    ],
  });
  expect((await getJson(`${url}/api/runs?offset=1&limit=1`)).runs).toMatchObject([{ id: "old" }]);
  expect((await getJson(`${url}/api/matches/${encodeURIComponent("june/é #1 50%")}`)).game).toBe("connect-four");
});

test("nothing outside the folder is served", async () => {
  const root = temporaryFolder({ "canary.log": "turn 1 [stderr] canary\n" });
  const [logs, outside] = [join(root, "logs"), join(root, "logs-private")];
  await record({ folder: outside, options: { rounds: 2 } });
  await record({ folder: join(logs, "match"), options: { rounds: 2 } });
  symlinkSync(outside, join(logs, "linked"));
  mkdirSync(join(logs, "hollow"));
  symlinkSync(replayOf(outside), replayOf(join(logs, "hollow")));
  rmSync(join(logs, "match/ada.log"), { force: true });
  symlinkSync(join(root, "canary.log"), join(logs, "match/ada.log"));
  const url = await view(logs);
  for (const id of ["../logs-private", "match/../../logs-private", outside, "linked", "hollow", "match\0"]) {
    expect((await fetch(`${url}/api/matches/${encodeURIComponent(id)}`)).status, id).toBe(404);
  }
  expect((await getJson(`${url}/api/runs`)).runs).toMatchObject([{ id: "match" }]);
  expect(await getJson(`${url}/api/matches/match/seats/0/log`)).toEqual([]);
  expect((await fetch(`${url}/api/matches/match/seats/0/log.txt`)).status).toBe(404);
  expect((await fetch(`${url}/assets/..%2f..%2fcli.js`)).ok).toBe(false);

  const alone = await view(outside);
  expect((await getJson(`${alone}/api/site`)).home).toBe("/matches/logs-private");
  expect((await fetch(`${alone}/api/matches/logs-private`)).status).toBe(200);
  expect((await fetch(`${alone}/api/matches/logs%2Fmatch`)).status).toBe(404);
});

test("it answers only to its own name", async () => {
  const url = await view(temporaryFolder());
  const status = (path: string, host: string) =>
    new Promise((resolve) => get(url + path, { headers: { host } }, (answer) => resolve(answer.resume().statusCode)));
  for (const path of ["/", "/api/site", "/api/runs"]) {
    for (const host of ["localhost:1", "127.0.0.1", "[::1]:80", "LOCALHOST"])
      expect(await status(path, host)).toBe(200);
    for (const host of ["other.test", "127.0.0.1.other.test", "localhost.test:80"]) {
      expect(await status(path, host)).toBe(421);
    }
  }
});

test.each(BUILT_IN_GAMES)("%s: pages hold what the game draws, and a bot's view is rebuilt", async (name) => {
  const logs = temporaryFolder();
  const folder = join(logs, "m");
  const stop = new AbortController();
  const onTurn = ({ turn }) => void (turn > PAGE_FRAMES + 5 && stop.abort(new Error("enough")));
  await record({ folder, game: name, signal: stop.signal, onTurn }).catch((error) =>
    expect(error.message).toBe("enough"),
  );
  const [game, frames, url] = [
    await loadBuiltInGame(name),
    await readFrames(folder),
    `${await view(logs)}/api/matches/m`,
  ];
  const { options } = (await getJson(url)).setUp;
  const spectator = await listenTo(`${url}/events`);
  await eventually(() => spectator.turns()).toEqual(frames.map(({ turn }) => turn));
  const pages = async (path: string) => [...(await getPictures(`${path}/0`)), ...(await getPictures(`${path}/1`))];
  const drawn = frames
    .slice(0, 2 * PAGE_FRAMES)
    .map(({ view, turn }) => game.draw?.(view, { options, players: 2, turn }));
  expect((await pages(`${url}/pictures`)).map(({ scene }) => scene)).toEqual(JSON.parse(JSON.stringify(drawn)));
  const seen = await pages(`${url}/seats/1/pictures`);
  expect(seen).toHaveLength(drawn.length);
  for (const picture of seen) expect(picture).toHaveProperty("view");
});

describe("a replay that is not whole", () => {
  const damages: [string, (lines: string[]) => string[], RegExp][] = [
    ["half a line", (lines) => lines.with(4, lines[4].slice(0, 10)), /damaged.*line 5/],
    ["a line of another kind", (lines) => lines.with(4, '{"turn":4,"scores":"many"}'), /damaged.*line 5/],
    ["a line that nests without end", (lines) => lines.with(4, "[".repeat(1e5) + "]".repeat(1e5)), /damaged.*line 5/],
  ];
  test.each(damages)("with %s shows its beginning, and says why no more", async (_name, damage, why) => {
    const logs = temporaryFolder();
    await record({ folder: join(logs, "m"), options: { rounds: 9 } });
    rewrite(join(logs, "m"), damage);
    const spectator = await wholeStream(`${await view(logs)}/api/matches/m`);
    expect(spectator.turns()).toEqual(upTo(3));
    expect(spectator.now()).toMatchObject({ state: "over", problem: expect.stringMatching(why) });
  });

  test("from a newer Sky is refused", async () => {
    const logs = temporaryFolder();
    await record({ folder: join(logs, "m"), options: { rounds: 1 } });
    rewrite(join(logs, "m"), (lines) => lines.with(0, lines[0].replace('"format":1', '"format":2')));
    expect((await getJson(`${await view(logs)}/api/matches/m`)).error.message).toContain("newer version of Sky");
  });

  test("of a run that was killed long ago is unfinished, not live", async () => {
    const logs = temporaryFolder();
    await record({ folder: join(logs, "m"), options: { rounds: 9 } });
    rewrite(join(logs, "m"), (lines) => [...lines.slice(0, 5), '{"turn":5,"mo']);
    rmSync(join(logs, "m/summary.json"));
    utimesSync(replayOf(join(logs, "m")), 1000, 1000);
    const url = await view(logs);
    expect((await getJson(`${url}/api/runs`)).runs[0].state).toBe("stalled");
    const spectator = await listenTo(`${url}/api/matches/m/events`);
    await eventually(() => spectator.now()).toMatchObject({ state: "stalled", index: 4 });
  });
});

test("spectators who join late or come back get every turn once", async () => {
  const logs = temporaryFolder();
  const match = recordLive(join(logs, "m"), 80);
  const url = `${await view(logs)}/api/matches/m`;
  await eventually(async () => (await fetch(url)).status).toBe(200);
  const [early, leaver] = [await listenTo(`${url}/events`), await listenTo(`${url}/events`)];
  match.playTo(20);
  await eventually(() => leaver.now()?.index).toBe(20);
  leaver.close();
  expect((await getJson(`${url}/seats/0/pictures/1`)).length).toBe(21 - PAGE_FRAMES);
  match.playTo(50);
  await eventually(() => early.now()?.picture.scene.notes[0].text).toBe("Round 50 of 80");
  const [late, back] = [
    await listenTo(`${url}/events`),
    await listenTo(`${url}/events`, { "last-event-id": leaver.lastId() }),
  ];
  match.playTo(80);
  await Promise.all([match.ended, early.ended, late.ended, back.ended]);
  for (const turns of [early.turns(), late.turns(), [...leaver.turns(), ...back.turns()]])
    expect(turns).toEqual(upTo(80));
  expect(late.now()).toMatchObject({ state: "over", index: 80 });
  const last = (await readFrames(join(logs, "m")))[80];
  expect((await getJson(`${url}/seats/0/pictures/5`)).at(-1).view).toEqual(last.view);
});

test("a user's game is shown without its code, and a module that a stranger's replay names is never run", async () => {
  const files = { "games/secrets.ts": secretGame(), "bot.js": talkingBot("hello") };
  const { project, folder } = await play({ game: "secrets", bots: ["./bot.js", "./bot.js"], files });
  const own = `${await view(folder)}/api/matches/match`;
  await wholeStream(own);
  expect((await getJson(`${own}/seats/0/pictures/0`))[6].view).toEqual({ count: 6, secret: "first-secret" });

  const [canary, planted] = [join(project, "canary"), join(folder, "planted.ts")];
  writeFileSync(planted, secretGame({ canary }));
  rewrite(folder, (lines) => lines.with(0, JSON.stringify({ ...JSON.parse(lines[0]), game_path: planted })));
  const url = `${await view(folder)}/api/matches/match`;
  await wholeStream(url);
  expect((await getPictures(`${url}/pictures/0`))[6].scene.notes).toEqual([{ text: "count 6" }]);
  expect((await getJson(`${url}/seats/0/pictures/0`)).error).toMatchObject({
    code: "no_rules",
    message: expect.stringContaining("--game"),
  });
  expect(existsSync(canary)).toBe(false);
  await view(folder, { game: planted });
  expect(existsSync(canary)).toBe(true);

  async function seenWith(source: string) {
    const game = join(temporaryFolder({ "game.ts": source }), "game.ts");
    const url = `${await view(join(project, "logs"), { game })}/api/matches/match`;
    await wholeStream(url);
    return getJson(`${url}/seats/1/pictures/0`);
  }
  expect((await seenWith(secretGame()))[6].view).toEqual({ count: 6, secret: "second-secret" });
  expect((await seenWith(secretGame({ step: 2 })))[6].problem).toContain("from turn 1 on");
});
