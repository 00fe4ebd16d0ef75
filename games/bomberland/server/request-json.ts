// Most of a state's JSON is blocks that the last request had too, and reading them again would take most of the
// forward model's time. This gives what `JSON.parse` would, but remembers the last ones.
import { randomInt } from "node:crypto";

const LIST_KEY: string = '"entities":';
/** A placeholder for the list. No client can guess it. */
const MARK: number = randomInt(2 ** 47, 2 ** 48 - 1);
const MARK_TEXT: string = `${MARK} `;

/** A list's text between its brackets, its objects, and where in the text each of them ends. */
interface List {
  text: string;
  items: unknown[];
  ends: number[];
}

let last: List = { text: "", items: [], ends: [] };

/** The number of leading objects that a list shares with the previous one. */
function countShared(text: string): number {
  let [least, most] = [0, last.ends.length];
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    const [from, to] = [last.ends[least - 1] ?? 0, last.ends[middle - 1]];
    if (text.slice(from, to) === last.text.slice(from, to)) least = middle;
    else most = middle - 1;
  }
  return least;
}

function readList(text: string): unknown[] {
  if (text === last.text) return last.items;
  const shared = countShared(text);
  const ends = last.ends.slice(0, shared);
  const from = ends.at(-1) ?? 0;
  const fresh: unknown[] = shared > 0 ? JSON.parse(`[{}${text.slice(from)}]`).slice(1) : JSON.parse(`[${text}]`);
  const items = last.items.slice(0, shared).concat(fresh);
  for (let end = text.indexOf("}", from); end >= 0; end = text.indexOf("}", end + 1)) ends.push(end + 1);
  // Only then does every brace end one of the objects. There are no lists in it, since it holds no `]`.
  const isFlat = ends.length === items.length && fresh.every((item) => typeof item === "object" && item !== null);
  if (isFlat) last = { text, items, ends };
  return items;
}

function parseAroundList(text: string): unknown {
  const afterKey = text.indexOf(LIST_KEY) + LIST_KEY.length;
  const start = afterKey + (text[afterKey] === " " ? 2 : 1);
  if (afterKey < LIST_KEY.length || text[start - 1] !== "[") return undefined;
  const end = text.indexOf("]", start);
  if (end < 0) return undefined;
  const packet = JSON.parse(`${text.slice(0, start - 1)}${MARK_TEXT}${text.slice(end + 1)}`);
  if (packet.state.entities !== MARK) return undefined;
  packet.state.entities = readList(text.slice(start, end));
  return packet;
}

/** `state.entities` shares its objects with other results, and must not be changed. */
export function parseRequest(text: string): unknown {
  try {
    const packet = parseAroundList(text);
    if (packet) return packet;
  } catch {
    // It is laid out in another way, or is not JSON.
  }
  return JSON.parse(text);
}
