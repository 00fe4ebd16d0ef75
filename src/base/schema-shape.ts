import type { core, ZodType } from "zod";
import { foldSpelling } from "./text.ts";

type Definition = core.$ZodTypes["_zod"]["def"];

/** The input types that a schema accepts, with its defaults, transforms and unions unwrapped. */
export function alternatives(schema: core.$ZodType | undefined): Definition[] {
  const definition = (schema as core.$ZodTypes | undefined)?._zod?.def;
  if (!definition) return [];
  if ("innerType" in definition) return alternatives(definition.innerType);
  if (definition.type === "pipe") {
    return alternatives(definition.in._zod.def.type === "transform" ? definition.out : definition.in);
  }
  return definition.type === "union" ? definition.options.flatMap(alternatives) : [definition];
}

const BOOLEANS: Record<string, boolean> = { yes: true, on: true, true: true, no: false, off: false, false: false };

/** A number as people type it, `0,5` included. `1,000` is ambiguous, so it is rejected. */
export function parseDecimal(text: string): number | undefined {
  if (!/^[+-]?(\d+([.,]\d*)?|\.\d+)$/.test(text) || /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return undefined;
  return Number(text.replace(",", "."));
}

/** The value that a scalar means where `shapes` are expected. `source` is how it was written. */
export function adaptScalar(value: unknown, source: string, shapes: readonly Definition[]): unknown {
  const takes = (type: string): boolean => shapes.some((shape) => shape.type === type);
  const words = shapes.flatMap((shape) => {
    if (shape.type === "enum") return Object.values(shape.entries);
    return shape.type === "literal" ? shape.values : [];
  });
  const folded = foldSpelling(source);
  if (words.includes(value as string)) return value;
  const word = words.find((known) => foldSpelling(String(known)) === folded);
  if (word !== undefined) return word;
  if (takes("boolean") && Object.hasOwn(BOOLEANS, folded)) return BOOLEANS[folded];
  if (takes("string")) {
    const exact = typeof value === "number" && Number.isFinite(value) && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    return exact && takes("number") ? value : source;
  }
  return takes("number") && typeof value === "string" ? (parseDecimal(value.trim()) ?? value) : value;
}

const NOUNS: Record<string, string> = {
  string: "a string",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
};

const nounFor = (type: string): string => NOUNS[type] ?? type;

/** Replaces Zod's error messages with ones for a person editing a file. A schema's own message takes precedence. */
export const plainIssues: NonNullable<Parameters<ZodType["safeParse"]>[1]> = {
  reportInput: true,
  error(issue): string | undefined {
    if (issue.code === "invalid_type") return `expected ${nounFor(issue.expected)}`;
    if (issue.code === "invalid_value") return `expected one of ${issue.values.join(", ")}`;
    const unit = "origin" in issue && ({ array: " items", string: " characters" }[issue.origin as string] ?? "");
    if (issue.code === "too_small")
      return `expected ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${unit}`;
    if (issue.code === "too_big")
      return `expected ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}${unit}`;
    return undefined;
  },
};

/** The issue to report: for a union, the issue of the alternative that the value matched best. */
export function nearestIssue(issue: core.$ZodIssue): core.$ZodIssue {
  if (issue.code !== "invalid_union") return issue;
  const firsts = issue.errors.flatMap(([first]) => first ?? []);
  const near = firsts.find(
    ({ path, code }) => path.length > 0 || (code !== "invalid_type" && code !== "invalid_value"),
  );
  if (near) return nearestIssue({ ...near, path: [...issue.path, ...near.path] });
  if (issue.message !== "Invalid input") return issue;
  const expected = new Set(firsts.map(({ message }) => message.replace(/^expected (one of )?/, "")));
  return { ...issue, message: `expected ${[...expected].join(", or ")}` };
}
