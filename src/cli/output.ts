import { once } from "node:events";
import { printable } from "../base/text.ts";
import { wantsColor } from "../terminal/colour.ts";

/** How to draw for `stream`. Only a terminal has a size. */
export function lookOf(stream: NodeJS.WriteStream = process.stdout): {
  color: boolean;
  columns?: number;
  rows?: number;
} {
  return { color: wantsColor(stream), ...(stream.isTTY && { columns: stream.columns, rows: stream.rows }) };
}

/** Writes lines that are printable already, and waits for a slow reader rather than hold them in memory. */
export async function writeLines(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): Promise<void> {
  if (lines.length > 0 && !stream.write(`${lines.join("\n")}\n`)) await once(stream, "drain");
}

/** One JSON document, with the characters that a terminal would act on escaped. */
export function printJson(value: unknown): void {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  console.log(JSON.stringify(value, null, 2).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escaped));
}

export function notice(text: string): void {
  console.error(printable(text));
}
