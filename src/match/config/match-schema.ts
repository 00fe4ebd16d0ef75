import * as z from "zod";
import { duration, size } from "../../base/quantities.ts";
import { botFileSchema } from "../../bot/find/bot-schema.ts";
import { openingsSchema } from "./openings-schema.ts";
import { tuneSchema } from "./tune-schema.ts";

const KB: number = 1024;
const MB: number = 1024 * KB;

const count = (most: number = Number.MAX_SAFE_INTEGER): z.ZodInt => z.int().min(1).max(most);

const faultLimit: z.ZodType<number | "never"> = z.union([count(), z.literal("never")], {
  error: "expected a whole number from 1 up, or never",
});

const moveTimeouts = {
  move: duration().optional().describe("For one move. With a bank, it is left out unless you set it."),
  bank: z
    .union([z.literal("none"), duration()], { error: "expected a time such as 10s, or none" })
    .optional()
    .describe("For all of a bot's moves together."),
  increment: duration(0).optional().describe("Added to the bank after each move."),
};

export const botEntry = z.strictObject({
  name: z.string().min(1).max(100).optional().describe("What it is called in results. With no path, the bot to find."),
  path: z
    .string()
    .min(1)
    .optional()
    .describe("A file, a folder, a .zip or a pattern: all that the bot may read of yours."),
  rev: z.string().trim().min(1).optional().describe("A git revision, such as HEAD or v2: the bot as it was then."),
  read: z.array(z.string().min(1)).optional().describe("More files and folders that it may read, such as weights."),
  timeouts: z.strictObject(moveTimeouts).optional().describe("Its own time limits, for time odds."),
  search: z
    .strictObject({ depth: count().optional(), nodes: count().optional() })
    .optional()
    .describe("How far it is told to search for each move."),
  ...botFileSchema.shape,
});

/** The keys that say how a match is run, which an arena's configuration has too. */
export const settingsShape = {
  timeouts: z.strictObject({ init: duration().optional(), ...moveTimeouts, build: duration().optional() }).optional(),
  clock: z.enum(["fair", "cpu", "wall"]).optional(),
  suspend: z.boolean().optional().describe("Stop each bot between its calls."),
  penalties: z
    .strictObject({
      "invalid-move": z.number().min(0).optional().describe("Points off the score."),
      "no-move": z.number().min(0).optional().describe("Points off the score."),
      "disqualify-after": faultLimit.optional().describe("Faults in a row."),
      "max-faults": faultLimit.optional().describe("Faults in the whole match."),
    })
    .optional(),
  limits: z
    .strictObject({
      memory: size(MB, MB * MB).optional(),
      processes: count(4096).optional(),
      threads: count(32_768).optional(),
      log: size(KB, 256 * MB).optional(),
      reply: size(16, 256 * MB).optional(),
      turns: count().optional().describe("A game that goes on for longer has failed."),
    })
    .optional(),
};

/** What a game may bring defaults for. */
export const defaultsShape = { ...settingsShape, reuse: z.boolean().optional() };

const tournamentSchema = z.strictObject({
  format: z.enum(["round-robin", "gauntlet", "swiss", "knockout", "double-knockout"]).default("round-robin"),
  games: count().optional().describe("Matches for each pairing, rounded up to a multiple of seats."),
  seats: count().optional().describe("Bots in one match."),
  rounds: count().optional().describe("Rounds of a Swiss tournament."),
  openings: openingsSchema,
  keep: z.enum(["all", "faults", "none"]).default("all").describe("Whose replays and logs to keep."),
  "hang-after": duration().optional().describe("How long a game may stand still before its match is given up."),
  sprt: z
    .strictObject({
      elo0: z.number().default(0),
      elo1: z.number().default(5),
      alpha: z.number().default(0.05),
      beta: z.number().default(0.05),
      model: z.enum(["normalized", "logistic"]).default("normalized"),
    })
    .optional()
    .describe("A sequential test of the first two bots. games is then the cap."),
});

export const matchFileSchema = z.strictObject({
  $schema: z.string().optional().describe("For editors. Sky ignores it."),
  game: z.string().trim().min(1).describe("A name in ./games, a built-in game, or a path."),
  options: z.record(z.string(), z.unknown()).optional().describe("The game's own."),
  bots: z
    .array(
      z.union([z.string().min(1), botEntry], { error: "expected a bot's name, a path, or keys such as name and path" }),
    )
    .optional()
    .describe("Left out: every bot in bots/ and in bots/<game>/."),
  seed: z.union([z.number(), z.string()]).optional().describe("Left out: 128 random bits."),
  ...settingsShape,
  reuse: z.boolean().optional().describe("Keep each bot's process for its next match in a tournament."),
  sandbox: z
    .union([z.boolean(), z.strictObject({ wrapper: botFileSchema.shape.run.unwrap() })], {
      error: "expected true, false, or { wrapper: [my-script] }",
    })
    .optional(),
  logs: z.string().min(1).default("logs").describe("The folder in which runs land."),
  tournament: tournamentSchema.optional().describe("Left out: one match."),
  tune: tuneSchema.optional().describe("Tunes the params of one bot by self-play."),
});

/** The keys of a match file. */
export type MatchDescription = z.input<typeof matchFileSchema>;
export type BotEntry = string | z.output<typeof botEntry>;
export type TournamentSection = z.output<typeof tournamentSchema>;

/** For editors. It knows the usual spelling of each key alone. */
export function matchJsonSchema(): object {
  return { ...z.toJSONSchema(matchFileSchema, { io: "input", target: "draft-7" }), title: "A Sky match file" };
}
