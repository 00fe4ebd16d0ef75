import * as z from "zod";
import { submissionSchema } from "../submissions/upload.ts";

export const runSchema = submissionSchema.extend({
  name: z.string().default("draft"),
  against: z
    .union([z.int(), z.string().max(2000)])
    .describe("A bot's id, its name or TEAM/NAME. For your own bots, NAME@3 selects version 3"),
  version: z.int().optional().describe("The opponent's version, if it is your own bot. Default: the active version"),
  seed: z
    .union([z.number(), z.string().max(200)])
    .optional()
    .describe("Default: a new random seed"),
  seat: z.int().min(0).default(0).describe("The draft's seat. The opponent takes all other seats"),
});

export const runEntry = z.object({
  id: z.string().describe("Also the id of its match, once that has started"),
  game: z.string(),
  status: z.enum(["waiting", "building", "playing", "done", "compile-error", "arena-error"]),
  seed: z.union([z.number(), z.string()]),
  seat: z.int(),
  report: z.string().describe("The compiler's output, and any problems with the draft"),
  stderr: z.string().describe("The start of the draft's standard error"),
  result: z
    .object({
      turns: z.int(),
      complete: z.boolean().describe("False if it was stopped before the game ended"),
      seats: z.array(z.object({ name: z.string(), rank: z.int(), score: z.number(), disqualified: z.boolean() })),
    })
    .nullable(),
});

export type RunRequest = z.output<typeof runSchema>;
export type RunEntry = z.output<typeof runEntry>;
