import { dirname, resolve } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { duration } from "../../base/quantities.ts";
import { excerpt } from "../../base/text.ts";
import { YamlFile } from "../../base/yaml-file.ts";
import { botFileSchema } from "../../bot/find/bot-schema.ts";
import { describeBot } from "../../bot/find/describe-bot.ts";
import { nameOf } from "../../bot/find/entries.ts";
import { isGameName } from "../../game/set-up.ts";
import { defaultsShape, settingsShape } from "../config/match-schema.ts";
import type { GameSource } from "../plan.ts";
import { rememberModule } from "./known-modules.ts";

const MOST_SEATS: Record<string, number | undefined> = { codingame: 8, brutaltester: 10 };

const gameFileSchema = z.strictObject({
  ...botFileSchema.pick({ run: true, build: true, args: true, env: true }).shape,
  read: z.array(z.string().min(1)).optional(),
  protocol: z.enum(["sky", "codingame", "brutaltester"]).default("sky"),
  description: z.string().optional(),
  players: z.strictObject({ min: z.int().min(1).optional(), max: z.int().min(1).optional() }).optional(),
  options: z.record(z.string(), z.unknown()).optional(),
  defaults: z.strictObject(defaultsShape).optional(),
  "hidden-scores": z.boolean().optional(),
  "legal-moves": z.string().min(1).optional(),
  "send-seed": z.boolean().optional(),
  timeouts: z
    .strictObject({ init: duration().optional(), move: duration().optional(), build: duration().optional() })
    .optional(),
  limits: settingsShape.limits.unwrap().omit({ turns: true }).optional(),
});

/** The referee in a lone file, or in the folder of `gameFile`. */
export function describeReferee(path: string, gameFile: string | undefined): GameSource {
  const name = nameOf(path);
  if (!isGameName(name)) {
    throw new InputError(
      `"${excerpt(name)}" is not a valid name for a game. Use letters, digits, spaces, dots and dashes.`,
    );
  }
  const file = gameFile === undefined ? new YamlFile(path, "{}") : new YamlFile(gameFile);
  const written = file.read(gameFileSchema);
  const { run, build, args, env, protocol, description, options = {}, defaults, timeouts, limits } = written;
  const most = MOST_SEATS[protocol];
  const { min = 1, max = most } = written.players ?? {};
  if (max !== undefined && max < min) throw file.problem(["players"], `min is ${min}, but max is ${max}.`);
  if (most !== undefined && (max ?? 0) > most)
    throw file.problem(["players"], `${protocol} supports at most ${most} seats.`);
  for (const [key, owner] of [
    ["send-seed", "brutaltester"],
    ["legal-moves", "sky"],
  ] as const) {
    if (written[key] !== undefined && protocol !== owner)
      throw file.problem([key], `it applies only to the ${owner} protocol.`);
  }
  const read = written.read?.map((extra) => resolve(dirname(gameFile ?? path), extra));
  const program = describeBot(path, { name, run, build, args, env, read, transport: "stdio", protocol: "sky" });
  rememberModule(path);
  return {
    kind: "referee",
    name,
    path,
    program,
    protocol,
    description,
    players: { min, max },
    options,
    defaults,
    hiddenScores: written["hidden-scores"],
    legalMovesKey: written["legal-moves"],
    sendSeed: written["send-seed"],
    timeouts,
    limits,
  };
}
