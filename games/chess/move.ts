import { z } from "sky-arena/game";

/** What a bot reports about the search that found its move. Scores are from its own point of view. */
export interface Report {
  /** Centipawns. */
  score?: number | undefined;
  /** Moves until it mates, or, below 1, until it is mated. It takes the place of `score`. */
  mate?: number | undefined;
  depth?: number | undefined;
}

/** A report is part of the move because it can end the game, and a replay must end in the same way. */
export type SentMove = string | ({ move: string } & Report);

export const sentMove: z.ZodType<SentMove> = z.union(
  [
    z.object({
      move: z.string(),
      score: z.number().min(-1e9).max(1e9).optional(),
      mate: z.int32().optional(),
      depth: z.int32().optional(),
    }),
    z.string(),
  ],
  { error: 'expected a move such as "e2e4", or {"move": "e2e4", "score": 35, "depth": 12}' },
);

export const nameOf = (sent: SentMove): string => (typeof sent === "string" ? sent : sent.move);
export const reportOf = (sent: SentMove): Report => (typeof sent === "string" ? {} : sent);

/** The score, in which any mate is infinite. */
export function centipawns({ score, mate }: Report): number | undefined {
  return mate === undefined ? score : mate > 0 ? Infinity : -Infinity;
}

/** Like `+0.35/12` or `-M4/20`, as engines' PGN has it: pawns, or plies to mate, and the depth. */
export function makeReport({ score, mate, depth }: Report): string {
  const deep = depth === undefined ? "" : `/${depth}`;
  if (mate !== undefined) return mate > 0 ? `+M${2 * mate - 1}${deep}` : `-M${-2 * mate}${deep}`;
  return score === undefined ? deep : `${score < 0 ? "" : "+"}${(score / 100).toFixed(2)}${deep}`;
}
