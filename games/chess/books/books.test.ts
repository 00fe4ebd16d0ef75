import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Book } from "../../../src/match/config/book.ts";
import { temporaryFolder } from "../../../src/testing/index.ts";
import chess from "../index.ts";
import { START_FEN } from "../rules/fen.ts";

const ECO = "/usr/share/pgn-extract/eco.pgn";
const AFTER_E4 = "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq e3";

async function read(name: string, content: string | Buffer, options = {}) {
  const book = await Book.open(chess, join(temporaryFolder({ [name]: content }), name));
  const given = chess.options.parse(options);
  book.check(given);
  return [...book.entries()].map((entry) => book.parse(entry, given));
}

test("an EPD line has counters, operations or neither, and keeps its en-passant square", async () => {
  const lines = ["", " 3 7", ' bm e5; id "x"; hmvc 2; fmvn 9;', " hmvc 4;", "; comment", " 0 2; id"];
  const openings = await read("a.epd", `# mine\n\n${lines.map((rest) => AFTER_E4 + rest).join("\n")}`);
  const counters = ["0 1", "3 7", "2 9", "4 1", "0 1", "0 2"];
  expect(openings.map(({ fen }) => fen)).toEqual(counters.map((both) => `${AFTER_E4} ${both}`));
});

const PGN = `{ A book,
[Event "not a game"] }

[Event "one"]
[White "A "B" C"]

1. e4 {best; by test} e5 (1... c5 {sharp)} (1... e6) 2. Nf3) 2.Nf3!? $1 ; the rest } is a comment
2... Nc6 1-0
[FEN "${AFTER_E4} 0 1"]
1...c5
[Event "fool"]
1. f3 e5 2. g4 Qh4# 0-1
1. d4 *
[Variant "Chess960"] [FEN "4k3/8/8/8/8/8/P7/1K5R w H - 0 1"] 1. O-O *
`;

test("a PGN book gives each game's main line", async () => {
  expect((await read("a.pgn", PGN)).map(({ fen, moves, chess960 }) => [fen, moves.join(" "), chess960])).toEqual([
    [START_FEN, "e2e4 e7e5 g1f3 b8c6", false],
    [`${AFTER_E4} 0 1`, "c7c5", false],
    [START_FEN, "f2f3 e7e5 g2g4", false],
    [START_FEN, "d2d4", false],
    ["4k3/8/8/8/8/8/P7/1K5R w K - 0 1", "b1h1", true],
  ]);
  expect((await read("a.pgn", PGN, { plies: 2 }))[0].moves).toEqual(["e2e4", "e7e5"]);
});

test.each([
  ["CRLF and a BOM", Buffer.from(`\ufeff${PGN.replaceAll("\n", "\r\n")}`)],
  ["CR", Buffer.from(PGN.replaceAll("\n", "\r"))],
  ["UTF-16", Buffer.from(`\ufeff${PGN}`, "utf16le")],
  ["Latin-1", Buffer.from(PGN.replace("one", "Grünfeld"), "latin1")],
])("a book saved with %s is the same book", async (_how, bytes) => {
  expect(await read("A.PGN", bytes)).toEqual(await read("a.pgn", PGN));
});

test.each([
  ["a.epd", `${AFTER_E4}\n\n8/8/8 w - -`, "a.epd:3: the board has 3 ranks"],
  ["a.epd", "7k/8/5KQ1/8/8/8/8/8 b - -", "a.epd:1: the game is already over in this position: stalemate"],
  ["a.epd", "4k3/8/8/8/8/8/8/1K5R w H -", "chess960: true"],
  ["a.epd", "\n", "has no openings"],
  ["a.pgn", '1. d4 *\n[Event "x"]\n\n1. e4 e5\n2. Ke3 *', "a.pgn:5: 2. Ke3 is not a legal move"],
  ["a.pgn", "1. d4 *\n1. e4 { oh *\n1. c4 *", "a.pgn:2: the game that begins here has a { that is never closed"],
  ["a.pgn", "1. d4 * 1. e4 *", "a.pgn:1: each game must begin on a new line"],
  ["a.pgn", '[Event "x"]\n[Variant "Atomic"]\n1. e4 *', 'a.pgn:2: the variant "Atomic"'],
  ["a.txt", AFTER_E4, "a file that ends in .epd or .pgn"],
])("%s with %j is refused", async (name, text, why) => {
  await expect(read(name, text)).rejects.toThrow(why);
});

test.skipIf(!existsSync(ECO))("pgn-extract's book has 2,014 openings", async () => {
  expect((await Book.open(chess, ECO)).check(chess.options.parse({}))).toBe(2014);
});

test.each([
  ["a.epd", `${START_FEN}\n`],
  ["a.pgn", `[FEN "${AFTER_E4} 0 1"]\n\n1... e5 2. Nf3 Nc6 3. Bc4 Bc5 4. O-O 1/2-1/2\n`],
])("%s reads the same with a word processor's punctuation, or with Ctrl-Z at its end", async (name, text) => {
  const typeset = text
    .replaceAll("-", "–")
    .replace("...", "…")
    .replace(/"(.*)"/, "“$1”");
  const expected = await read(name, text);
  expect([await read(name, typeset), await read(name, `${text}\x1a`)]).toEqual([expected, expected]);
});

test("curly quotation marks inside a tag hide no later tag on its line", async () => {
  const [opening] = await read("a.pgn", `[Event "The “King's Pawn”"] [FEN "${AFTER_E4} 0 1"]\n\n*\n`);
  expect(opening.fen).toBe(`${AFTER_E4} 0 1`);
});
