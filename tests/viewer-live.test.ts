import { join } from "node:path";
import type { Readable } from "node:stream";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadMatchFile } from "../src/match/config/match-file.ts";
import { loadBuiltInGame } from "../src/match/games/built-in-games.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";
import { resumeTournament, runTournament } from "../src/tournament/run-tournament.ts";
import { type LiveOptions, serveLive } from "../src/viewer/serve-live.ts";
import { serveView } from "../src/viewer/serve-view.ts";
import { listenTo } from "../src/viewer/testing/events.ts";
import { eventually, getJson, talkingBot, view } from "../src/viewer/testing/index.ts";
import { record, recordLive } from "../src/viewer/testing/recording.ts";

const openPage = useBrowser();

async function live(options: LiveOptions) {
  const server = await serveLive({ port: 0, ...options });
  onTestFinished(() => server.close());
  return server;
}

/** Paper beats rock, and rock beats the bot that fumbles. */
async function setUp(bots: string[], tournament: object) {
  const keys = { game: "rock-paper-scissors", options: { rounds: 1 }, timeouts: { init: 60, move: 60 }, seed: 1 };
  const project = temporaryFolder({
    "match.yaml": JSON.stringify({ ...keys, bots, tournament }),
    "bots/paper.js": talkingBot("", '"paper"'),
    "bots/rock.js": talkingBot("", '"rock"'),
    "bots/fumble.js": talkingBot("", '"their-move"'),
  });
  return { file: await loadMatchFile(join(project, "match.yaml")), folder: join(project, "logs/cup") };
}

describe.skipIf(!CHROMIUM)("in the browser", () => {
  test("a live match is followed, can be paused, outlasts a restart of the server, and ends in its result", async () => {
    const logs = temporaryFolder();
    const match = recordLive(join(logs, "m"), 90);
    match.playTo(10);
    const first = await serveView({ folder: logs, port: 0 });
    await eventually(async () => (await fetch(`${first.url}/api/matches/m`)).ok).toBe(true);
    const page = await openPage(`${first.url}/matches/m`);
    await page.getByText("Round 10 of 90").waitFor();
    await page.keyboard.press("ArrowLeft");
    match.playTo(20);
    await page.getByText("Turn 9 of 20").waitFor();
    await page.getByRole("button", { name: "Back to live" }).click();
    await page.getByText("Round 20 of 90").waitFor();

    await first.close();
    await page.getByText("Reconnecting").waitFor();
    match.playTo(50);
    await view(logs, { port: Number(new URL(first.url).port) });
    await page.getByText("Round 50 of 90").waitFor();
    match.playTo(90);
    await page.getByRole("region", { name: "Result" }).waitFor();
    await page.getByLabel("Turn", { exact: true }).fill("35");
    await page.getByText("Round 35 of 90").waitFor();
    await page.getByText("Turn 35 of 90").waitFor();
  });

  test("--web waits for a game, stays with it to its end, and goes on to the next", async () => {
    const logs = temporaryFolder();
    await record({ folder: join(logs, "earlier"), options: { rounds: 1 } });
    const { url } = await live({ logs });
    const page = await openPage(url);
    await page.getByText("Waiting for a game").waitFor();
    const first = recordLive(join(logs, "a"), 5);
    await page.getByText("Round 1 of 5").waitFor();
    const second = recordLive(join(logs, "b"), 7);
    await eventually(async () => (await getJson(`${url}/api/showing`)).match).toBe("b");
    expect((await getJson(`${url}/api/showing?current=a`)).match).toBe("a");
    first.playTo(5);
    await page.getByText("Round 1 of 7").waitFor();
    second.playTo(7);
    await page.getByRole("region", { name: "Result" }).waitFor();
  });

  test("--web shows a game that is only watched", async () => {
    const [game, server] = [await loadBuiltInGame("rock-paper-scissors"), await live({})];
    const show = (turn: number, names: string[]) =>
      server.show(game, {
        view: { last: ["rock", "paper"] },
        options: { rounds: 9 },
        turn,
        names,
        scores: [0, 10 * turn],
      });
    show(1, ["red", "blue"]);
    const page = await openPage(server.url);
    await page.getByText("Round 1 of 9").waitFor();
    show(7, ["red", "renamed"]);
    await page.getByText("Round 7 of 9").waitFor();
    expect(await page.getByRole("list", { name: "Bots" }).innerText()).toMatch(/renamed\s+70/);
  });

  test("a tournament's page fills in as it is played, and leads to its matches and back", async () => {
    const { file, folder } = await setUp(["rock", "paper", "fumble"], { format: "knockout", games: 2 });
    const stop = new AbortController();
    const onProgress = () => stop.abort(new Error("stopped"));
    await expect(runTournament(file, { folder, jobs: 1, signal: stop.signal, onProgress })).rejects.toThrow("stopped");
    const url = await view(join(folder, ".."));
    const page = await openPage(url);
    await page.getByRole("link", { name: /knockout.*Unfinished/ }).click();
    await page.getByText("to be decided").waitFor();
    await resumeTournament(folder, { jobs: 1 });
    await page.getByRole("region", { name: "Bracket" }).getByRole("button", { name: "rock 0 paper 2" }).waitFor();
    const standings = page.getByRole("region", { name: "Standings" });
    expect(await standings.getByRole("rowheader").allInnerTexts()).toEqual(["paper", "rock", "fumble"]);
    expect(await standings.getByRole("img").count()).toBe(3);
    await page
      .getByRole("region", { name: "By seat" })
      .getByRole("row", { name: /^Seat 0 50(\.0)?%.* 2 0 2$/ })
      .waitFor();

    await page.getByRole("button", { name: "paper against rock: 2 won, 0 drawn, 0 lost" }).click();
    const matches = page.getByRole("region", { name: "Matches" }).getByRole("link");
    await eventually(() => matches.count()).toBe(2);
    await matches.first().click();
    await page.getByRole("heading", { name: /^(rock vs paper|paper vs rock)$/ }).waitFor();
    await page.getByRole("link", { name: "Tournament" }).click();
    await page.getByRole("link", { name: "See an example" }).click();
    await page.getByText('"their-move" is not a valid move').first().waitFor();

    const open = await live({ logs: join(folder, ".."), address: "0.0.0.0" });
    const shown = await Promise.all(["", "/matches"].map((path) => getJson(`${open.url}/api/tournaments/cup${path}`)));
    expect(shown).toMatchObject([{ seed: null, matches: 4 }, { total: 4 }]);
    expect(JSON.stringify(shown).replace('"seed":null', "")).not.toMatch(/their-move|"seed"|sky-test/);
    expect(await getJson(`${open.url}/api/matches/${encodeURIComponent(shown[1].matches[0].id)}`)).toMatchObject({
      seats: [],
      setUp: null,
      download: false,
    });
  });

  test("a sequential test's page shows its path, its bounds and its verdict", async () => {
    const { file, folder } = await setUp(["paper", "rock"], { games: 40, sprt: { elo1: 200, alpha: 0.3, beta: 0.3 } });
    const { sprt } = await runTournament(file, { folder, jobs: 1 });
    const card = (await openPage(await view(folder))).getByRole("region", { name: "Sequential test" });
    await card.getByText("H1 accepted").waitFor();
    await card.getByText("H1 above 0.85").waitFor();
    expect((await card.locator(".series").getAttribute("d")).match(/L/g)).toHaveLength(sprt.pentanomial[4]);
  });
});

test("sky host and sky watch serve a game with --web, tell its spectators of its end, and exit", async () => {
  const said = (stream: Readable, pattern: RegExp) =>
    new Promise<string>((resolve) => {
      stream.on("data", (text) => {
        const found = pattern.exec(String(text));
        if (found) resolve(found[0]);
      });
    });
  const host = sky("host zappy -p 0 -x 10 -y 12 -n red blue -c 1 --web=0".split(" "), { cwd: temporaryFolder() });
  const [hostUrl, port] = await Promise.all([said(host.stderr, /http\S+/), said(host.stdout, /(?<=:)\d+/)]);
  const watch = sky(["watch", "zappy", "-p", port, "-h", "127.0.0.1", "--web=0"]);
  const watchUrl = await said(watch.stderr, /http\S+/);
  await eventually(async () => (await getJson(`${watchUrl}/api/showing`)).watched).not.toBeNull();
  await eventually(async () => (await getJson(`${hostUrl}/api/showing`)).match).not.toBeNull();
  const { match } = await getJson(`${hostUrl}/api/showing`);
  const spectators = [
    await listenTo(`${hostUrl}/api/matches/${match}/events`),
    await listenTo(`${watchUrl}/api/watched/events`),
  ];
  for (const { now } of spectators)
    await eventually(now).toMatchObject({ picture: { scene: { width: 10, height: 12 } } });
  host.kill("SIGINT");
  expect((await watch).exitCode).toBe(0);
  expect((await host).signal).toBeUndefined();
  for (const { now, ended } of spectators) expect(await ended.then(now)).toMatchObject({ state: "over" });
});
