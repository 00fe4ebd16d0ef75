import type { Adjudication } from "./adjudication.ts";
import { SIDE_NAMES } from "./rules/fen.ts";
import type { RuleEnding } from "./rules/line.ts";
import { opponent, type Side } from "./rules/position.ts";

export interface Ending {
  /** `forfeit` is a move that was late or illegal, and `abandoned` a bot that left or was disqualified. */
  reason: RuleEnding | Adjudication | "forfeit" | "abandoned";
  /** Null for a draw. */
  winner: Side | null;
}

const WORDS: Record<Ending["reason"], string> = {
  checkmate: "WINNER mates",
  stalemate: "Draw by stalemate",
  "insufficient material": "Draw by insufficient material",
  "fifty moves": "Draw by the fifty-move rule",
  repetition: "Draw by threefold repetition",
  resignation: "WINNER wins by adjudication",
  "level scores": "Draw by adjudication",
  "move limit": "Draw by adjudication, at the move limit",
  forfeit: "LOSER made no legal move in time, and loses",
  abandoned: "LOSER left the game, and loses",
};

export function describeEnding({ reason, winner }: Ending): string {
  if (winner === null) return WORDS[reason];
  return WORDS[reason].replace("WINNER", SIDE_NAMES[winner]).replace("LOSER", SIDE_NAMES[opponent(winner)]);
}

export const resultOf = ({ winner }: Ending): string => (winner === null ? "1/2-1/2" : winner === 0 ? "1-0" : "0-1");
