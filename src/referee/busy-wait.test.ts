import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { BusyWait } from "./busy-wait.ts";

let now = 0;
beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setImmediate"] });
  vi.spyOn(performance, "now").mockImplementation(() => now);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** For each of 40 answers that take `ms`, the hundredths of a millisecond for which the event loop was kept awake. */
function awakeFor(ms: number) {
  const busyWait = new BusyWait();
  return Array.from({ length: 40 }, (_, answer) => {
    const began = 1024 * (answer + 1);
    now = began;
    busyWait.start();
    let turns = 0;
    while (vi.getTimerCount() > 0) {
      now = began + ++turns * 0.0101;
      if (now - began >= ms) busyWait.stop();
      vi.runOnlyPendingTimers();
    }
    return turns;
  });
}

test("the event loop stays awake until a quick referee has answered, and no longer", () => {
  expect(awakeFor(0.04)).toEqual(Array(40).fill(4));
});

test("a slow referee is waited for briefly, and seldom", () => {
  expect(awakeFor(5).join()).toMatch(/^(10(,0){16},){2}10(,0){5}$/);
});
