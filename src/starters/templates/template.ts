import type { StarterMove } from "../../game/game.ts";

export type Condition = NonNullable<StarterMove["when"]>;

/** What a starter bot chooses from: these moves, or the words that its view lists under a key. */
export type Choices = StarterMove[] | { key: string };

/** Writes a whole bot. `about` is the lines of the comment over its one function to change. */
export type Template = (about: string[], moves: Choices) => string;

/** How a language builds the list of moves to choose from. */
export interface ListSyntax {
  /** A move, as the function returns it. */
  move(value: unknown): string;
  declare(moves: string[]): string;
  addIf(condition: Condition, move: string): string;
  /** `key` is quoted. */
  fromView(key: string): string;
}

export const comment = (mark: string, lines: string[]): string =>
  lines.map((line) => `${mark} ${line}`.trimEnd()).join("\n");

/** The statements that fill `moves`, one a line. */
export function listMoves(moves: Choices, indent: string, syntax: ListSyntax): string {
  if ("key" in moves) return syntax.fromView(quote(moves.key)).replace(/^/gm, indent);
  const always = moves.filter(({ when }) => !when).map(({ move }) => syntax.move(move));
  const sometimes = moves.flatMap(({ move, when }) => (when ? [syntax.addIf(when, syntax.move(move))] : []));
  return [syntax.declare(always), ...sometimes].join("\n").replace(/^/gm, indent);
}

/** A text in double quotes, as C and its descendants write one. */
export const quote = (text: string): string =>
  `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;

/** A value as a string literal that holds its JSON. */
export const quoteJson = (value: unknown): string => quote(JSON.stringify(value));

/** A key or an index. */
export const quoteKey = (key: string | number): string => (typeof key === "string" ? quote(key) : String(key));

/** `view["board"][0]`. */
export const subscripts = ({ path }: Condition): string => `view${path.map((key) => `[${quoteKey(key)}]`).join("")}`;
