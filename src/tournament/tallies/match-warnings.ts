import { plural } from "../../base/text.ts";
import type { MatchResult } from "../result.ts";

const MAX_KINDS: number = 200;
const SHOWN_KINDS: number = 5;

/**
 * Warnings that differ only in their numbers are grouped together. A digit within a bot's name does not count as a
 * number.
 */
const kindOf = (warning: string): string => warning.replace(/(?<![\p{L}\p{N}_-])\d+([.,]\d+)*( m?s\b)?/gu, "#");

/** The warnings of a tournament's matches, as a few sentences however many there are. */
export class MatchWarnings {
  readonly #kinds: Map<string, { text: string; match: number; matches: number }> = new Map();
  #total: number = 0;

  add({ match, warnings = [] }: MatchResult): void {
    if (warnings.length === 0) return;
    for (const [kind, text] of new Map(warnings.map((warning) => [kindOf(warning), warning]))) {
      this.#total++;
      const known = this.#kinds.get(kind);
      if (known) known.matches++;
      else if (this.#kinds.size < MAX_KINDS) this.#kinds.set(kind, { text, match, matches: 1 });
    }
  }

  /** Most common first. */
  sentences(): string[] {
    const shown = [...this.#kinds.values()].sort((a, b) => b.matches - a.matches).slice(0, SHOWN_KINDS);
    const sentences = shown.map(
      ({ text, match, matches }) => `In match ${match}${matches > 1 ? ` and ${matches - 1} more` : ""}: ${text}`,
    );
    const rest = shown.reduce((left, { matches }) => left - matches, this.#total);
    return rest > 0 ? [...sentences, `The matches' summaries have ${plural(rest, "more warning")}.`] : sentences;
  }
}
