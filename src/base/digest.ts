import { createHash } from "node:crypto";

/** A 128-bit hash of the JSON of `parts`, safe to use as a file name. */
export function digest(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}
