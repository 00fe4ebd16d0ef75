import type { BookFormat } from "sky-arena/game";
import { excerpt } from "sky-arena/host";
import type { Options } from "../options.ts";
import { START_FEN } from "../rules/fen.ts";
import { Line } from "../rules/line.ts";
import { PgnReader } from "./pgn-tokens.ts";

type Refuse = Parameters<BookFormat["parse"]>[2];

/** A word, with its line in the game. */
interface Placed {
  text: string;
  line: number;
}

/** A game begins with the first tag after another game's moves, or with whatever follows a result. */
function splitter(): (line: string) => boolean {
  const reader = new PgnReader();
  let last: string = "result";
  return (line) => {
    const tokens = reader.read(line);
    const first = tokens[0]?.kind;
    const begins = first !== undefined && (last === "result" || (last === "move" && first === "tag"));
    last = tokens.at(-1)?.kind ?? last;
    return begins;
  };
}

function readGame(lines: readonly string[], refuse: Refuse): { tags: Map<string, Placed>; moves: Placed[] } {
  const reader = new PgnReader();
  const tags = new Map<string, Placed>();
  const moves: Placed[] = [];
  let isOver = false;
  for (const [line, text] of lines.entries()) {
    for (const token of reader.read(text)) {
      if (isOver) throw refuse("each game must begin on a new line", line);
      if (token.kind === "unreadable")
        throw refuse(`${excerpt(token.text)} is not a valid tag. A tag looks like [Event "Test"]`, line);
      if (token.kind === "tag") tags.set(token.name.toLowerCase(), { text: token.value, line });
      else if (token.kind === "move") moves.push({ text: token.text, line });
      else isOver = true;
    }
  }
  if (reader.unclosed) throw refuse(`the game that begins here has a ${reader.unclosed} that is never closed`);
  return { tags, moves };
}

function isChess960(variant: Placed | undefined, refuse: Refuse): boolean {
  if (!variant || /^(standard|normal|chess|from position|)$/i.test(variant.text)) return false;
  if (/960|fischer ?r?andom/i.test(variant.text)) return true;
  throw refuse(`the variant "${excerpt(variant.text)}" is neither chess nor Chess960`, variant.line);
}

function parse(lines: readonly string[], options: Options, refuse: Refuse): Options {
  const { tags, moves } = readGame(lines, refuse);
  const chess960 = isChess960(tags.get("variant"), refuse) || options.chess960;
  const fen = tags.get("fen");
  const line = Line.from(fen?.text ?? START_FEN, chess960);
  if (typeof line === "string") throw refuse(line, fen?.line);
  if (line.ending) throw refuse(`the game is already over in this position: ${line.ending}`, fen?.line);
  for (const word of moves.slice(0, options.plies)) {
    const move = line.read(word.text);
    if (typeof move === "string") throw refuse(move, word.line);
    line.play(move);
    if (line.ending) break;
  }
  // A line that ends the game, as the fool's mate does, leaves its last move to the bots.
  return { ...options, chess960, fen: line.startFen, moves: line.ending ? line.moves.slice(0, -1) : line.moves };
}

export const pgnBook: BookFormat<Options> = { splitter, parse };
