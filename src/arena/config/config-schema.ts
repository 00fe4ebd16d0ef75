import * as z from "zod";
import { duration, size } from "../../base/quantities.ts";
import { botEntry, settingsShape } from "../../match/config/match-schema.ts";
import { termsShape } from "./terms.ts";

const count = (usual: number, most: number = 1_000_000): z.ZodDefault<z.ZodInt> =>
  z.int().min(1).max(most).default(usual);

const gameEntry = z.strictObject({
  game: z.string().trim().min(1),
  options: z.record(z.string(), z.unknown()).optional(),
  seats: z.int().min(2).max(64).optional(),
  "house-bots": z
    .array(z.union([z.string().min(1), botEntry], { error: "expected a bot's name, a path, or keys such as path" }))
    .optional(),
  env: botEntry.shape.env,
  read: botEntry.shape.read,
  pace: duration(0).optional(),
  ...settingsShape,
});

export const configSchema = z.strictObject({
  title: z.string().trim().min(1).max(60).default("Sky Arena"),
  url: z
    .url({ protocol: /^https?$/, error: "expected an address such as https://arena.example.org" })
    .refine(
      (text) => !URL.canParse(text) || /^(?!\/(api|assets)(\/|$))(\/[\w.~-]+)*\/?$/.test(new URL(text).pathname),
      "its path may contain only letters, digits and . _ ~ - and cannot begin with /api or /assets.",
    )
    .optional(),
  proxies: z.int().min(0).max(8).default(0),
  registration: z.enum(["open", "closed"]).default("open"),
  ...termsShape,
  rating: z.enum(["openskill", "elo"]).default("openskill"),
  languages: z.array(z.string().trim().min(1)).min(1).optional(),
  games: z
    .array(z.union([z.string().trim().min(1), gameEntry], { error: "expected a game's name, or keys such as game" }))
    .min(1)
    .optional(),
  ladder: z
    .strictObject({
      interval: duration(0.01).default(1),
      pace: duration(0).default(0.04),
      "retire-after": z
        .union([z.int().min(1), z.literal("never")], { error: "expected a whole number of at least 1, or never" })
        .default(3),
      replays: count(20_000, 1e9),
    })
    .prefault({}),
  quotas: z
    .strictObject({
      slots: z.int().min(0).max(1000).default(3),
      upload: size(100, 32 * 2 ** 20).default(2 ** 20),
      builds: count(30),
      runs: count(120),
      "run-time": duration().default(60),
      requests: count(3000),
      "sign-ins": count(120),
      sessions: count(5, 1000),
      "session-time": duration().default(6),
      friendlies: count(8, 1000),
      "friendly-idle": duration(0).default(30),
    })
    .prefault({}),
});

export type WrittenConfig = z.output<typeof configSchema>;
export type WrittenGame = z.output<typeof gameEntry>;
