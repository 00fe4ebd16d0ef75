import type { Report } from "../move.ts";

const SCORE: RegExp = /\sscore\s+(cp|mate)\s+([+-]?\d{1,9})(?!\d)/;
const DEPTH: RegExp = /\sdepth\s+(\d{1,9})(?!\d)/;
const NODES: RegExp = /\snodes\s+(\d+)/;
/** Free text, a bound, or a line other than the best. */
const NOT_THE_SCORE: RegExp = /^info\s+string\s|\s(?:lower|upper)bound|\smultipv\s+(?!1(?!\d))\d/;

/** Whether an `info` line has an exact score for the main line. */
export const hasScore = (line: string): boolean => SCORE.test(line) && !NOT_THE_SCORE.test(line);

export function parseReport(line: string): Report {
  const [, kind, value] = SCORE.exec(line) ?? [];
  const depth = DEPTH.exec(line)?.[1];
  const report: Report = kind === "mate" ? { mate: Number(value) } : { score: Number(value) };
  if (depth !== undefined) report.depth = Number(depth);
  return report;
}

export const parseNodes = (line: string): number => Number(NODES.exec(line)?.[1] ?? 0);
