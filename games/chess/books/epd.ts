import type { BookFormat } from "sky-arena/game";
import type { Options } from "../options.ts";
import { parseFen } from "../rules/fen.ts";
import { endingOf } from "../rules/line.ts";
import { plainPunctuation } from "./punctuation.ts";

/** The four fields of a position, followed by its two counters or else by operations such as `hmvc 3;`. */
function fenOf(text: string): string {
  const [position = ""] = text.split(";", 1);
  const fields = position.trim().split(/\s+/, 6);
  const counters = fields.slice(4);
  if (fields.length < 4 || (counters.length > 0 && /^[-\d]/.test(counters[0] as string))) return fields.join(" ");
  const operand = (name: RegExp): string | undefined => name.exec(text)?.[1];
  const [halfmoves = 0, fullmoves = 1] = [operand(/[\s;]hmvc\s+([^\s;]+)/), operand(/[\s;]fmvn\s+([^\s;]+)/)];
  return `${fields.slice(0, 4).join(" ")} ${halfmoves} ${fullmoves}`;
}

export const epdBook: BookFormat<Options> = {
  splitter: () => (line) => !/^\s*(#|$)/.test(line),
  parse([text = ""], options, refuse): Options {
    const fen = fenOf(plainPunctuation(text));
    const position = parseFen(fen, options.chess960);
    if (typeof position === "string") throw refuse(position);
    const ending = endingOf(position);
    if (ending) throw refuse(`the game is already over in this position: ${ending}`);
    return { ...options, fen, moves: [] };
  },
};
