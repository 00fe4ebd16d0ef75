import { parse } from "yaml";
import { InputError, messageOf } from "../../base/errors.ts";
import { isRecord } from "../../base/json.ts";
import { excerpt } from "../../base/text.ts";
import { loadPlay } from "../../library/play.ts";
import { namedValue } from "../arguments.ts";
import { type RunFlags, runFile } from "./run.ts";

export interface PlayFlags extends RunFlags {
  games?: number;
  sprt?: boolean;
  elo0?: number;
  elo1?: number;
  reuse?: boolean;
  tc?: string;
  openings?: string;
  option?: string[];
}

/** Parses a value as a match file would. One that YAML would change, such as `007`, stays a string. */
function optionValue(text: string): unknown {
  if (/^[[{]/.test(text)) {
    try {
      return parse(text, { prettyErrors: false });
    } catch (error) {
      throw new InputError(`--option: ${excerpt(text)} is not valid YAML: ${messageOf(error)}`);
    }
  }
  if (text === "true" || text === "false") return text === "true";
  return String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** `a.b=1` sets `b` inside `a`. */
function readOptions(pairs: readonly string[]): Record<string, unknown> {
  const options: Record<string, unknown> = Object.create(null);
  for (const pair of pairs) {
    const [key, text] = namedValue(pair, "--option", "KEY=VALUE");
    const parts = key.split(".");
    let holder = options;
    for (const [index, part] of parts.entries()) {
      const isLast = index === parts.length - 1;
      if (Object.hasOwn(holder, part) && (isLast || !isRecord(holder[part]))) {
        throw new InputError(`--option: ${excerpt(key)} is given twice.`);
      }
      if (!Object.hasOwn(holder, part)) {
        const value: unknown = isLast ? optionValue(text) : {};
        Object.defineProperty(holder, part, { value, enumerable: true });
      }
      holder = holder[part] as Record<string, unknown>;
    }
  }
  return options;
}

export async function play(game: string, bots: string[], flags: PlayFlags): Promise<void> {
  const options = readOptions(flags.option ?? []);
  const { elo0, elo1 } = flags;
  if (!flags.sprt && (elo0 ?? elo1) !== undefined)
    throw new InputError("--elo0 and --elo1 can only be used with --sprt.");
  const sprt = flags.sprt && { elo0, elo1 };
  const file = await loadPlay(game, bots, { ...flags, options, sprt, sandbox: flags.sandbox && undefined });
  if (flags.queue !== undefined && !file.tournament)
    throw new InputError("--queue can only be used with --games, --sprt or --openings.");
  await runFile(file, flags);
}
