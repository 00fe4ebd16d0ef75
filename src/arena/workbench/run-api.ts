import * as z from "zod";
import { submissionSchema } from "../submissions/upload.ts";

export const runSchema = submissionSchema.extend({
  name: z.string().default("draft"),
  against: z
    .union([z.int(), z.string().max(2000)])
    .describe("A bot's id, its name or TEAM/NAME. `@3` after the name of one of yours is its third version"),
  version: z.int().optional().describe("Of the opponent, if it is yours. Left out: the one that plays"),
  seed: z
    .union([z.number(), z.string().max(200)])
    .optional()
    .describe("Left out: a new one"),
  seat: z.int().min(0).default(0).describe("The draft's. The opponent takes all others"),
});

export const runEntry = z.object({
  id: z.string().describe("Also that of its match, once it is playing"),
  game: z.string(),
  status: z.enum(["waiting", "building", "playing", "done", "compile-error", "arena-error"]),
  seed: z.union([z.number(), z.string()]),
  seat: z.int(),
  report: z.string().describe("What the compiler said, and what went wrong with the draft"),
  stderr: z.string().describe("The start of the draft's standard error"),
  result: z
    .object({
      turns: z.int(),
      complete: z.boolean().describe("False where it was stopped before the game's end"),
      seats: z.array(z.object({ name: z.string(), rank: z.int(), score: z.number(), disqualified: z.boolean() })),
    })
    .nullable(),
});

export type RunRequest = z.output<typeof runSchema>;
export type RunEntry = z.output<typeof runEntry>;
