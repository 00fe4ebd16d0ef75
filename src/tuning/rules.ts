// From a match file's `tune:` section to the rules of a tuning run.
import { dirname } from "node:path";
import { InputError } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";
import { writtenPath } from "../bot/find/find-bot.ts";
import type { Game } from "../game/game.ts";
import { playerRange } from "../game/set-up.ts";
import type { MatchFile } from "../match/config/match-file.ts";
import type { TuneSection, WrittenParameter } from "../match/config/tune-schema.ts";
import { readParameterFile } from "./parameter-file.ts";
import { LEAST_INTEGER_NUDGE, type Parameter } from "./spsa.ts";

const MAX_PARAMETERS: number = 1000;
const MAX_NAME_LENGTH: number = 100;
const STEPS_IN_RANGE: number = 20;
/** The rate that chess engines are tuned with, which suits 10,000 pairs or more. */
const USUAL_RATE: number = 0.002;
const USUAL_PAIRS: number = 10_000;
const FASTEST_RATE: number = 0.2;

/** The `tune:` section with its defaults filled in. */
export interface TuneRules {
  /** SPSA's iterations. A pair is two matches on one seed. */
  pairs: number;
  /** Pair n plays the values as they were after pair n − `lag`, so this many pairs can be in play at once. */
  lag: number;
  seats: number;
  keep: TuneSection["keep"];
  /** Seconds. */
  "hang-after"?: number | undefined;
  parameters: Parameter[];
}

/** A shorter tuning run learns faster, so that its values can travel as far. */
const defaultRate = (pairs: number): number =>
  Number(Math.min(FASTEST_RATE, USUAL_RATE * Math.max(1, USUAL_PAIRS / pairs)).toPrecision(3));

/**
 * Wide enough to keep many cores busy, and so small a share of the tuning run that its values are never far out of
 * date.
 */
const defaultLag = (pairs: number): number => Math.min(1024, Math.max(8, Math.ceil(pairs / 32)));

function whyUnfit({ name, start, min, max, step, rate, integer }: Parameter): string | undefined {
  if (name === "" || name.length > MAX_NAME_LENGTH) return `a name must have 1 to ${MAX_NAME_LENGTH} characters.`;
  if (/[\p{Cc}{}]/u.test(name)) return "a name cannot contain braces or control characters.";
  if (!(min < max)) return `min must be below max, but they are ${min} and ${max}.`;
  if (Math.max(-min, max, step, rate) > Number.MAX_SAFE_INTEGER)
    return "its numbers must be less than 2^53 in magnitude.";
  if (start < min || start > max) return `start must be from ${min} to ${max}, but is ${start}.`;
  if (integer && Math.ceil(min) >= Math.floor(max)) {
    return `it takes whole numbers, but there are fewer than two from ${min} to ${max}.`;
  }
  if (!(step > 0)) return `step (c_end) must be above 0, but is ${step}.`;
  return rate < 0 ? `rate (r_end) cannot be below 0, but is ${rate}.` : undefined;
}

function fromKeys(file: MatchFile, written: Record<string, WrittenParameter>, pairs: number): Parameter[] {
  return Object.entries(written).map(([name, { min, max, integer, ...given }]) => {
    const at = ["tune", "params", name];
    const start = given.start ?? file.bots[0]?.params?.[name];
    if (typeof start !== "number") throw file.problem(at, "it needs a start, here or as a number in the bot's params.");
    const step = given.step ?? Math.max((max - min) / STEPS_IN_RANGE, integer ? LEAST_INTEGER_NUDGE : 0);
    const parameter = { name, start, min, max, step, rate: given.rate ?? defaultRate(pairs), integer };
    const why = whyUnfit(parameter);
    if (why) throw file.problem(at, why);
    return parameter;
  });
}

function fromFile(file: MatchFile, path: string): Parameter[] {
  const names = new Set<string>();
  try {
    return readParameterFile(writtenPath(dirname(file.path), path), path).map(({ parameter, problem }) => {
      const why = names.has(parameter.name) ? "this name is given twice." : whyUnfit(parameter);
      if (why) throw problem(`${excerpt(parameter.name, 40)}: ${why}`);
      names.add(parameter.name);
      return parameter;
    });
  } catch (error) {
    throw error instanceof InputError ? file.problem(["tune", "params"], error.message) : error;
  }
}

/** Fills in the defaults, and refuses a tuning run that cannot be played. */
export function resolveTune(file: MatchFile, section: TuneSection, game: Game): TuneRules {
  const { min, max } = game.players;
  const { games, params, window, keep, seats = Math.min(max, Math.max(2, min)) } = section;
  if (file.bots.length !== 1) {
    throw file.problem(["bots"], `Tuning plays one bot against itself. List one bot, not ${file.bots.length}.`);
  }
  if (seats < min || seats > max) {
    const message = `${game.name} is for ${playerRange(game)} players, so a match cannot have ${seats} seats.`;
    throw file.problem(["tune", "seats"], message);
  }
  const pairs = Math.floor(games / 2);
  const parameters = typeof params === "string" ? fromFile(file, params) : fromKeys(file, params, pairs);
  if (parameters.length === 0 || parameters.length > MAX_PARAMETERS) {
    throw file.problem(["tune", "params"], `Tuning takes 1 to ${MAX_PARAMETERS} parameters, not ${parameters.length}.`);
  }
  const lag = window === undefined ? defaultLag(pairs) : Math.floor(window / 2);
  return { pairs, lag, seats, keep, "hang-after": section["hang-after"], parameters };
}
