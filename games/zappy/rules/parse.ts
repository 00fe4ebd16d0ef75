import { RESOURCES } from "./tables.ts";
import type { Command } from "./types.ts";

/** In bytes, without the newline. */
export const MAX_LINE: number = 4097;
export const MAX_BROADCAST_LINE: number = 65534;

const UNKNOWN: Command = { name: "unknown", units: 0, line: "" };
const BARE_UNITS = {
  Forward: 7,
  Right: 7,
  Left: 7,
  Look: 7,
  Inventory: 1,
  Connect_nbr: 0,
  Fork: 42,
  Eject: 7,
  Incantation: 0,
  Help: 0,
} as const;

function carry(name: "Take" | "Set", resource: number): Command {
  return { name, resource, units: 7, line: `${name} ${RESOURCES[resource] ?? "?"}` };
}

/** Every command but `Broadcast`, by its words. */
const KNOWN: Map<string, Command> = new Map();
for (const name of Object.keys(BARE_UNITS) as (keyof typeof BARE_UNITS)[]) {
  KNOWN.set(name, { name, units: BARE_UNITS[name], line: name });
}
for (const name of ["Take", "Set"] as const) {
  for (const [resource, word] of RESOURCES.entries()) {
    KNOWN.set(`${name} ${word}`, carry(name, resource)).set(`${name} ${resource}`, carry(name, resource));
  }
}

export const wordsOf = (line: string): string[] => line.match(/[^ \t]+/g) ?? [];

/** The line after its first words and one blank, without trailing blanks. */
export function textAfter(line: string, words: number): string {
  const start = new RegExp(`^[ \\t]*(?:[^ \\t]+(?:[ \\t]+|$)){${words - 1}}[^ \\t]*`).exec(line)?.[0].length;
  let end = line.length;
  while (line[end - 1] === " " || line[end - 1] === "\t") end--;
  return line.slice((start ?? end) + 1, end);
}

/**
 * Never fails: anything that is not a command is `unknown`. The result's `line` is the shortest that a replay needs of
 * it.
 */
export function parseCommand(line: string): Command {
  const exact = KNOWN.get(line);
  if (exact) return exact;
  if (line.length <= MAX_BROADCAST_LINE && /^[ \t]*Broadcast[ \t]/.test(line)) {
    const text = textAfter(line, 1);
    return text === "" ? UNKNOWN : { name: "Broadcast", text, units: 7, line: `Broadcast ${text}` };
  }
  if (line.length > MAX_LINE) return UNKNOWN;
  const words = wordsOf(line);
  const [name] = words;
  const takesItem = (name === "Take" || name === "Set") && words.length === 2;
  return KNOWN.get(words.join(" ")) ?? (takesItem ? carry(name, -1) : UNKNOWN);
}
