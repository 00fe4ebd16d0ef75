import { plural } from "../../base/text.ts";
import type { BracketPairing } from "../report-types.ts";

/** A short description, or nothing for a pairing that was decided on points. */
export function howDecided({ decided_by, extra_pairs }: BracketPairing): string {
  const extra = plural(extra_pairs, "extra pair");
  if (decided_by === null) return extra_pairs > 0 ? `level, in extra pair ${extra_pairs}` : "";
  if (decided_by === "points") return "";
  if (decided_by === "extra-pairs") return `after ${extra}`;
  return `on ${decided_by}${extra_pairs > 0 ? `, after ${extra}` : ""}`;
}
