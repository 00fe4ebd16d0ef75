import { excerpt, formatBytes } from "../../base/text.ts";

import type { Exit, LaunchSpec } from "../../sandbox/program.ts";
import type { Verdict } from "./status.ts";

/** The final error messages of runtimes that were refused memory, or met the heap limit that Sky gave them. */
const OUT_OF_MEMORY: RegExp =
  /JavaScript heap out of memory|OutOfMemoryError: (Java heap|GC overhead)|^[\w.]*MemoryError\b|std::bad_alloc|^memory allocation of \d+ bytes failed/m;

const QUOTED_LINES: number = 6;

export function howItEnded(exit: Exit): string {
  if (exit.notStarted) return `It could not be started: ${exit.notStarted}`;
  if (exit.signal) return `It was killed by ${exit.signal}.`;
  return exit.code === 0 ? "It exited with code 0 before its game was over." : `It exited with code ${exit.code}.`;
}

/** The last lines of a program's standard error, to follow a sentence. */
export function quoteErrors(errors: string): string {
  const lines = errors.split(/\r?\n/).filter((line) => line.trim() !== "");
  if (lines.length === 0) return "";
  // Node ends with a stack trace, and its cause comes before that.
  const cause = lines.findLastIndex((line) => /^[\w.]*(Error|Exception)\b/.test(line));
  const last = lines.slice(-QUOTED_LINES);
  const quoted = cause >= 0 && cause < lines.length - QUOTED_LINES ? [lines[cause] ?? "", "…", ...last.slice(2)] : last;
  return `\nIts last lines on standard error:\n${quoted.map((line) => `  ${excerpt(line, 200)}`).join("\n")}`;
}

/** The limits that a program met while it lived. */
export function refusalsOf({ refused }: Exit, limits: LaunchSpec["limits"]): string[] {
  return refused.map(
    (kind) =>
      `It was refused more ${kind} than ${limits[kind]}: raise \`limits.${kind}\` in the match file to allow more.`,
  );
}

/** Why a program that ended by itself is disqualified, and which setting would have allowed more. */
export function verdictOfExit(exit: Exit, errors: string, limits: LaunchSpec["limits"], advice?: string): Verdict {
  const quote = quoteErrors(errors);
  const moreMemory = "Raise `limits.memory` in the match file to allow more.";
  if (exit.violation) {
    const { reason, detail } = exit.violation;
    const sentence = /\s/.test(detail) ? detail.replace(/\.?$/, ".") : `It made the forbidden system call ${detail}.`;
    const advice = reason === "memory-limit" && !detail.includes("limits.memory") ? ` ${moreMemory}` : "";
    return { reason, detail: `${sentence}${advice}${quote}` };
  }
  if (exit.code !== 0 && OUT_OF_MEMORY.test(errors)) {
    const detail = `It ran out of memory under its limit of ${formatBytes(limits.memory)}. ${moreMemory}${quote}`;
    return { reason: "memory-limit", detail };
  }
  return {
    reason: "crashed",
    detail: [howItEnded(exit), ...refusalsOf(exit, limits), advice].filter(Boolean).join(" ") + quote,
  };
}
