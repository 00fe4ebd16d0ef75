import { afterEach, expect, test, vi } from "vitest";
import { tabulate } from "../../tournament/standings.ts";
import { lowerNumberWins, simulate } from "../../tournament/testing/simulate.ts";
import { leadersOf, ProgressDisplay } from "./progress.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

/** What five seconds at ten matches a second write to a stream. */
async function writesTo(stream: Partial<NodeJS.WriteStream>) {
  const { standings } = tabulate((await simulate({ games: 2 }, 30, lowerNumberWins)).ledger, false);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
  vi.stubEnv("TERM", "xterm");
  vi.stubEnv("FORCE_COLOR", "0");
  const writes: string[] = [];
  const display = new ProgressDisplay({
    ...stream,
    write: (text: string) => writes.push(text) > 0,
  } as NodeJS.WriteStream);
  const progress = { folder: "", done: 100, scheduled: 1000, sprt: null, standings: () => standings };
  display.start(progress, leadersOf(progress));
  for (let tick = 0; tick < 50; tick++) {
    progress.done++;
    vi.advanceTimersByTime(100);
  }
  display.stop();
  return writes;
}

test("a pipe gets plain lines, with the rate of this run alone", async () => {
  expect(await writesTo({})).toEqual(["150/1,000 matches, 10.0/s, 1 min 25 s left\n", "150/1,000 matches, 10.0/s\n"]);
});

test("a terminal gets a bar under as much of the table as fits, and is left clean", async () => {
  const writes = await writesTo({ isTTY: true, columns: 60, rows: 8 });
  const lines = writes.at(-2).replace("\x1b[6F\x1b[J", "").trimEnd().split("\n");
  expect(lines[1]).toMatch(/^ ?1 +bot0 +\+\d+/);
  expect(lines[5]).toBe("██░░░░░░░░░░░░░░ 150/1,000 matches, 10.0/s, 1 min 25 s left");
  expect(lines.every((line) => line.length < 60)).toBe(true);
  expect(writes.at(-1)).toBe("\x1b[6F\x1b[J");
});
