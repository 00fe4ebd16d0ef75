import * as z from "zod";
import type { BracketPairing } from "../../tournament/report-types.ts";
import { absence } from "../api.ts";

const format = z.enum(["round-robin", "swiss", "knockout", "double-knockout"]);

export const finalSchema = z.strictObject({
  game: z.string().optional().describe("May be omitted if the arena has only one game"),
  format: format.default("round-robin"),
  games: z.int().min(1).max(100_000).default(10).describe("The number of matches for each pairing"),
  entrants: z
    .enum(["best", "all"])
    .default("best")
    .describe("Whether to enter one bot per team (the one it chose, or else its best) or all of its bots"),
  house: z.boolean().default(false).describe("Whether house bots take part"),
  top: z.int().min(2).optional().describe("Enter only this many of the best bots"),
  options: z
    .union([z.record(z.string(), z.unknown()), z.string()])
    .optional()
    .describe(
      "Game options that override the ladder's, as an object or a YAML string. They stay secret until the final is over",
    ),
  files: z
    .record(z.string(), z.string())
    .default({})
    .describe("The contents of the files that the options refer to, by file name"),
  reveal: z.boolean().default(false).describe("Results stay secret until an admin reveals them, round by round"),
});

export const finalPreview = z.object({
  game: z.string(),
  entrants: z
    .array(
      z.object({ bot: z.int(), name: z.string(), team: z.string().nullable(), version: z.int(), note: z.string() }),
    )
    .describe("In seeding order"),
  missing: z.array(absence),
  matches: z.int().describe("Not counting the extra matches that decide a drawn knockout pairing"),
  seconds: z
    .number()
    .nullable()
    .describe("The estimated duration, based on the ladder's matches. Null if there are none"),
  checking: z.int().describe("Submissions that must be checked before it can start"),
});

export const finalShow = z.object({
  id: z.string(),
  game: z.string(),
  format: format.nullable().describe("Null if its folder has been deleted, in which case only the winners are known"),
  entrants: z.array(z.object({ name: z.string(), team: z.string().nullable() })).describe("In seeding order"),
  missing: z.array(absence),
  rounds: z.int().describe("How many rounds are finished and public"),
  held: z.boolean().describe("Whether another round is finished and waiting to be revealed"),
  round: z.int().describe("The round after which the other fields describe the final"),
  winners: z.array(z.string()).describe("Empty until the last round"),
  standings: z.array(z.object({ name: z.string(), rank: z.int(), wins: z.int(), draws: z.int(), losses: z.int() })),
  bracket: z.array(z.unknown() as z.ZodType<BracketPairing>).nullable(),
  next: z.array(z.string()).describe("Highlights from the next round, once that round is public"),
});

export type FinalRequest = z.output<typeof finalSchema>;
export type FinalPreview = z.output<typeof finalPreview>;
export type FinalShow = z.output<typeof finalShow>;

export const finalId = (id: number): string => `final-${id}`;
