import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { type Client, hand, openArena, PASSWORD, pause, startArena } from "../src/arena/testing/arena.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { temporaryFolder } from "../src/testing/index.ts";
import { until } from "../src/tournament/testing/project.ts";

const openPage = useBrowser();

const HOSTILE = "<img src=x onerror=alert(1)>";

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).first().click();
const follow = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).first().click();
const shows = (page: Page, text: string | RegExp) => page.getByText(text, { exact: true }).first().waitFor();

async function openAs({ token }: Client, url: string) {
  const cookie = { name: "sky_login", value: token, domain: "127.0.0.1", path: "/", expires: -1 };
  const cookies = [{ ...cookie, httpOnly: true, secure: false, sameSite: "Lax" as const }];
  const page = await openPage(url, { storageState: { cookies, origins: [] } });
  page.on("dialog", (dialog) => dialog.accept());
  return page;
}

/** A page listens to keys only from the frame after it appeared. */
const settled = (page: Page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

/** Does `move` when the person is asked, and waits until the arena has taken it. */
async function takeTurn(page: Page, move: () => Promise<unknown>) {
  await shows(page, "Your move");
  await settled(page);
  const [answer] = await Promise.all([page.waitForResponse(/\/turn$/), move()]);
  return answer.status();
}

/** Repeats one move until the game is over. The page may lag behind the game, so some may come out of turn. */
async function playOut(page: Page, move: () => Promise<unknown>) {
  await until(async () => {
    await move();
    return page.getByRole("link", { name: "Play again" }).isVisible();
  });
}

describe.skipIf(!CHROMIUM)("in a browser", () => {
  test("a team registers, submits Python and C++, watches live, reads the leaderboard and a replay, and plays", {
    timeout: 300_000,
  }, async () => {
    const { url, admin } = await startArena({
      games: [{ game: "connect-four", "house-bots": [], pace: "200ms" }],
    });
    const page = await openPage(url);
    await follow(page, "Join the contest");
    await page.getByLabel("Team name").fill(HOSTILE);
    await page.getByLabel("Password").fill(PASSWORD);
    await press(page, "Create account");

    await page
      .getByRole("region", { name: "Rules of connect-four" })
      .getByRole("heading", { name: "View and move" })
      .waitFor();
    await page.getByLabel("Bot name").fill("<b>py</b>");
    await until(async () => (await page.getByLabel("Source").inputValue()).includes("import json"));
    await press(page, "Submit bot");
    await shows(page, "OK");

    await follow(page, "Submit");
    await page.getByLabel("Bot name").fill("plus");
    await page.getByLabel("Language").selectOption("C++");
    const skeleton = await until(async () => {
      const source = await page.getByLabel("Source").inputValue();
      return source.includes("#include") && source;
    });
    await page.getByLabel("Source").fill(`int main() { return oops; } // ${HOSTILE}`);
    await press(page, "Submit bot");
    await shows(page, "Compile error");
    expect(await page.getByRole("alert").innerText()).toMatch(/oops.*<img src=x/s);
    await follow(page, "New version");
    const saved = { name: "plus.cpp", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${skeleton}`, "utf16le") };
    await page.locator("input[type=file]").first().setInputFiles(saved);
    await press(page, "Submit new version");
    await shows(page, "Plays");

    await follow(page, "Watch");
    await shows(page, "Live");
    await page.getByRole("img", { name: /^The board/ }).waitFor();
    const shown = () =>
      page.evaluate(
        () =>
          new Set(
            performance.getEntriesByType("resource").flatMap(({ name }) => /\/api\/matches\/\d+$/.exec(name) ?? []),
          ).size,
      );
    await page.evaluate(() => performance.clearResourceTimings());
    await until(async () => (await shown()) > 1);
    await pause(admin);

    await follow(page, "Leaderboard");
    await page.locator("tbody tr").nth(1).waitFor();
    expect(await page.locator("tbody").innerText()).toMatch(/<b>py<\/b>\s+<img src=x/);
    expect(await page.locator("main img").count()).toBe(0);
    await follow(page, "plus");
    await page.locator("a.match-row").first().click();
    await page.getByRole("link", { name: "replay.jsonl.gz" }).waitFor();
    await shows(page, /^Turn 0 of [1-9]\d*$/);
    await press(page, /^Next turn/);
    await shows(page, /^Turn 1 of \d+$/);

    await follow(page, "Play");
    await press(page, "Play the bot");
    const board = page.getByRole("img", { name: /^The board/ });
    expect(await takeTurn(page, () => board.click())).toBe(200);
    let column = 0;
    await playOut(page, () => page.keyboard.press(String(column++ % 8)));
    await follow(page, "See the replay");
    await page.getByRole("link", { name: "summary.json" }).waitFor();
  });

  test("a person steers a snake by keyboard, and gives orders in Bomberland", async () => {
    const games = ["snake", "bomberland"].map((game) => ({ game, "house-bots": ["random"] }));
    const { url, owls } = await startArena({ games });
    const page = await openAs(owls, `${url}/play?game=snake`);
    await press(page, "Play the bot");
    expect(await takeTurn(page, () => page.keyboard.press("ArrowLeft"))).toBe(200);
    await playOut(page, () => page.keyboard.press("ArrowLeft"));
    await shows(page, "You lost");

    await follow(page, "Play again");
    await follow(page, "bomberland");
    await page.getByRole("heading", { name: "Play bomberland" }).waitFor();
    await press(page, "Play the bot");
    expect(await takeTurn(page, () => press(page, /^wait/))).toBe(200);
    const session = `/api${new URL(page.url()).pathname}`;
    await until(async () => (await owls.get(session)).players_turn.length > 0);
    await press(page, /^bomb/);
    expect(await takeTurn(page, () => press(page, "Send move"))).toBe(200);
    await until(async () => (await owls.get(session)).game_stuff.entities.some(({ type }) => type === "b"));
    await press(page, "Leave");
    await shows(page, "No open tables");
  });

  test("two people meet at a table and play", async () => {
    const { url, owls } = await startArena({ games: [{ game: "connect-four", "house-bots": [] }] });
    const host = await openAs(owls, `${url}/play`);
    await press(host, "Open a table");
    const guest = await openPage(await host.getByLabel("Whoever opens this link").inputValue());
    await guest.getByLabel("Name").fill("foxes");
    await guest.getByLabel("Password").fill(PASSWORD);
    await press(guest, "Sign in");
    await press(guest, "Take a seat");
    await press(host, "Start the game");
    for (let turn = 0; turn < 7; turn++) {
      const page = [host, guest][turn % 2];
      await takeTurn(page, () => page.keyboard.press(String(1 + (turn % 2))));
      if (turn < 6) await shows(page, "Waiting…");
    }
    await shows(host, "You won");
    await shows(guest, "You lost");
  });

  test("the organiser follows the link, closes registration, adds a team and starts a final", async () => {
    const game = { game: "rock-paper-scissors", options: { rounds: 3 }, "house-bots": ["./rock.sh", "./paper.sh"] };
    const files = {
      "arena.yaml": JSON.stringify({ games: [game] }),
      "rock.sh": hand("rock"),
      "paper.sh": hand("paper"),
    };
    const folder = temporaryFolder(files);
    const { adminLink } = await openArena({ config: `${folder}/arena.yaml`, data: `${folder}/data` });
    const page = await openPage(adminLink);
    await page.getByLabel("Name").fill("Ada");
    await page.getByLabel("Password").fill(PASSWORD);
    await press(page, "Create admin");
    await page.getByRole("switch", { name: "Open registration" }).click();
    await page.getByRole("switch", { name: "Open registration", checked: false }).waitFor();
    await follow(page, "Users");
    await page.getByLabel("Name").fill("moles");
    await press(page, "Add user");
    await shows(page, /^[a-z]{5}(-[a-z]{5}){3}$/);
    await follow(page, "Contest");
    await page.getByLabel("Entrants").selectOption("house");
    await press(page, "Freeze submissions and start the final");
    await page.waitForURL(/\/tournaments\/final-1$/);
    await follow(page, "Leaderboard");
    await shows(page, "paper won the rock-paper-scissors final");
    await follow(page, "Watch");
    await page.getByRole("region", { name: "The final" }).getByText("10 wins").waitFor();
  });
});
