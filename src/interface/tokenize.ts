import { InputError } from "../base/errors.ts";
import { printable } from "../base/text.ts";

export interface Token {
  kind: "word" | "number" | "mark" | "end";
  text: string;
  offset: number;
}

export interface Source {
  /** The file's name in error messages. */
  name: string;
  text: string;
}

/** Characters shown on each side of a mistake. */
const CONTEXT: number = 60;

/** An error that shows its line, with a caret under the place. */
export function mistakeAt({ name, text }: Source, offset: number, message: string): InputError {
  const lines = text.slice(0, offset).split("\n");
  const before = lines.at(-1) ?? "";
  const shown = (part: string): string => printable(part.replace(/[\t\r]/g, " "));
  const left = (before.length > CONTEXT ? "…" : "") + shown(before.slice(-CONTEXT));
  const right = shown(text.slice(offset, offset + CONTEXT).split("\n")[0] ?? "");
  const picture = `  ${(left + right).trimEnd()}\n  ${" ".repeat(left.length)}^`;
  return new InputError(`${name}:${lines.length}:${before.length + 1}: ${message}\n${picture}`);
}

function strangeCharacter(source: Source, offset: number): InputError {
  const code = source.text.codePointAt(offset) ?? 0;
  const character = String.fromCodePoint(code);
  const number = code > 0x20 && code < 0x7f ? "" : ` (U+${code.toString(16).toUpperCase().padStart(4, "0")})`;
  let hint = "";
  if (/[#/]/.test(character)) hint = " A comment starts with //.";
  else if (/[\p{L}\p{M}]/u.test(character)) hint = " A name is made of A to Z, a to z, digits and _.";
  else if (/[-–—>→]/.test(character)) hint = " The arrow before a result is written ->.";
  return mistakeAt(source, offset, `"${printable(character)}"${number} is not allowed here.${hint}`);
}

/** The last token is `end`, placed right after the one before it. */
export function tokenize(source: Source): Token[] {
  const pattern = /\s+|\/\/[^\n]*|([A-Za-z_]\w*)|(\d+)|(->|[=;:,(){}[\]])/y;
  const tokens: Token[] = [];
  let end = 0;
  while (pattern.lastIndex < source.text.length) {
    const offset = pattern.lastIndex;
    const match = pattern.exec(source.text);
    if (!match) throw strangeCharacter(source, offset);
    const [text, word, number, mark] = match;
    if (!(word ?? number ?? mark)) continue;
    tokens.push({ kind: word ? "word" : number ? "number" : "mark", text, offset });
    end = pattern.lastIndex;
  }
  tokens.push({ kind: "end", text: "", offset: end });
  return tokens;
}
