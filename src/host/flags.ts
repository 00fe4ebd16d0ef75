import { InputError } from "../base/errors.ts";
import { didYouMean, excerpt } from "../base/text.ts";

/** A `switch` takes no argument, a `value` takes one, and a `list` takes all arguments up to the next flag. */
export type FlagKind = "switch" | "value" | "list";

export type Flags<Kinds extends Record<string, FlagKind>> = {
  [Name in keyof Kinds]?: { switch: true; value: string; list: string[] }[Kinds[Name]];
};

const looksLikeFlag = (word: string): boolean => /^-[^\d.]/.test(word);

/**
 * Reads flags such as `{ "-p": "value", "--help": "switch" }`, in any order and also as `--name=value`. The last
 * value wins, lists are concatenated, and `words` are the arguments that belong to no flag.
 */
export function readFlags<const Kinds extends Record<string, FlagKind>>(
  args: readonly string[],
  kinds: Kinds,
): { flags: Flags<Kinds>; words: string[] } {
  const flags: Record<string, true | string | string[]> = {};
  const words: string[] = [];
  let open: string[] = words;
  for (let index = 0; index < args.length; index++) {
    const word = args[index] as string;
    if (!looksLikeFlag(word)) {
      open.push(word);
      continue;
    }
    const [, name = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
    const kind = kinds[name];
    open = words;
    if (kind === "switch") {
      if (attached !== undefined) throw new InputError(`${name} takes no value.`);
      flags[name] = true;
    } else if (kind === "value") {
      const value = attached ?? args[++index];
      if (value === undefined || (attached === undefined && Object.hasOwn(kinds, value))) {
        throw new InputError(`${name} needs a value.`);
      }
      flags[name] = value;
    } else if (kind === "list") {
      flags[name] ??= [];
      open = flags[name] as string[];
      if (attached !== undefined) open.push(attached);
    } else {
      const hint = name.length > 2 ? didYouMean(name, Object.keys(kinds)) : "";
      throw new InputError(`Unknown flag ${excerpt(name, 40)}.${hint}`);
    }
  }
  for (const [name, value] of Object.entries(flags)) {
    if (Array.isArray(value) && value.length === 0) throw new InputError(`${name} needs at least one value.`);
  }
  return { flags: flags as Flags<Kinds>, words };
}

function inRange(name: string, text: string, kind: string, value: number, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${name} must be ${kind} ${range}, not "${excerpt(text, 40)}".`);
}

/** Parses the value of a flag, variable or key called `name`. Throws an `InputError` that gives the allowed range. */
export function readWholeNumber(
  name: string,
  text: string,
  least: number,
  most: number = Number.MAX_SAFE_INTEGER,
): number {
  const value = /^[+-]?\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
  return inRange(name, text, "a whole number", value, least, most);
}

/** Like `readWholeNumber`, with a decimal point or comma. */
export function readNumber(name: string, text: string, least: number, most: number = Number.MAX_SAFE_INTEGER): number {
  const plain = text.trim().replace(",", ".");
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  return inRange(name, text, "a number", value, least, most);
}

/** Parses a port number. 0 means any free port. */
export function readPort(name: string, text: string): number {
  return readWholeNumber(name, text, 0, 65535);
}
