import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { gameModule, pythonBot } from "../src/testing/bots.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";
import { play } from "../src/testing/match.ts";
import { exportReplayHtml } from "../src/viewer/export-html.ts";
import { eventually, secretGame, talkingBot, view } from "../src/viewer/testing/index.ts";
import { record } from "../src/viewer/testing/recording.ts";

const openPage = useBrowser();

const MARKUP = "</script><img src=x onerror=alert(1)>";

/** `theirs` makes an invalid move on turn 40. */
const playWithFault = () =>
  play({
    game: "rock-paper-scissors",
    options: { rounds: 70 },
    seed: "the-secret-seed",
    bots: ["./ours.js", "./theirs.js"],
    files: {
      "ours.js": talkingBot(`our-word ${MARKUP}`, '"paper"'),
      "theirs.js": talkingBot("their-word", 'turn === 40 ? "their-move" : "rock"'),
    },
  });

const playSecrets = (game: string, move?: string) =>
  play({
    game: "secrets",
    bots: ["./ours.js", "./theirs.js"],
    files: { "games/secrets.ts": game, "ours.js": talkingBot("our-word"), "theirs.js": talkingBot("their-word", move) },
  });

const showsRound = (page: Page, round: number) => page.getByText(`Round ${round} of`).waitFor();
const currentLog = (page: Page) => page.locator(".log-line.current").allInnerTexts().then(String);

/** The page and all that is packed in it. */
function unpacked(file: string) {
  const html = readFileSync(file, "utf8");
  const parts = [...html.matchAll(/<script type="text\/plain" id="[\w-]+">([^<]*)/g)];
  return html + parts.map(([, text]) => gunzipSync(Buffer.from(text, "base64"))).join();
}

describe.skipIf(!CHROMIUM)("in the browser", () => {
  test("a line of no length is a dot", async () => {
    const lines = "[[[0, 0]], [[1, 0], [1, 0]], [[2, 0], [2.1, 0]]]";
    const shapes = `${lines}.map((points) => ({ kind: "line", color: "red", points }))`;
    const game = gameModule(`draw: () => ({ width: 4, height: 1, shapes: ${shapes} })`);
    const files = { "games/sums.js": game, "one.py": pythonBot("answer(1)") };
    const page = await openPage(await view((await play({ game: "sums", bots: ["./one.py"], files })).folder));
    const coloursOfCells = () =>
      page
        .locator("canvas")
        .first()
        .evaluate((canvas: HTMLCanvasElement) =>
          [0.5, 1.5, 2.5, 3.5].map((x) =>
            canvas
              .getContext("2d")
              .getImageData((x * canvas.width) / 4, canvas.height / 2, 1, 1)
              .data.join(),
          ),
        );
    await expect.poll(async () => new Set(await coloursOfCells()).size, { timeout: 30_000 }).toBe(2);
    const [single, doubled, line] = await coloursOfCells();
    expect([single, doubled]).toEqual([line, line]);
  });

  test("sky view leads from the list to a match, which can be stepped, scrubbed, played and linked", async () => {
    const { project } = await playWithFault();
    const server = sky(["view", "--port", "0"], { cwd: project });
    const url = (await server[Symbol.asyncIterator]().next()).value;
    const page = await openPage(url);
    await page.getByRole("link", { name: /rock-paper-scissors.*70 turns/ }).click();
    await page.getByText("Turn 0 of 70").waitFor();
    await page.keyboard.press("Shift+ArrowRight");
    await showsRound(page, 10);
    await page.getByRole("button", { name: "Previous turn" }).click();
    await showsRound(page, 9);
    await page.keyboard.press("]");
    await showsRound(page, 40);
    expect(await page.getByRole("list", { name: "Bots" }).innerText()).toMatch(
      /ours\s+40.*theirs\s+−2\s+invalid-move/s,
    );
    await eventually(() => currentLog(page)).toMatch(/move-errors.*their-move/s);

    await page.getByLabel("Turn", { exact: true }).fill("65");
    await showsRound(page, 65);
    await page.getByLabel("Point of view").selectOption("What ours saw");
    await page.getByRole("button", { name: "JSON" }).click();
    await eventually(() => page.locator(".stage .json").innerText()).toContain('"last": ["paper","rock"]');
    await eventually(() => currentLog(page)).toContain(`our-word ${MARKUP} 65`);
    await page.waitForURL(/turn=65&seat=0/);
    await page.reload();
    await showsRound(page, 65);
    await page.getByText("What ours knows after turn 65").waitFor();

    await page.getByRole("button", { name: "Turn 40, theirs: invalid move" }).click();
    await page.getByLabel("Speed").selectOption("50 turns/s");
    await page.getByRole("button", { name: "Play", exact: true }).click();
    await page.getByRole("list", { name: "Bots" }).getByText("Won").waitFor();
    await showsRound(page, 70);
    for (const plot of ["Score", "Time per move"]) {
      expect(await page.getByRole("region", { name: plot }).locator(".series").count()).toBe(2);
    }
    server.kill("SIGINT");
    expect((await server).exitCode).toBe(130);
  });

  test("a user's game is drawn from its stored scenes, in either theme, and shown as JSON without them", async () => {
    const page = await openPage(`${await view((await playSecrets(secretGame())).folder)}/matches/match?turn=3`);
    await page.getByText("count 3").waitFor();
    const cells = () =>
      page.locator("canvas").evaluate((canvas: HTMLCanvasElement) =>
        [2, 3].map((x) =>
          canvas
            .getContext("2d")
            .getImageData((canvas.width * (x + 0.5)) / 7, canvas.height / 2, 1, 1)
            .data.join(),
        ),
      );
    await eventually(cells).toEqual(["244,246,250,255", "0,114,198,255"]);
    await page.locator("canvas").hover();
    expect(await page.getByRole("tooltip").innerText()).toBe("<b>piece</b>");
    await page.getByRole("button", { name: "Switch to the dark theme" }).click();
    await eventually(cells).toEqual(["20,27,43,255", "63,155,240,255"]);
    await page.keyboard.press("v");
    await page.getByText('"secret": "first-secret"').waitFor();

    await page.goto(await view((await playSecrets(secretGame({ draws: false }))).folder));
    await page.getByText("Turn 0 of 6").waitFor();
    await page.keyboard.press("End");
    await page.getByText('"count": 6').waitFor();
  });

  test("on a phone nothing is wider than the screen, names stay text, and dead ends say what to do", async () => {
    const logs = temporaryFolder();
    const url = await view(logs);
    const page = await openPage(url, { viewport: { width: 360, height: 700 } });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    await page.getByText("sky run match.yaml").waitFor();
    await record({ folder: join(logs, "m"), game: "snake", names: [MARKUP, "w".repeat(64)] });
    await page.getByText(MARKUP).waitFor();
    expect(await width()).toBe(360);
    await page.getByText(MARKUP).click();
    await page.getByRole("heading", { name: MARKUP }).waitFor();
    await eventually(async () => (await page.locator("canvas").boundingBox()).width).toBeGreaterThan(300);
    expect(await width()).toBe(360);
    await page.goto(`${url}/matches/gone`);
    await page.getByText("There is no such match.").waitFor();
  });

  test("an exported page works from a file, and asks the network for nothing", async () => {
    const { folder, project } = await playWithFault();
    const { exitCode } = await sky(["replay", folder, "--html", "match.html", "--bot", "ours"], { cwd: project });
    expect(exitCode).toBe(0);
    const file = join(project, "match.html");
    expect(unpacked(file)).toContain("our-word");
    expect(unpacked(file)).not.toMatch(/their-word|their-move|the-secret-seed|sky-test/);

    const page = await openPage("about:blank");
    const asked: string[] = [];
    page.on("request", (request) => asked.push(new URL(request.url()).protocol));
    await page.goto(`${pathToFileURL(file)}?turn=33`);
    await showsRound(page, 33);
    await eventually(() => currentLog(page)).toContain(`our-word ${MARKUP} 33`);
    await page.keyboard.press("v");
    await page.getByText("You are on the left").waitFor();
    await page.waitForURL(/seat=0/);
    expect(asked).toEqual(["file:"]);
  });
});

test("an export holds one team's view and moves at most, and refuses what it cannot do", async () => {
  const { folder, project } = await playSecrets(secretGame(), '"their-move"');
  const [file, game] = [join(project, "page.html"), join(project, "games/secrets.ts")];
  await exportReplayHtml(folder, file, { bot: "ours", game });
  expect(unpacked(file)).toContain("first-secret");
  expect(unpacked(file)).not.toMatch(/second-secret|their-word|their-move/);
  await exportReplayHtml(folder, file);
  expect(unpacked(file)).toContain("count 6");
  expect(unpacked(file)).not.toMatch(/first-secret|second-secret|our-word|their-word|their-move/);

  await expect(exportReplayHtml(folder, file, { bot: "our" })).rejects.toThrow('Did you mean "ours"?');
  await expect(exportReplayHtml(folder, join(project, "no/such.html"))).rejects.toThrow("cannot be written");
  await expect(exportReplayHtml(folder, join(folder, "replay.jsonl.gz"))).rejects.toThrow("the match's own");
  await expect(exportReplayHtml(project, file)).rejects.toThrow("There is no replay");
  writeFileSync(join(folder, "replay.jsonl.gz"), "");
  await expect(exportReplayHtml(folder, file)).rejects.toThrow("never started");
});

test("sky view says why it cannot start", async () => {
  const cwd = temporaryFolder();
  const taken = new URL(await view(cwd)).port;
  for (const [args, why] of [
    [["nowhere"], "nowhere does not exist"],
    [["--host", ""], "is empty"],
    [["--port", taken], "the port is in use"],
  ] as const) {
    expect(await sky(["view", ...args], { cwd })).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(why) });
  }
});
