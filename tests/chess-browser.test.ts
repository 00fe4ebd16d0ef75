import { existsSync } from "node:fs";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { startArena } from "../src/arena/testing/arena.ts";
import { CHROMIUM, useBrowser } from "../src/testing/browser.ts";
import { play } from "../src/testing/match.ts";
import { view } from "../src/viewer/testing/index.ts";

const STOCKFISH = "/usr/games/stockfish";
const openPage = useBrowser();

/** As White sees the board. */
async function clickSquare(page: Page, [file, rank]: string) {
  const board = page.getByRole("img", { name: /^The board/ });
  const { width } = await board.boundingBox();
  const [x, y] = ["abcdefgh".indexOf(file), 8 - Number(rank)].map((cell) => ((cell + 0.5) * width) / 8);
  await board.click({ position: { x, y } });
}

describe.skipIf(!CHROMIUM || !existsSync(STOCKFISH))("chess in a browser", () => {
  const engine = { path: STOCKFISH, search: { depth: 3 } };

  test("the viewer lists the moves, goes to one, and plots the evaluations", async () => {
    const options = { moves: "e4 c5 Nf3", maxmoves: 25 };
    const { folder, frames } = await play({
      game: "chess",
      bots: [engine, "greedy"],
      options,
      timeouts: { bank: 600 },
    });
    const page = await openPage(await view(folder));
    const moves = page.getByRole("region", { name: "Moves" }).getByRole("button");
    await moves.nth(3 + 7).click();
    const { view: shown, notes } = (await frames())[8];
    await page.getByText(shown.fen, { exact: true }).waitFor();
    expect((await page.locator(".move-list [aria-current]").innerText()).split(/\s+/)).toEqual([
      notes[0].text,
      notes[0].detail,
    ]);
    expect(await moves.first().innerText()).toMatch(/e4\s+book/);
    expect(await page.getByRole("region", { name: "Evaluation" }).locator("path.series").count()).toBe(2);
  });

  test("a person plays an engine in the arena, with two clicks a move", async () => {
    const { url, owls } = await startArena({ games: [{ game: "chess", "house-bots": [engine] }] });
    const cookie = { name: "sky_login", value: owls.token, domain: "127.0.0.1", path: "/", expires: -1 };
    const cookies = [{ ...cookie, httpOnly: true, secure: false, sameSite: "Lax" as const }];
    const page = await openPage(`${url}/play?game=chess`, { storageState: { cookies, origins: [] } });
    await page.getByRole("button", { name: "Play the bot" }).first().click();
    await page.getByText("Your move", { exact: true }).waitFor();
    await clickSquare(page, "g1");
    await page.locator(".board-target").nth(1).waitFor();
    await clickSquare(page, "f3");
    await page.getByText(/5N2.* w KQkq . \d 2$/).waitFor();
    const { game_stuff } = await owls.get(`/api${new URL(page.url()).pathname}`);
    expect(game_stuff.moves).toEqual(["g1f3", expect.any(String)]);
  });
});
