import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { type Client, clientOf, hand, openArena, PASSWORD, pause, startArena } from "../src/arena/testing/arena.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { temporaryFolder } from "../src/testing/index.ts";
import { until } from "../src/tournament/testing/project.ts";

const openPage = useBrowser();

const HOSTILE = "<img src=x onerror=alert(1)>";

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).first().click();
const follow = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).first().click();
const shows = (page: Page, text: string | RegExp) => page.getByText(text, { exact: true }).first().waitFor();

/** The editor shows only a part of its text, so this goes by its own keys. */
async function write(page: Page, text: string) {
  await page.getByLabel("Source").press("ControlOrMeta+a");
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText(text);
}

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
  test("Run waits for a late starter bot, and a lost one is reported", { timeout: 120_000 }, async () => {
    const { url, admin } = await startArena({ games: [{ game: "connect-four", "house-bots": ["random"] }] });
    const page = await openAs(admin, url);
    const held = [];
    await page.route("**/bot.py", (route) => held.push(route));
    await follow(page, "Submit");
    await until(async () => held.length > 0);
    const sent = page.waitForRequest("**/api/runs");
    await press(page, "Run");
    await until(async () => held.length > 1);
    for (const route of held) await route.continue();
    expect((await sent).postDataJSON().source).toContain("def choose_move");

    await page.route("**/bot.py", (route) => route.fulfill({ status: 503 }));
    await page.reload();
    await page.getByText("The starter bot could not be loaded: the server answered with status 503.").waitFor();
  });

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
    await page.getByLabel("Source").getByText("import json").waitFor();
    await press(page, "Submit bot");
    await shows(page, "OK");

    await follow(page, "Submit");
    await page.getByLabel("Bot name").fill("plus");
    await page.getByLabel("Language").selectOption("C++");
    await page.getByLabel("Source").getByText("#include").first().waitFor();
    const { downloads } = await admin.get("/api/games/connect-four");
    const skeleton = await admin.get(downloads.find(({ name }) => name === "bot.cpp").url);
    await write(page, `int main() { return oops; } // ${HOSTILE}`);
    await press(page, "Submit bot");
    await shows(page, "Compile error");
    expect(await page.getByRole("alert").innerText()).toMatch(/oops.*<img src=x/s);
    await follow(page, "New version");
    const saved = { name: "plus.cpp", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${skeleton}`, "utf16le") };
    await page.locator("input[type=file]").first().setInputFiles(saved);
    await press(page, "Submit new version");
    await shows(page, "Active");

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

  test("a private contest runs from the roster to the champion", { timeout: 400_000 }, async () => {
    const game = { game: "rock-paper-scissors", options: { rounds: 3 }, "house-bots": ["./rock.sh"] };
    const config = { games: [game], ladder: { pace: 0 }, private: true };
    const folder = temporaryFolder({ "arena.yaml": JSON.stringify(config), "rock.sh": hand("rock") });
    const { url, adminLink } = await openArena({ config: `${folder}/arena.yaml`, data: `${folder}/data` });
    const admin = await openPage(adminLink);
    await admin.getByLabel("Name").fill("Ada");
    await admin.getByLabel("Password").fill(PASSWORD);
    await press(admin, "Create admin");
    await admin.getByRole("switch", { name: "Open registration" }).click();
    await admin.getByRole("switch", { name: "Open registration", checked: false }).waitFor();
    await admin.getByLabel("Deadline").fill("2999-01-01T12:00");
    await press(admin, "Save");
    await shows(admin, "Saved.");
    await admin.getByRole("textbox", { name: "Announcement" }).fill("Pizza at **noon**");
    await press(admin, "Announce");

    await follow(admin, "Users");
    const roster = Buffer.from("\ufeffTeam;Name\r\nOwls 🦉;Ada\r\nFoxes;Bo\r\nMoles;Cy\r\nVoles;Di\r\n");
    await admin.locator("input[type=file]").setInputFiles({ name: "class.csv", mimeType: "text/csv", buffer: roster });
    await press(admin, "Add 4 teams");
    await admin.locator(".slips code").first().waitFor();
    const passwords = await admin.locator(".slips code").allInnerTexts();
    const asked = admin.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
    await press(admin, "Make admin");
    expect(await asked).toMatch(/^Make \w+ an admin\?/);

    const team = await openPage(`${url}/submit`);
    await team.getByLabel("Name").fill("owls 🦉");
    await team.getByLabel("Password").fill(passwords[0]);
    await press(team, "Sign in");
    await shows(team, "noon");
    await team.getByRole("timer").getByText("Deadline in").waitFor();
    await team.getByLabel("Source").getByText("import json").waitFor();
    await write(team, "def f():");
    await team.keyboard.press("Enter");
    await team.keyboard.type("pass");
    await until(async () => (await team.getByLabel("Source").innerText()).includes("def f():\n    pass"));
    await team.getByLabel("Language").selectOption("shell");
    await team.getByLabel("Source").getByText("#!").first().waitFor();
    await write(team, hand("paper", "echo my own log >&2"));
    await team.getByLabel("Bot name").fill("bot");
    await team.reload();
    await team.getByLabel("Source").getByText("my own log").waitFor();
    await team.getByLabel("Seed").fill("7");
    await press(team, "Run");
    await shows(team, "Your draft won.");
    await team.getByRole("img", { name: /^The board/ }).waitFor();
    await team.getByRole("region", { name: "Log" }).getByText("my own log").waitFor();
    await press(team, "Submit bot");
    await press(team, "Enter in the final");
    await shows(team, "OK");
    for (const [index, name] of ["Foxes", "Moles"].entries()) {
      const { token } = await clientOf(url).post("/api/login", { name, password: passwords[index + 1] });
      await clientOf(url, token).submit("bot", hand("rock"));
    }

    await follow(admin, "Final");
    await admin.getByLabel("Matches per pairing").fill("2");
    await press(admin, "Review the final");
    expect(await admin.getByRole("region", { name: "Missing" }).innerText()).toMatch(/Voles\s+Submitted no bot/);
    await admin.getByText("chosen by its team").waitFor();
    await press(admin, "and start the final");
    await admin.waitForURL(/\/tournaments\/final-1$/);

    // The team's screen is the projector from here on.
    await follow(team, "Watch");
    await team.getByText("about to begin").waitFor();
    await press(admin, "Reveal round 1");
    await team.getByText("after round 1").waitFor();
    await press(admin, "Reveal round 2");
    await admin.getByRole("region", { name: "Champion" }).waitFor();
    const beforeMedals = team.locator("main:not(:has(.champion, .rank-1))");
    await beforeMedals.getByRole("region", { name: "Final", exact: true }).getByText("Owls 🦉").waitFor();
    await team.getByRole("region", { name: "Champion" }).getByText("Owls 🦉").waitFor();
    await follow(team, "Leaderboard");
    await shows(team, "bot (Owls 🦉) won the rock-paper-scissors final");
    expect(await team.locator("tr", { hasText: "house bot" }).locator(".rank").innerText()).toBe("–");
  });
});
