import { printable } from "../base/text.ts";
import { displayWidth } from "./width.ts";

/** Measuring a longer word is slow, and it fits on no line anyway. */
const LONGEST_MEASURED: number = 1000;

export const widthOf = (text: string): number => (text.length > LONGEST_MEASURED ? text.length : displayWidth(text));

/** Anyone's text as printable lines of at most `columns`. A longer word, such as a URL, is left whole. */
export function wrap(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const paragraph of printable(text).split("\n")) {
    let [line, used] = ["", 0];
    for (const word of paragraph.split(/[ \t]+/).filter(Boolean)) {
      const width = widthOf(word);
      if (line !== "" && used + 1 + width > columns) {
        lines.push(line);
        [line, used] = ["", 0];
      }
      [line, used] = line === "" ? [word, width] : [`${line} ${word}`, used + 1 + width];
    }
    lines.push(line);
  }
  return lines;
}

/** `first` goes before the first line, and as many spaces before the others. */
export function indent(lines: readonly string[], first: string): string[] {
  const rest = " ".repeat(first.length);
  return lines.map((line, index) => `${index === 0 ? first : rest}${line}`.trimEnd());
}
