import fc from "fast-check";
import { expect, test } from "vitest";
import { type ChartPoint, roundTicks, thin } from "./chart-scale.ts";

test("ticks are few, rising, and cover their range", () => {
  const value = fc.integer({ min: -1e9, max: 1e9 }).map((micros) => micros / 1e6);
  fc.assert(
    fc.property(value, value, fc.integer({ min: 2, max: 12 }), (a, b, count) => {
      const ticks = roundTicks(Math.min(a, b), Math.max(a, b), count);
      expect(ticks[0]).toBeLessThanOrEqual(Math.min(a, b) + 1e-9);
      expect(ticks.at(-1)).toBeGreaterThanOrEqual(Math.max(a, b) - 1e-9);
      expect(ticks.length).toBeLessThanOrEqual(count + 3);
      expect(ticks).toEqual([...new Set(ticks)].sort((x, y) => x - y));
    }),
    { seed: 1 },
  );
  expect(roundTicks(0, 0, 4, 1)).toEqual([0, 1]);
  expect(roundTicks(0, 0.29, 3)).toEqual([0, 0.1, 0.2, 0.3]);
});

test("thinning keeps the order, the ends and the extremes", () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer(), { minLength: 1, maxLength: 300, size: "max" }),
      fc.integer({ min: 1, max: 20 }),
      (ys, buckets) => {
        const points = ys.map((y, x): ChartPoint => [x, y]);
        const kept = thin(points, buckets);
        expect(kept.length).toBeLessThanOrEqual(2 * buckets + 2);
        expect(kept).toEqual(points.filter((point) => kept.includes(point)));
        expect([kept[0], kept.at(-1)]).toEqual([points[0], points.at(-1)]);
        expect(kept.map(([, y]) => y)).toEqual(expect.arrayContaining([Math.min(...ys), Math.max(...ys)]));
      },
    ),
    { seed: 1 },
  );
});
