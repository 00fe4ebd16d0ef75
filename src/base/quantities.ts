import * as z from "zod";
import { parseDecimal } from "./schema-shape.ts";
import { formatBytes, formatSeconds } from "./text.ts";

const TIME_UNITS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)?$/, 1],
  [/^(ms|msecs?|milliseconds?)$/, 0.001],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hours?)$/, 3600],
];

/** MB and MiB alike are 1024 × 1024 bytes. */
const SIZE_UNITS: [RegExp, number][] = [
  [/^(b|bytes?)?$/, 1],
  [/^k(i?b?)$/, 2 ** 10],
  [/^m(i?b?)$/, 2 ** 20],
  [/^g(i?b?)$/, 2 ** 30],
];

function parseQuantity(value: number | string, units: [RegExp, number][]): number | undefined {
  if (typeof value === "number") return value;
  const [, digits = "", unit = ""] = /^([\d.,+-]+) *([a-z]*)$/.exec(value.trim().toLowerCase()) ?? [];
  const [amount, factor] = [parseDecimal(digits), units.find(([name]) => name.test(unit))?.[1]];
  return amount === undefined || factor === undefined ? undefined : Number((amount * factor).toPrecision(15));
}

type Quantity = z.ZodType<number, number | string>;

function quantity(units: [RegExp, number][], least: number, most: number, expected: string): Quantity {
  return z.union([z.number(), z.string()], { error: expected }).transform((input, context) => {
    const amount = parseQuantity(input, units);
    if (amount !== undefined && amount >= least && amount <= most) return amount;
    context.issues.push({ code: "custom", input, message: expected });
    return z.NEVER;
  });
}

/** Seconds, from `2`, `500ms` or `1.5 min`. */
export function duration(least: number = 0.001): Quantity {
  const expected = `expected a time such as 500ms or 2s, from ${formatSeconds(least)} to 24 h`;
  return quantity(TIME_UNITS, least, 24 * 3600, expected);
}

/** Bytes, from `1048576`, `64KB` or `1.5 GiB`. */
export function size(least: number, most: number): Quantity {
  const expected = `expected a size such as 64MB, from ${formatBytes(least)} to ${formatBytes(most)}`;
  return quantity(SIZE_UNITS, least, most, expected).transform(Math.round);
}
