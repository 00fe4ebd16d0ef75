import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { follow } from "../src/starters/testing/follow-page.ts";
import { userShell } from "../src/starters/testing/shell.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { DEBIAN_PYTHON, hasCommand, hasPythonModule, temporaryFolder } from "../src/testing/index.ts";

const LONG = { timeout: 300_000 };
const openPage = useBrowser();
const read = ({ folder }, name) => readFileSync(join(folder, name), "utf8");

test.skipIf(!hasCommand("git"))("improve a bot", LONG, async () => {
  expect((await follow("guides/improving-a-bot.md")).join("")).not.toMatch(/Warning|disqualified/);
});

const CHESS = ["/usr/games/stockfish", "/usr/games/ethereal-chess", "/usr/share/pgn-extract/eco.pgn"];

test.skipIf(!CHESS.every(existsSync))("test a chess engine", LONG, async () => {
  const shell = userShell();
  const output = (await follow("guides/testing-a-chess-engine.md", { shell })).join("");
  const [, games] = /sequential test of 2 bots, (\d+) matches/.exec(output);
  expect(read(shell, "games.pgn").match(/^\[Result /gm)).toHaveLength(Number(games));
});

test("grade a folder of submissions", LONG, async () => {
  expect((await follow("guides/grading-submissions.md")).at(-1)).toContain("ada.html");
});

test.skipIf(!hasPythonModule("numpy") || !hasCommand("make"))("bring a bot with dependencies", LONG, async () => {
  // With no network, the packages come from Debian and from this project. The first Python has none of its own.
  const bare = temporaryFolder();
  await userShell().type(`${DEBIAN_PYTHON} -m venv --without-pip ${bare}`);
  const adapt = (code) =>
    code
      .replace("-m venv", "-m venv --without-pip")
      .replace(/(\S+)\/bin\/pip install -r .*/, "cp -r /usr/lib/python3/dist-packages/numpy $1/lib/*/site-packages")
      .replace(
        /npm install --prefix (\S+) (\S+)/,
        `mkdir $1/node_modules; cp -r "${packagePath("node_modules")}/$2" $1/node_modules`,
      );
  await follow("guides/bots-with-dependencies.md", {
    shell: userShell({ PATH: `${bare}/bin:${process.env.PATH}` }),
    adapt,
  });
});

/** Each name in bold is on the page, and the word before it says what to do with it. */
async function doInBrowser(page: Page, folder: string, steps: string) {
  const step = /(\w+)\s+\*\*(.+?)\*\*(?:\s+(?:to|and pick) `(.+?)`)?/g;
  for (const [, word, name, value] of steps.matchAll(step)) {
    const verb = word.toLowerCase();
    const control = (role) => page.getByRole(role, { name, exact: true }).first();
    if (verb === "open") await control("link").click();
    else if (verb === "see") await page.getByText(name, { exact: true }).first().waitFor();
    else if (verb === "press" && value === undefined) await control("button").click();
    else if (verb === "press") {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), control("button").click()]);
      await chooser.setFiles(join(folder, value));
    } else if (verb === "download") {
      const [download] = await Promise.all([page.waitForEvent("download"), control("link").click()]);
      await download.saveAs(join(folder, download.suggestedFilename()));
    } else if (verb === "set") {
      const field = page.getByLabel(name).first();
      if (await field.evaluate(({ tagName }) => tagName === "SELECT")) await field.selectOption(value);
      else await field.fill(value ?? "one of my own");
    } else throw new Error(`The guide does not say what to do with ${name}.`);
  }
}

test.skipIf(!CHROMIUM)("run a contest", LONG, async () => {
  const shell = userShell();
  const passwords = new Map();
  let page: Page;
  // This arena has a port of its own, and there is no terminal at which to type a password.
  const adapt = (code) =>
    code
      .replace("sky serve\n", "sky serve --port 0\n")
      .replace(":7590/setup", ":.../setup")
      .replace(
        /(sky submit \S+ --arena) \S+ --user (\w+)/g,
        (_, command, team) =>
          `SKY_PASSWORD='${passwords.get(team)}' ${command} ${new URL(page.url()).origin} --user ${team}`,
      );
  async function doSteps(steps, output) {
    page ??= await openPage(/http\S+#\S+/.exec(output)[0]);
    await doInBrowser(page, shell.folder, steps);
    for (const slip of await page.locator(".slips li").all()) {
      passwords.set(await slip.locator("strong").innerText(), await slip.locator("code").innerText());
    }
  }
  await follow("guides/running-a-contest.md", { shell, adapt, doSteps });
  expect(read(shell, "connect-four-ladder.csv")).toContain(",owls,hoot,1,Python,");
  expect(read(shell, "connect-four-final-1.csv")).toMatch(/^1,(owls|foxes),.*\s+2,(owls|foxes),.*\s+,moles,/m);
  expect(read(shell, "sources.zip")).toContain("connect-four/foxes/sly/v1/sly.js");
});
