// A file of openings in one of a game's own formats. It is read a line at a time, since it may have millions.
import { extname } from "node:path";
import { InputError } from "../../base/errors.ts";
import { shortPath } from "../../base/paths.ts";
import { formatBytes } from "../../base/text.ts";
import { readLines } from "../../base/text-file.ts";
import type { Game } from "../../game/game.ts";
import { callGame } from "../../game/game-run.ts";
import type { BookFormat } from "../../game/notation.ts";

const MAX_OPENING_BYTES: number = 1024 * 1024;

export interface BookEntry {
  /** The number of its first line. */
  line: number;
  lines: string[];
  /** Where it begins and ends, if the file is UTF-8 with LF line endings. */
  start: number;
  end: number;
}

export class Book {
  readonly path: string;
  readonly #game: Game;
  readonly #format: BookFormat;

  /** The extension says which of the game's formats it has. */
  static async open(game: Game, path: string): Promise<Book> {
    const formats = Object.entries(game.books ?? {});
    const [, load] = formats.find(([extension]) => `.${extension}` === extname(path).toLowerCase()) ?? [];
    if (load) return new Book(game, path, await load());
    if (formats.length === 0)
      throw new InputError(
        `${game.name} cannot read openings from a file. Give a list with a set of options for each opening.`,
      );
    const known = formats.map(([extension]) => `.${extension}`).join(" or ");
    throw new InputError(`${game.name} reads openings from a file that ends in ${known}, not ${shortPath(path)}.`);
  }

  private constructor(game: Game, path: string, format: BookFormat) {
    this.path = path;
    this.#game = game;
    this.#format = format;
  }

  *entries(): Generator<BookEntry> {
    const begins = callGame(this.#game, "splitter", () => this.#format.splitter());
    let entry: BookEntry | undefined;
    let [line, offset] = [0, 0];
    for (const text of readLines(this.path)) {
      line++;
      if (callGame(this.#game, "splitter", () => begins(text))) {
        if (entry) yield entry;
        entry = { line, lines: [], start: offset, end: offset };
      }
      offset += Buffer.byteLength(text) + 1;
      if (!entry) continue;
      entry.lines.push(text);
      entry.end = offset;
      if (offset - entry.start > MAX_OPENING_BYTES) {
        throw this.#problem(entry.line, `the opening that begins here is over ${formatBytes(MAX_OPENING_BYTES)} long`);
      }
    }
    if (entry) yield entry;
  }

  /** The options that an opening is played with. */
  parse({ line, lines }: Pick<BookEntry, "line" | "lines">, options: unknown): unknown {
    const refuse = (why: string, within: number = 0): InputError => this.#problem(line + within, why);
    return callGame(this.#game, "parse", () => this.#format.parse(lines, options, refuse));
  }

  /** Returns the number of openings, or refuses the first bad one. */
  check(options: unknown): number {
    let count = 0;
    for (const entry of this.entries()) {
      this.parse(entry, options);
      count++;
    }
    if (count === 0) throw new InputError(`${shortPath(this.path)} has no openings.`);
    return count;
  }

  #problem(line: number, why: string): InputError {
    return new InputError(`${shortPath(this.path)}:${line}: ${why.replace(/\.?$/, ".")}`);
  }
}
