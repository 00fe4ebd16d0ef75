import { InvalidArgumentError } from "commander";
import { InputError } from "../base/errors.ts";
import { duration } from "../base/quantities.ts";
import { excerpt } from "../base/text.ts";

/** A parser for a flag that takes a whole number. */
export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\s*\d+\s*$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

/** A parser for a flag that takes any number, such as `-1.5`. */
export function numberArgument(text: string): number {
  if (/^\s*[+-]?(\d+(\.\d*)?|\.\d+)\s*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a number.");
}

/** `--seed 42` is the same as `seed: 42`; anything but a plain whole number is a string. */
export function seedArgument(text: string): number | string {
  if (text === "") throw new InvalidArgumentError("Expected a number or a string.");
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

/** Seconds, from a time as a match file writes it. */
export function timeArgument(text: string): number {
  const { data, error } = duration().safeParse(text);
  if (data === undefined) throw new InvalidArgumentError(`E${error?.issues[0]?.message.slice(1)}.`);
  return data;
}

/** A parser for a flag that may be given many times. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** The two sides of `NAME=VALUE`. `shape` is how the flag's help writes them. */
export function namedValue(text: string, flag: string, shape: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new InputError(`${flag} takes ${shape}, not "${excerpt(text)}".`);
  return [name.trim(), value.trim()];
}
