import { isRecord } from "../base/json.ts";
import type { Repertoire } from "./repertoire.ts";

const WIDTH: number = 106;
const MAX_LINES: number = 16;
const MAX_DEPTH: number = 5;

/** Removes anything that could end a comment or a line in any of the languages. */
const plain = (text: string): string => text.replace(/[^\p{L}\p{N}\p{P}\p{S} ]|\\/gu, "?");

/** JSON for people to read, with long strings, lists and objects truncated. */
function sketch(value: unknown, depth: number = 0): string {
  const some = (parts: string[], all: number): string => [...parts, ...(all > parts.length ? ["..."] : [])].join(", ");
  const room = (most: number): number => (depth < MAX_DEPTH ? most : 0);
  if (Array.isArray(value)) {
    const shown = value.slice(0, room(typeof value[0] === "object" && value[0] !== null ? 1 : 8));
    const items = shown.map((item) => sketch(item, depth + 1));
    return `[${some(items, value.length)}]`;
  }
  if (isRecord(value)) {
    const entries = Object.entries(value);
    const shown = entries.slice(0, room(depth === 0 ? 20 : 6));
    const fields = shown.map(([key, item]) => `${sketch(key)}: ${sketch(item, depth + 1)}`);
    return `{${some(fields, entries.length)}}`;
  }
  return JSON.stringify(typeof value === "string" && value.length > 40 ? `${value.slice(0, 40)}...` : value);
}

function wrap(text: string, indent: string = ""): string[] {
  const lines = plain(text).match(new RegExp(`\\S.{0,${WIDTH}}(?= |$)|\\S+`, "g")) ?? [];
  return (lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), "..."] : lines).map((line) => indent + line);
}

/** The lines of the comment over the function that a bot's author changes. */
export function introduction(game: string, { moves, example, caveat }: Repertoire): string[] {
  const shown = (title: string, value: unknown): string[] =>
    value === undefined ? [] : [title, ...wrap(sketch(value), "  ")];
  return [
    ...wrap(`A bot for ${game}. This is the function to change: Sky calls it for each move.`),
    ...(JSON.stringify(moves) === '[{"move":[]}]' ? ["For now it always plays the empty list."] : []),
    ...(caveat ? wrap(caveat) : []),
    "",
    ...shown("`view` is what this bot sees, such as:", example.view),
    ...shown("A move looks like this:", example.move),
    "`setup` has bot_id (this bot's seat, from 0), players and options. `turn` counts from 1.",
    "Standard output is reserved for answers to Sky. Print debug output to standard error, and read it with `sky logs`.",
  ];
}
