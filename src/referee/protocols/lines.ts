import { deriveSeed, type Seed } from "../../game/random.ts";

/**
 * Characters that Java's `Scanner` and others treat as line endings. With one of them, a bot could forge another bot's
 * answer.
 */
export const LINE_ENDS: RegExp = /[\n\r\u0085\u2028\u2029]/g;

/** A whole number below 2⁵². */
export const numericSeed = (seed: Seed): number => Number.parseInt(deriveSeed(seed, "game").slice(0, 13), 16);

export const joinLines = (lines: readonly string[]): string => (lines.length > 0 ? `${lines.join("\n")}\n` : "");
