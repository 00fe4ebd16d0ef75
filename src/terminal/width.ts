import { printable } from "../base/text.ts";

/** Each of these is one column. Sky's own tables need no more, and a segmenter is slow to start. */
const SIMPLE: RegExp = /^[ -~±½·×–—…]*$/;
const INVISIBLE: RegExp = /^[\p{Mn}\p{Me}\p{Cf}\p{Default_Ignorable_Code_Point}]+$/u;
const EMOJI: RegExp = /^\p{Emoji_Presentation}|^\p{Emoji}\ufe0f/u;
/** The blocks that Unicode's East Asian Width property calls wide or full-width. */
const WIDE: RegExp =
  /^[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u4dbf\u4e00-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f265}\u{20000}-\u{3fffd}]/u;
/** Code units that one column may take. It bounds the work on a string that is all combining marks. */
const UNITS_PER_COLUMN: number = 16;

let segmenter: Intl.Segmenter | undefined;

/** A grapheme (what a reader sees as one character), and the columns that it fills. */
export interface Character {
  text: string;
  width: 1 | 2;
}

/** Splits one printable line. What fills no column is left out. */
export function characters(line: string): Character[] {
  if (SIMPLE.test(line)) return Array.from(line, (text) => ({ text, width: 1 }));
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(line), ({ segment }) => segment)
    .filter((text) => !INVISIBLE.test(text))
    .map((text) => ({ text, width: WIDE.test(text) || EMOJI.test(text) ? 2 : 1 }));
}

export function displayWidth(line: string): number {
  return SIMPLE.test(line) ? line.length : characters(line).reduce((sum, { width }) => sum + width, 0);
}

/** Untrusted text as one printable line of at most `columns`, ending in an ellipsis if it was cut. */
export function fitLine(text: string, columns: number): string {
  if (columns < 1) return "";
  const start = text.slice(0, (columns + 1) * UNITS_PER_COLUMN);
  const line = printable(start).replace(/[\n\t]/g, " ");
  if (start.length === text.length && displayWidth(line) <= columns) return line;
  let kept = "";
  let room = columns - 1;
  for (const character of characters(line)) {
    room -= character.width;
    if (room < 0) break;
    kept += character.text;
  }
  return `${kept}…`;
}
