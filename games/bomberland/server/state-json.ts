// Most of a state's JSON is blocks that the last request had too, and reading and writing them again would take most
// of the forward model's time. These give what `JSON.parse` and `JSON.stringify` would, but remember entities' text.
import { randomInt } from "node:crypto";
import type { Evaluation } from "../forward-model.ts";
import { MAX_SIDE } from "../options.ts";
import type { Entity } from "../packets.ts";

const LIST_START: RegExp = /"entities": ?\[/;
/** Stands where the list was. No client can guess it. */
const MARK: number = randomInt(2 ** 47, 2 ** 48 - 1);

/** A list's text between its brackets, its objects, and where in the text each of them ends. */
interface List {
  text: string;
  items: unknown[];
  ends: number[];
}

let last: List = { text: "", items: [], ends: [] };

/** How many objects a list begins with that the last one began with too. */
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
  const found = LIST_START.exec(text);
  if (!found) return undefined;
  const start = found.index + found[0].length;
  const end = text.indexOf("]", start);
  if (end < 0) return undefined;
  const packet = JSON.parse(`${text.slice(0, start - 1)}${MARK} ${text.slice(end + 1)}`);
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
    // It is laid out in another way, or is no JSON.
  }
  return JSON.parse(text);
}

const blockTexts: Map<number, string> = new Map();

function stringifyEntity(entity: Entity): string {
  const { created, x, y, type, hp = 0 } = entity;
  const kind = type === "m" ? 0 : type === "w" ? 1 : type === "o" ? 2 : undefined;
  if (kind === undefined || created !== 0 || hp < 0 || hp > 3) return JSON.stringify(entity);
  const key = ((y * MAX_SIDE + x) * 3 + kind) * 4 + hp;
  let text = blockTexts.get(key);
  if (text === undefined) {
    text = JSON.stringify(entity);
    blockTexts.set(key, text);
  }
  return text;
}

/** The whole `next_game_state` packet. */
export function encodeAnswer(sequence_id: number, { next_state, is_complete, tick_result }: Evaluation): Buffer {
  const payload = { sequence_id, is_complete, tick_result, next_state: { ...next_state, entities: undefined } };
  const head = Buffer.from(JSON.stringify({ type: "next_game_state", payload }));
  const tail = `,"entities":[${next_state.entities.map(stringifyEntity).join()}]}}}`;
  const packet = Buffer.allocUnsafe(head.length - 3 + tail.length);
  // An entity's text is ASCII, which Latin-1 copies faster than UTF-8 encodes it.
  packet.write(tail, head.copy(packet, 0, 0, head.length - 3), "latin1");
  return packet;
}
