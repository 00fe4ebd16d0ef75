import { makeCsv } from "../../base/csv.ts";
import type { Standing } from "../../tournament/report-types.ts";

const ALWAYS: readonly (keyof Standing)[] = [
  "rank",
  "name",
  "matches",
  "wins",
  "draws",
  "losses",
  "score",
  "elo",
  "elo_error",
  "los",
  "disqualified",
];
const SOMETIMES: readonly (keyof Standing)[] = ["points", "skill", "skill_sigma"];

export function standingsCsv(standings: readonly Standing[]): string {
  const columns = [...ALWAYS, ...SOMETIMES.filter((key) => standings[0]?.[key] !== undefined)];
  return makeCsv([columns, ...standings.map((standing) => columns.map((key) => standing[key]))]);
}
