import { didYouMean, formatBytes } from "../base/text.ts";
import { measure } from "./measure.ts";
import { BUILTIN_BYTES, type Declared, isBuiltin, type Type } from "./model.ts";
import type { Token } from "./tokenize.ts";

export const MAX_DEPTH: number = 32;
export const TOO_DEEP: string = `Types may be nested at most ${MAX_DEPTH} deep.`;
const MAX_NAME_LENGTH: number = 100;
const MAX_STACK_BYTES: number = 2 ** 20;
const MAX_FIELDS: number = 4096;
/** Spelling is compared with no more names than this, to keep a refusal quick. */
const MAX_SUGGESTIONS: number = 1000;
const KEYWORDS: readonly string[] = ["type", "function", "struct", "enum"];

/** Why a new name is not allowed, given the names in `taken` that are already used in the same scope. */
export function nameProblem(name: string, taken: ReadonlySet<string>): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return `A name may have at most ${MAX_NAME_LENGTH} characters.`;
  if (KEYWORDS.includes(name) || isBuiltin(name)) return `"${name}" is a reserved word, and cannot be a name.`;
  if (name.startsWith("__")) return "A name cannot start with __, which Python, C++ and JavaScript reserve.";
  return taken.has(name) ? `"${name}" is declared twice.` : undefined;
}

export function sizeProblem(type: Type): string | undefined {
  const { depth, stackBytes, fields } = measure(type);
  if (depth > MAX_DEPTH) return TOO_DEEP;
  if (fields > MAX_FIELDS) return `This type has more than ${MAX_FIELDS} fields, including nested fields.`;
  if (stackBytes <= MAX_STACK_BYTES) return undefined;
  return `This type has a fixed size of more than ${formatBytes(MAX_STACK_BYTES)}. For more data, use a variable-length array, [T].`;
}

/** Why `name` is not one of the `known` types, in the item called `user`, with `rest` of the file still to come. */
export function unknownTypeProblem(
  name: string,
  user: string,
  known: ReadonlyMap<string, Declared>,
  rest: readonly Token[],
): string {
  if (name === "struct" || name === "enum") {
    return `This ${name} needs a name. Declare it above, as "type Name = ${name} { ... };", and use the name here.`;
  }
  if (name === user) return `"${name}" is used in its own declaration. Types cannot be recursive.`;
  if (rest.some((token, index) => token.text === name && rest[index - 1]?.text === "type")) {
    return `"${name}" is declared further down. A type must come before its first use, so types cannot be recursive.`;
  }
  const names = [...Object.keys(BUILTIN_BYTES), "struct", "enum", ...known.keys()].slice(0, MAX_SUGGESTIONS);
  const hint = didYouMean(name, names) || ` The built-in ones are ${Object.keys(BUILTIN_BYTES).join(", ")}.`;
  return `There is no type "${name.slice(0, MAX_NAME_LENGTH)}".${hint}`;
}
