// A 10,000-turn replay beside one of 100 turns, in a real browser: length should cost little to open, and nothing to scrub.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { openReplay } from "../../src/match/replay/replay-reader.ts";
import { serveView } from "../../src/viewer/serve-view.ts";
import { record } from "../../src/viewer/testing/recording.ts";
import { interleave, median, type Report, timed } from "../measure.ts";

const CHROMIUM: string = "/usr/bin/chromium";
const TURNS = { long: 10_000, short: 100 } as const;
const SCRUB_STEPS: number = 100;

type Length = keyof typeof TURNS;

async function withPage<Result>(
  browser: Browser,
  logs: string,
  use: (page: Page, url: string) => Promise<Result>,
): Promise<Result> {
  // A new server each time, so that nothing has been read before.
  const [server, page] = await Promise.all([serveView({ folder: logs, port: 0 }), browser.newPage()]);
  try {
    return await use(page, server.url);
  } finally {
    await Promise.all([page.close(), server.close()]);
  }
}

/** Until the board is drawn and, with `whole`, every turn is on the timeline. */
async function open(page: Page, url: string, length: Length, whole: boolean): Promise<void> {
  await page.goto(`${url}/matches/${length}`, { waitUntil: "commit" });
  const wanted = whole ? `canvas, input[max="${TURNS[length]}"]` : "canvas";
  await page.waitForFunction(
    (selectors) => selectors.every((selector) => document.querySelector(selector)),
    wanted.split(", "),
  );
}

/** Drags the slider from end to end, a step in each of the browser's frames. Gives the milliseconds of each. */
function drag(page: Page): Promise<number[]> {
  return page.locator("input[type=range]").evaluate(async (slider: HTMLInputElement, steps) => {
    const times: number[] = [];
    for (let step = 1; step <= steps; step++) {
      const began = performance.now();
      slider.valueAsNumber = Math.round((Number(slider.max) * step) / steps);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise(requestAnimationFrame);
      times.push(performance.now() - began);
    }
    return times;
  }, SCRUB_STEPS);
}

/** Jumps to turns that have not been fetched. Gives the milliseconds until each is on the board. */
function jump(page: Page): Promise<number[]> {
  return page.locator("input[type=range]").evaluate(async (slider: HTMLInputElement) => {
    const times: number[] = [];
    const label = (): unknown => document.querySelector("canvas")?.ariaLabel;
    for (let step = 1; step <= 20; step++) {
      const [began, before] = [performance.now(), label()];
      slider.valueAsNumber = Math.floor((Number(slider.max) * step) / 21);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      do await new Promise(requestAnimationFrame);
      while (label() === before);
      times.push(performance.now() - began);
    }
    return times;
  });
}

async function readOnce(folder: string): Promise<void> {
  for await (const _frame of (await openReplay(folder)).frames);
}

async function measure(report: Report, browser: Browser, logs: string): Promise<void> {
  const opening = (length: Length, whole: boolean) => (): Promise<number> =>
    withPage(browser, logs, (page, url) => timed(() => open(page, url, length, whole)));
  const moving = (length: Length, move: typeof drag) => (): Promise<number> =>
    withPage(browser, logs, async (page, url) => {
      await open(page, url, length, true);
      return median(await move(page));
    });
  const figures = await interleave(
    {
      first: opening("long", false),
      whole: opening("long", true),
      short: opening("short", true),
      read: () => timed(() => readOnce(join(logs, "long"))),
      dragLong: moving("long", drag),
      dragShort: moving("short", drag),
      jumpLong: moving("long", jump),
    },
    3,
  );
  const { first, whole, short, read, dragLong, dragShort, jumpLong } = figures;
  const ratios: [work: string, value: number, beside: string, reference: number, unit: string, atMost?: number][] = [
    ["10,000 turns: the first board", first, "opening 100 turns", short, "s", 2],
    ["10,000 turns: the whole timeline", whole, "opening 100 turns, and reading the file once", short + read, "s", 2],
    ["10,000 turns: a step of scrubbing", dragLong, "the same in 100 turns", dragShort, "ms", 1.5],
    ["10,000 turns: a jump, until its board is drawn", jumpLong, "a step of scrubbing 100 turns", dragShort, "ms"],
  ];
  for (const [work, value, beside, reference, unit, atMost] of ratios) {
    report.ratio({ work, value, beside, reference, unit, atMost });
  }
}

export default async function viewer(report: Report): Promise<void> {
  if (!existsSync(CHROMIUM)) {
    report.note("Skipped: it needs Chromium.");
    return;
  }
  const logs = mkdtempSync(join(tmpdir(), "sky-bench-"));
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  try {
    for (const [length, turns] of Object.entries(TURNS)) {
      await record({ folder: join(logs, length), game: "lighthouses", options: { rounds: turns / 2 } });
    }
    report.note(
      "Lighthouses, two seats. While a long replay is dragged, its board changes about once in the time of a jump.",
    );
    await measure(report, browser, logs);
  } finally {
    await browser.close();
    rmSync(logs, { recursive: true, force: true });
  }
}
