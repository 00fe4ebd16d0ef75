import * as z from "zod";
import type { BracketTie } from "../../tournament/report-types.ts";
import { absence } from "../api.ts";

const format = z.enum(["round-robin", "swiss", "knockout", "double-knockout"]);

export const finalSchema = z.strictObject({
  game: z.string().optional().describe("Left out: the arena's only game"),
  format: format.default("round-robin"),
  games: z.int().min(1).max(100_000).default(10).describe("Matches for each pairing"),
  entrants: z.enum(["best", "all"]).default("best").describe("Each team's chosen or else best bot, or all its bots"),
  house: z.boolean().default(false).describe("House bots take part"),
  top: z.int().min(2).optional().describe("Only so many of the best enter"),
  options: z
    .union([z.record(z.string(), z.unknown()), z.string()])
    .optional()
    .describe("The game's, over the ladder's; as text, in YAML. They are secret until the final is over"),
  files: z.record(z.string(), z.string()).default({}).describe("The text of files that the options name, by name"),
  reveal: z.boolean().default(false).describe("Results stay secret until an admin reveals them, round by round"),
});

export const finalPreview = z.object({
  game: z.string(),
  entrants: z
    .array(
      z.object({ bot: z.int(), name: z.string(), team: z.string().nullable(), version: z.int(), note: z.string() }),
    )
    .describe("In the order of their seeding"),
  missing: z.array(absence),
  matches: z.int().describe("Without the extra pairs of a knockout's level ties"),
  seconds: z.number().nullable().describe("Its likely duration, from the ladder's matches. Null with none to go by"),
  checking: z.int().describe("Submissions that must be checked before it can start"),
});

export const finalShow = z.object({
  id: z.string(),
  game: z.string(),
  format: format.nullable().describe("Null where its folder is gone, and only the winners are known"),
  entrants: z
    .array(z.object({ name: z.string(), team: z.string().nullable() }))
    .describe("In the order of their seeding"),
  missing: z.array(absence),
  rounds: z.int().describe("How many are over and public"),
  held: z.boolean().describe("Another is over, and waits to be revealed"),
  round: z.int().describe("What follows is as it stood after this one"),
  winners: z.array(z.string()).describe("Empty before the last round"),
  standings: z.array(z.object({ name: z.string(), rank: z.int(), wins: z.int(), draws: z.int(), losses: z.int() })),
  bracket: z.array(z.unknown() as z.ZodType<BracketTie>).nullable(),
  next: z.array(z.string()).describe("Matches of the next round that are worth showing, once it is public"),
});

export type FinalRequest = z.output<typeof finalSchema>;
export type FinalPreview = z.output<typeof finalPreview>;
export type FinalShow = z.output<typeof finalShow>;

export const finalId = (id: number): string => `final-${id}`;
