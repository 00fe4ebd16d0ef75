import { deriveSeed, type Seed } from "../../game/random.ts";

/** What Java's `Scanner` and others take for the end of a line. With one, a bot could speak in another's place. */
export const LINE_ENDS: RegExp = /[\n\r\u0085\u2028\u2029]/g;

/** A whole number below 2⁵². */
export const numericSeed = (seed: Seed): number => Number.parseInt(deriveSeed(seed, "game").slice(0, 13), 16);

export const joinLines = (lines: readonly string[]): string => (lines.length > 0 ? `${lines.join("\n")}\n` : "");
