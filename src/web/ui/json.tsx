import type { VNode } from "preact";

const LINE_WIDTH: number = 100;
const MAX_CHARACTERS: number = 200_000;
const MAX_DEPTH: number = 20;

/** JSON laid out for people: what fits on a line stays on one, so that a grid looks like a grid. */
export function readableJson(value: unknown, depth: number = 0): string {
  const flat = JSON.stringify(value) ?? "null";
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return flat;
  const isList = Array.isArray(value);
  const items: unknown[] = Object.values(value);
  const isPlain = items.every((item) => typeof item !== "object" || item === null);
  const fits = flat.length + depth * 2 <= LINE_WIDTH;
  if (isPlain && (fits || (isList && items.every((item) => typeof item !== "string")))) {
    if (isList || depth > 0 || items.length === 0) return flat;
  } else if (fits && depth > 1) return flat;
  const indent = "  ".repeat(depth);
  const lines = Object.entries(value).map(
    ([key, item]) => `${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}${readableJson(item, depth + 1)}`,
  );
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

/** A string, such as a turn of a game that uses plain lines, is shown as it is. */
export function Json({ value }: { value: unknown }): VNode {
  const text = typeof value === "string" ? value : readableJson(value);
  return <pre class="json">{text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}\n… (cut)` : text}</pre>;
}
