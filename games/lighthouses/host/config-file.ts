import { excerpt, InputError } from "sky-arena/host";

export interface Entry {
  key: string;
  /** A shell array is kept as written, with its brackets. */
  value: string;
  /** The file and line. */
  place: string;
}

const ENTRY: RegExp = /^(?:export\s+)?["']?([\w.-]+)["']?\s*[=:](.*)$/i;
const QUOTED: RegExp = /^(?:"([^"]*)"|'([^']*)')\s*[,;]?\s*(?:#.*)?$/;

function parseValue(text: string, place: string): string {
  const [whole, double, single] = QUOTED.exec(text) ?? [];
  const value =
    whole === undefined ? (text.split(/(?:^|\s)#/)[0] as string).trim().replace(/;$/, "") : (double ?? single ?? "");
  if (whole === undefined && /["'“”‘’]/.test(value)) {
    throw new InputError(`${place}: the quotes in ${excerpt(text)} must be a matching pair of straight quotes.`);
  }
  if (single === undefined && /[$`]/.test(value)) {
    throw new InputError(
      `${place}: Sky does not run this file in a shell, so replace ${excerpt(value)} with its value.`,
    );
  }
  return value;
}

function parseJson(text: string, name: string): Entry[] {
  let top: Record<string, unknown>;
  try {
    top = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not valid JSON: ${excerpt((error as Error).message, 200)}`);
  }
  const { game, ...rest } = top;
  return Object.entries({ ...rest, ...(typeof game === "object" ? game : { game }) })
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([key, value]) => ({ key, value: typeof value === "object" ? "(...)" : String(value), place: name }));
}

/**
 * Reads a flat list of settings: the shell assignments of `game.cfg` or `.env`, `key: value` lines as in YAML, or
 * JSON. The keys may be under a heading `game`.
 */
export function parseConfigFile(text: string, name: string): Entry[] {
  if (text.trimStart().startsWith("{")) return parseJson(text, name);
  const entries: Entry[] = [];
  let openArray: string | undefined;
  for (const [index, raw] of text.split("\n").entries()) {
    const [line, place] = [raw.trim(), `${name}, line ${index + 1}`];
    if (/^(#|$|(---|\.\.\.|\[game\]|game\s*:)\s*(#|$))/i.test(line)) continue;
    const closesArray = /^[^#]*\)/.test(line);
    if (openArray) {
      if (closesArray) openArray = undefined;
      continue;
    }
    const [, key, rest = ""] = ENTRY.exec(line) ?? [];
    if (key === undefined) throw new InputError(`${place}: "${excerpt(line)}" is not a setting such as turns=500.`);
    const value = rest.trim();
    if (value.startsWith("(") && !closesArray) openArray = place;
    entries.push({ key, value: value.startsWith("(") ? value : parseValue(value, place), place });
  }
  if (openArray) throw new InputError(`${openArray}: this list has no closing bracket.`);
  return entries;
}
