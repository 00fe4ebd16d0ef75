const NUMBER: Intl.NumberFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const PRECISE: Intl.NumberFormat = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const MOMENT: Intl.DateTimeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const formatNumber = (value: number): string => NUMBER.format(value || 0).replace("-", "−");

export const formatCount = (count: number, one: string, many: string = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

export function formatSeconds(seconds: number): string {
  if (seconds === 0) return "0";
  if (seconds < 0.001) return `${Math.round(seconds * 1e6)} µs`;
  return seconds < 1 ? `${PRECISE.format(seconds * 1000)} ms` : `${PRECISE.format(seconds)} s`;
}

export const formatBytes = (bytes: number): string => `${PRECISE.format(bytes / 2 ** 20)} MB`;

/** In the reader's own time zone. */
export function formatMoment(moment: string | number): string {
  const date = new Date(moment);
  return Number.isNaN(date.getTime()) ? "" : MOMENT.format(date);
}

export function ordinal(rank: number): string {
  const suffix = rank % 100 >= 11 && rank % 100 <= 13 ? undefined : ["th", "st", "nd", "rd"][rank % 10];
  return `${rank}${suffix ?? "th"}`;
}

/** Rounded, and with its sign. */
export const formatSigned = (value: number): string => `${value >= 0.5 ? "+" : ""}${formatNumber(Math.round(value))}`;

export const formatPercent = (share: number): string => `${(share * 100).toFixed(1)}%`;
