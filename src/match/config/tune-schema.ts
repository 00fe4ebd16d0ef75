import * as z from "zod";
import { duration } from "../../base/quantities.ts";
import { openingsSchema } from "./openings-schema.ts";

const parameter = z.strictObject({
  start: z.number().optional().describe("The starting value. Default: the value in the bot's own params."),
  min: z.number(),
  max: z.number(),
  step: z
    .number()
    .optional()
    .describe(
      "How far the value is perturbed in the last pair of matches (c_end in fishtest). Default: a twentieth of the range.",
    ),
  rate: z
    .number()
    .optional()
    .describe(
      "The final learning rate (r_end in fishtest). In the last pair, one net win moves the value by rate × step.",
    ),
  integer: z
    .boolean()
    .default(false)
    .describe("Whether the value is rounded to a whole number before the bot gets it."),
});

export const tuneSchema = z.strictObject({
  games: z.int().min(2).max(1e8).default(20_000).describe("The total number of matches. They are played in pairs."),
  params: z
    .union([z.string().trim().min(1), z.record(z.string(), parameter)], {
      error: "expected names with keys such as min and max, or the path of a parameter file",
    })
    .describe("The values to tune, or a parameter file in the format of fishtest or OpenBench."),
  seats: z.int().min(1).optional().describe("The number of copies of the bot in each match."),
  openings: openingsSchema,
  window: z
    .int()
    .min(2)
    .max(8192)
    .optional()
    .describe("The maximum number of matches in progress at once. Changing it changes the result."),
  keep: z.enum(["all", "faults", "none"]).default("faults").describe("Which matches to keep replays and logs for."),
  "hang-after": duration()
    .optional()
    .describe("How long a game may run without making progress before its match is abandoned."),
});

export type WrittenParameter = z.output<typeof parameter>;
export type TuneSection = z.output<typeof tuneSchema>;
