export type ChartPoint = [x: number, y: number];

/** Round values that cover `low` to `high` in about `count` steps. */
export function roundTicks(low: number, high: number, count: number, leastStep: number = 0): number[] {
  const span = high - low || Math.abs(high) || 1;
  if (!Number.isFinite(span)) return [0, 1];
  const power = 10 ** Math.floor(Math.log10(span / count));
  const step = Math.max(leastStep, power * ([1, 2, 5].find((factor) => factor * power >= span / count) ?? 10));
  const first = Math.floor(low / step);
  const steps = Math.min(4 * count, Math.max(1, Math.ceil(high / step) - first));
  return Array.from({ length: steps + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** At most `2 * buckets + 2` of the points. The ends and the extremes of each bucket stay, so no spike is lost. */
export function thin(points: readonly ChartPoint[], buckets: number): readonly ChartPoint[] {
  if (points.length <= 2 * buckets + 2) return points;
  const kept = new Set([0]);
  const height = (index: number): number => points[index]?.[1] ?? 0;
  const size = Math.ceil(points.length / buckets);
  for (let start = 0; start < points.length; start += size) {
    let [lowest, highest] = [start, start];
    for (let index = start; index < Math.min(points.length, start + size); index++) {
      if (height(index) < height(lowest)) lowest = index;
      if (height(index) > height(highest)) highest = index;
    }
    kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
  }
  return [...kept.add(points.length - 1)].map((index) => points[index] as ChartPoint);
}
