import { InvalidArgumentError } from "commander";

/** A parser for a flag that takes a whole number. */
export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\s*\d+\s*$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `from ${least} up` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

/** `--seed 42` is the same as `seed: 42`; anything but a plain whole number is a text. */
export function seedArgument(text: string): number | string {
  if (text === "") throw new InvalidArgumentError("Expected a number or a text.");
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}
