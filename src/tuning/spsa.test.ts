import { expect, test } from "vitest";
import { clamp, gainsAt, moveFor, playable } from "./spsa.ts";

const X = { name: "x", start: 100, min: 0, max: 200, step: 10, rate: 0.002, integer: true };
const Y = { name: "y", start: 3, min: 1, max: 3, step: 0.5, rate: 0.02, integer: true };

// k, direction, result, c, R, plus, minus, and the value after.
const VECTOR = new Map([
  [
    X,
    [
      [1, 1, 3, 20.090928, 0.00208616, 120.0909, 79.9091, 100.125738],
      [9, -1, -4, 16.092425, 0.00310581, 84.0333, 116.2182, 100.325658],
      [17, 1, 0, 15.091231, 0.00338416, 115.4169, 85.2344, 100.325658],
      [1000, 1, 2, 10, 0.002, 110.3257, 90.3257, 100.365658],
    ],
  ],
  [
    Y,
    [
      [1, -1, 3, 1.004546, 0.02086157, 1.9955, 3, 2.937131],
      [9, -1, -4, 0.804621, 0.03105808, 2.1325, 3, 3],
      [17, 1, 0, 0.754562, 0.03384162, 3, 2.2454, 3],
      [1000, -1, 2, 0.5, 0.02, 2.5, 3, 2.98],
    ],
  ],
]);

test.each([...VECTOR])("follows fishtest's rules for $name over 2,000 games", (parameter, rows) => {
  let value = parameter.start;
  for (const [k, direction, result, c, r, plus, minus, after] of rows) {
    const gains = gainsAt(parameter, k, 1000);
    expect(gains.nudge).toBeCloseTo(c, 6);
    expect(gains.rate).toBeCloseTo(r, 8);
    const unrounded = { ...parameter, integer: false };
    expect(playable(value + direction * gains.nudge, unrounded, 0)).toBeCloseTo(plus, 4);
    expect(playable(value - direction * gains.nudge, unrounded, 0)).toBeCloseTo(minus, 4);
    value = clamp(value + moveFor(gains, direction, result), parameter);
    expect(value).toBeCloseTo(after, 6);
  }
});

test("an integer is rounded without bias and within its bounds, and its two sides differ", () => {
  const dithers = Array.from({ length: 100 }, (_, index) => (index + 0.5) / 100);
  expect(dithers.reduce((sum, dither) => sum + playable(7.3, X, dither), 0)).toBe(730);
  expect([playable(0, { ...X, min: 0.5 }, 0), playable(300, { ...X, max: 9.5 }, 0.9)]).toEqual([1, 9]);
  const { nudge } = gainsAt({ ...X, step: 0.01 }, 1000, 1000);
  for (const dither of dithers) expect(playable(7.3 + nudge, X, dither) - playable(7.3 - nudge, X, dither)).toBe(1);
});
