import * as z from "zod";
import { duration } from "../../base/quantities.ts";
import { openingsSchema } from "./openings-schema.ts";

const parameter = z.strictObject({
  start: z.number().optional().describe("Left out: the value in the bot's own params."),
  min: z.number(),
  max: z.number(),
  step: z.number().optional().describe("c_end: the nudge in the last pair. Left out: a twentieth of the range."),
  rate: z.number().optional().describe("r_end: one net win then moves the value by rate × step."),
  integer: z.boolean().default(false).describe("The bot gets whole numbers alone."),
});

export const tuneSchema = z.strictObject({
  games: z.int().min(2).max(1e8).default(20_000).describe("Matches in all, played in pairs."),
  params: z
    .union([z.string().trim().min(1), z.record(z.string(), parameter)], {
      error: "expected names with keys such as min and max, or the path of a parameter file",
    })
    .describe("The values to tune, or a parameter file of fishtest or OpenBench."),
  seats: z.int().min(1).optional().describe("Copies of the bot in one match."),
  openings: openingsSchema,
  window: z.int().min(2).max(8192).optional().describe("The most matches in play at once. The result depends on it."),
  keep: z.enum(["all", "faults", "none"]).default("faults").describe("Whose replays and logs to keep."),
  "hang-after": duration().optional().describe("How long a game may stand still before its match is given up."),
});

export type WrittenParameter = z.output<typeof parameter>;
export type TuneSection = z.output<typeof tuneSchema>;
