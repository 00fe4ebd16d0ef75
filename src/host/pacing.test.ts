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
