// A bot's `params`, and the `{name}`s in its arguments and variables that stand for them.
import { InputError } from "../base/errors.ts";
import { formatBytes } from "../base/text.ts";
import type { BotSpec } from "./spec.ts";

const PLACEHOLDER: RegExp = /\{([^{}]+)\}/g;
const MAX_PARAMS_BYTES: number = 64 * 1024;

/** A string stays as it is, and any other value is written as JSON. */
export function paramTexts(params: BotSpec["params"] = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
  );
}

/** Braces around any other word stay. */
export function fillIn(text: string, values: Record<string, string>): string {
  return text.replace(PLACEHOLDER, (whole, name: string) => (Object.hasOwn(values, name) ? values[name] : whole) ?? "");
}

/** Every occurrence of a `{name}` in a bot's command and variables. */
export function placeholdersOf({ run = [], args, env = {} }: BotSpec): string[] {
  const words = [...run.slice(1), ...args, ...Object.values(env)];
  return words.flatMap((word) => [...word.matchAll(PLACEHOLDER)].map(([, name]) => name as string));
}

/** Throws an `InputError` unless a program can be started with them. */
export function checkParams(spec: BotSpec): void {
  if (!spec.params) return;
  const limit = formatBytes(MAX_PARAMS_BYTES);
  if (Buffer.byteLength(JSON.stringify(spec.params)) > MAX_PARAMS_BYTES) {
    throw new InputError(`\`params\` is larger than ${limit}.`);
  }
  const texts = Object.entries(paramTexts(spec.params));
  if (texts.some(([, text]) => text.includes("\0"))) throw new InputError("`params` has a NUL character.");
  const sizes = new Map(texts.map(([name, text]) => [name, Buffer.byteLength(text)]));
  if (placeholdersOf(spec).reduce((bytes, name) => bytes + (sizes.get(name) ?? 0), 0) > MAX_PARAMS_BYTES) {
    throw new InputError(`\`params\` would add more than ${limit} to \`args\` and \`env\`.`);
  }
}
