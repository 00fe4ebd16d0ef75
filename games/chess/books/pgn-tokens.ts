import { plainPunctuation } from "./punctuation.ts";

export type Token =
  { kind: "tag"; name: string; value: string } | { kind: "move" | "result" | "unreadable"; text: string };

const TAG: RegExp = /\[\s*(\w+)\s*"((?:[^"\\]|\\.)*)"\s*\]/y;
const WORD: RegExp = /[^\s{}();[$]+|./y;
/** Spaces, move numbers, glyphs and other marks that say nothing about which move was played. */
const NOISE: RegExp = /\s+|\d*\.+|\d+(?!\S)|\$\d+|[!?]+|e\.p\./y;
const RESULT: RegExp = /^(1-0|0-1|1\/2-1\/2|½-½|\*)$/;

function matchAt(pattern: RegExp, line: string, place: number): RegExpExecArray | null {
  pattern.lastIndex = place;
  return pattern.exec(line);
}

/** Reads PGN a line at a time, and leaves out comments and variations. */
export class PgnReader {
  #inComment: boolean = false;
  #depth: number = 0;

  /** The mark that has been opened and not yet closed. */
  get unclosed(): string | undefined {
    return this.#inComment ? "{" : this.#depth > 0 ? "(" : undefined;
  }

  read(written: string): Token[] {
    const line = plainPunctuation(written);
    const tokens: Token[] = [];
    if (!this.#inComment && line.startsWith("%")) return tokens;
    for (let place = 0; place < line.length; ) {
      if (this.#inComment) {
        place = line.indexOf("}", place) + 1;
        if (place === 0) break;
        this.#inComment = false;
      } else if (line[place] === ";") break;
      else place += matchAt(NOISE, line, place)?.[0].length ?? this.#take(line, place, tokens);
    }
    return tokens;
  }

  /** Returns the number of characters consumed. */
  #take(line: string, place: number, tokens: Token[]): number {
    if (line[place] === "[") {
      // Some programs do not escape a quotation mark in a name.
      const tag = matchAt(TAG, line, place) ?? matchAt(/\[(\w+)\s+"(.*)"\]\s*$/y, line, place);
      const [text = line.slice(place), name, value = ""] = tag ?? [];
      tokens.push(name === undefined ? { kind: "unreadable", text } : { kind: "tag", name, value });
      return text.length;
    }
    const text = matchAt(WORD, line, place)?.[0] ?? " ";
    if (text === "{") this.#inComment = true;
    else if (text === "(") this.#depth++;
    else if (text === ")" && this.#depth > 0) this.#depth--;
    else if (this.#depth === 0) tokens.push({ kind: RESULT.test(text) ? "result" : "move", text });
    return text.length;
  }
}
