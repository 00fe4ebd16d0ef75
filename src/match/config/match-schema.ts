import * as z from "zod";
import { duration, size } from "../../base/quantities.ts";
import { botFileSchema } from "../../bot/find/bot-schema.ts";
import { openingsSchema } from "./openings-schema.ts";
import { tuneSchema } from "./tune-schema.ts";

const KB: number = 1024;
const MB: number = 1024 * KB;

const count = (most: number = Number.MAX_SAFE_INTEGER): z.ZodInt => z.int().min(1).max(most);

const faultLimit: z.ZodType<number | "never"> = z.union([count(), z.literal("never")], {
  error: "expected a whole number of at least 1, or never",
});

const moveTimeouts = {
  move: duration()
    .optional()
    .describe("The time limit for one move. With a time bank, there is no limit per move unless you set one."),
  bank: z
    .union([z.literal("none"), duration()], { error: "expected a time such as 10s, or none" })
    .optional()
    .describe("The time bank: the total time for all of a bot's moves."),
  increment: duration(0).optional().describe("The time added to the bank after each move."),
};

export const botEntry = z.strictObject({
  name: z
    .string()
    .min(1)
    .max(100)
    .optional()
    .describe("The bot's name in results. Without a path, Sky looks for a bot with this name."),
  path: z
    .string()
    .min(1)
    .optional()
    .describe(
      "The bot's file, folder or .zip, or a pattern that matches several bots. A bot cannot read your other files.",
    ),
  rev: z
    .string()
    .trim()
    .min(1)
    .optional()
    .describe("A git revision, such as HEAD or v2. The bot is played as it was at that revision."),
  read: z
    .array(z.string().min(1))
    .optional()
    .describe("Extra files and folders that the bot is allowed to read, such as model weights."),
  timeouts: z.strictObject(moveTimeouts).optional().describe("Time limits for this bot only, to give time odds."),
  search: z
    .strictObject({ depth: count().optional(), nodes: count().optional() })
    .optional()
    .describe("The search limits that the bot is told to use for each move."),
  ...botFileSchema.shape,
});

/** The keys that say how a match is run, which an arena's configuration has too. */
export const settingsShape = {
  timeouts: z.strictObject({ init: duration().optional(), ...moveTimeouts, build: duration().optional() }).optional(),
  clock: z.enum(["fair", "cpu", "wall"]).optional(),
  suspend: z
    .boolean()
    .optional()
    .describe("Suspend each bot between calls, so that it cannot think during its opponents' turns."),
  penalties: z
    .strictObject({
      "invalid-move": z.number().min(0).optional().describe("The points deducted for each invalid move."),
      "no-move": z.number().min(0).optional().describe("The points deducted for each missed move."),
      "disqualify-after": faultLimit.optional().describe("Disqualify a bot after this many faults in a row."),
      "max-faults": faultLimit.optional().describe("Disqualify a bot after this many faults in the whole match."),
    })
    .optional(),
  limits: z
    .strictObject({
      memory: size(MB, MB * MB).optional(),
      processes: count(4096).optional(),
      threads: count(32_768).optional(),
      log: size(KB, 256 * MB).optional(),
      reply: size(16, 256 * MB).optional(),
      turns: count()
        .optional()
        .describe("The maximum number of turns. A game that runs for longer fails with an error."),
    })
    .optional(),
};

/** The settings for which a game may provide defaults. */
export const defaultsShape = { ...settingsShape, reuse: z.boolean().optional() };

const tournamentSchema = z.strictObject({
  format: z.enum(["round-robin", "gauntlet", "swiss", "knockout", "double-knockout"]).default("round-robin"),
  games: count().optional().describe("The number of matches for each pairing, rounded up to a multiple of seats."),
  seats: count().optional().describe("The number of bots in each match."),
  rounds: count().optional().describe("The number of rounds in a Swiss tournament."),
  openings: openingsSchema,
  keep: z.enum(["all", "faults", "none"]).default("all").describe("Which matches to keep replays and logs for."),
  "hang-after": duration()
    .optional()
    .describe("How long a game may run without making progress before its match is abandoned."),
  sprt: z
    .strictObject({
      elo0: z.number().default(0),
      elo1: z.number().default(5),
      alpha: z.number().default(0.05),
      beta: z.number().default(0.05),
      model: z.enum(["normalized", "logistic"]).default("normalized"),
    })
    .optional()
    .describe("Runs a sequential test of the first two bots. games is then the maximum number of matches."),
});

export const matchFileSchema = z.strictObject({
  $schema: z.string().optional().describe("The schema for editors to use. Sky ignores it."),
  game: z.string().trim().min(1).describe("The name of a game in ./games or of a built-in game, or a path."),
  options: z.record(z.string(), z.unknown()).optional().describe("The game's options. Each game defines its own."),
  bots: z
    .array(
      z.union([z.string().min(1), botEntry], { error: "expected a bot's name, a path, or keys such as name and path" }),
    )
    .optional()
    .describe("The bots that play. Default: every bot in bots/ and in bots/<game>/."),
  seed: z.union([z.number(), z.string()]).optional().describe("The random seed. Default: 128 random bits."),
  ...settingsShape,
  reuse: z.boolean().optional().describe("Keep each bot's process running for its next match in a tournament."),
  sandbox: z
    .union([z.boolean(), z.strictObject({ wrapper: botFileSchema.shape.run.unwrap() })], {
      error: "expected true, false, or { wrapper: [my-script] }",
    })
    .optional(),
  logs: z.string().min(1).default("logs").describe("The folder in which results are saved."),
  tournament: tournamentSchema.optional().describe("Plays a tournament. Without this key, Sky plays one match."),
  tune: tuneSchema.optional().describe("Tunes the params of one bot by self-play."),
});

/** The keys of a match file. */
export type MatchDescription = z.input<typeof matchFileSchema>;
export type BotEntry = string | z.output<typeof botEntry>;
export type TournamentSection = z.output<typeof tournamentSchema>;

/** The JSON Schema for editors. It has only the canonical spelling of each key. */
export function matchJsonSchema(): object {
  return { ...z.toJSONSchema(matchFileSchema, { io: "input", target: "draft-7" }), title: "A Sky match file" };
}
