import { expect, onTestFinished, test, vi } from "vitest";
import { RateBudget } from "./rate-budget.ts";
import { startTicker } from "./ticker.ts";

test("a budget allows its burst, then its rate, and saves up no more than the burst", () => {
  let now = 0;
  const budget = new RateBudget(100, 2, () => now);
  expect([budget.spend(), budget.spend(), budget.spend(), budget.spend(4)]).toEqual([0, 0, 10, 50]);
  now = 60_000;
  expect([budget.spend(2), budget.spend()]).toEqual([0, 10]);
});

test("ticks keep to a schedule that timers cannot express, change pace, and stop", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const tick = vi.fn();
  const ticker = startTicker(0.0025, tick);
  vi.advanceTimersByTime(1001);
  expect(tick).toHaveBeenCalledTimes(400);
  ticker.setSeconds(0.1);
  vi.advanceTimersByTime(1001);
  ticker.stop();
  vi.advanceTimersByTime(1000);
  expect(tick).toHaveBeenCalledTimes(410);
});

/** Fake timers beside a clock that is set by hand, so that it can jump as it does in a stall. */
function stallableClock() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setImmediate"] });
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => {
    now.mockRestore();
    vi.useRealTimers();
  });
  return now;
}

test.each([
  [undefined, 501],
  [0.25, 27],
])("after a stall of 5 s, a ticker that may be %s s late has ticked %i times", (maxLate, ticks) => {
  const now = stallableClock();
  const tick = vi.fn();
  startTicker(0.01, tick, maxLate);
  for (const time of [5000, 5010]) {
    now.mockReturnValue(time);
    vi.advanceTimersByTime(10);
  }
  expect(tick).toHaveBeenCalledTimes(ticks);
});

test("changes of pace while it is behind add no further runs", () => {
  const now = stallableClock();
  const ticker = startTicker(0.01, () => {});
  now.mockReturnValue(5000);
  for (let change = 0; change < 100; change++) ticker.setSeconds(0.01);
  expect(vi.getTimerCount()).toBe(1);
});
