import { createHash } from "node:crypto";

/** A name for `parts` that is fit for a file: 128 bits of a hash of their JSON. */
export function digest(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}
