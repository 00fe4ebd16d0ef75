import { z } from "sky-arena/game";

/** The keys of adjudication, and `plies`, have the names that they have in fastchess and cutechess. */
export interface Options {
  fen?: string | undefined;
  moves?: string | string[] | undefined;
  chess960: boolean;
  plies?: number | undefined;
  resign?: { score: number; movecount: number; twosided: boolean } | undefined;
  draw?: { movenumber: number; movecount: number; score: number } | undefined;
  maxmoves?: number | undefined;
}

export const options: z.ZodType<Options> = z.strictObject({
  fen: z.string().max(200).optional().describe("The position to start from. By default the usual one."),
  moves: z
    .union([z.string(), z.array(z.string())], { error: "expected moves such as e4 e5 Nf3" })
    .optional()
    .describe(
      "Moves that are played from the starting position before the bots take over, in either notation: e4 e5 Nf3.",
    ),
  chess960: z
    .boolean()
    .default(false)
    .describe(
      "Plays Chess960. Without a fen, the seed chooses the starting position. Castling rights may be KQkq or HAha.",
    ),
  plies: z
    .int()
    .min(0)
    .optional()
    .describe("How many half-moves of each game of a PGN book are played. By default all."),
  resign: z
    .strictObject({
      score: z.int().min(1).default(600),
      movecount: z.int().min(1).default(3),
      twosided: z.boolean().default(false).describe("Its opponent must also report +score or better."),
    })
    .optional()
    .describe("Adjudicates a loss once a bot reports -score or worse for movecount moves in a row. Off by default."),
  draw: z
    .strictObject({
      movenumber: z.int().min(0).default(34),
      movecount: z.int().min(1).default(8),
      score: z.int().min(0).default(20),
    })
    .optional()
    .describe(
      "Adjudicates a draw, from move movenumber on, once both bots report scores within ±score for movecount moves each. A capture or pawn move restarts the count. Off by default.",
    ),
  maxmoves: z
    .int()
    .min(1)
    .optional()
    .describe("Adjudicates a draw after this many moves by each side, not counting the opening. Off by default."),
});
