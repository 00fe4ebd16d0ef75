import { plural } from "../../base/text.ts";
import type { BracketTie } from "../report-types.ts";

/** A few words, or none for a tie that was never level. */
export function howDecided({ decided_by, extra_pairs }: BracketTie): string {
  const extra = plural(extra_pairs, "extra pair");
  if (decided_by === null) return extra_pairs > 0 ? `level, in extra pair ${extra_pairs}` : "";
  if (decided_by === "points") return "";
  if (decided_by === "extra-pairs") return `after ${extra}`;
  return `on ${decided_by}${extra_pairs > 0 ? `, after ${extra}` : ""}`;
}
