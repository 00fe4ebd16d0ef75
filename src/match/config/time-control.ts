import { InputError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";

const TIME_CONTROL: RegExp = /^(?:(\d+):)?(\d*\.?\d+)s?(?:\+(\d*\.?\d+)s?)?$/i;

/** A bank and its increment as chess players write them: `10+0.1`, `60` or `1:30+1`. */
export function parseTimeControl(text: string): { bank: number; increment: number } {
  const tidy = text.slice(0, 100).replaceAll(" ", "").replaceAll(",", ".");
  const [, minutes = 0, seconds, increment = 0] = TIME_CONTROL.exec(tidy) ?? [];
  const bank = 60 * Number(minutes) + Number(seconds);
  if (bank > 0) return { bank, increment: Number(increment) };
  const periods = text.includes("/") ? " Sky does not support repeating time controls." : "";
  throw new InputError(
    `"${excerpt(text)}" is not a valid time control.${periods} Write seconds and an increment, such as 10+0.1, 60 or 1:30+1.`,
  );
}
