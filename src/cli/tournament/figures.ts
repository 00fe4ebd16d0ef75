import type { SprtState } from "../../ratings/types.ts";

const UNKNOWN: string = "-";

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export function signed(value: number | null, digits: number = 0): string {
  if (value === null) return UNKNOWN;
  const text = Math.abs(value).toFixed(digits);
  return Number(text) === 0 ? text : `${value < 0 ? "-" : "+"}${text}`;
}

export const percent = (share: number | null): string => (share === null ? UNKNOWN : `${(100 * share).toFixed(1)}%`);

/** No number of matches makes it certain, so it is never rounded to 0% or 100%. */
export const likelihood = (probability: number): string =>
  probability > 0.999 ? ">99.9%" : probability < 0.001 ? "<0.1%" : percent(probability);

export function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${grouped(Math.floor(whole / 3600))} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function likelihoodRatio({ llr, lower, upper }: SprtState): string {
  return `LLR ${signed(llr, 2)} (stops at ${signed(lower, 2)} or ${signed(upper, 2)})`;
}
