import { hash } from "node:crypto";

/** A 128-bit hash of the JSON of `parts`, safe to use as a file name. */
export function digest(...parts: unknown[]): string {
  return hash("sha256", JSON.stringify(parts)).slice(0, 32);
}
