import { z } from "zod";
import type { Random } from "../random.ts";

type Schema = z.core.JSONSchema.JSONSchema;

/** The maximum size of a number, string or list for which the schema sets no bound. */
const OPEN_RANGE: number = 10;
/** Lists and optional keys end here, so that a recursive schema gives a finite value. */
const MAX_DEPTH: number = 6;

function sampleNumber(schema: Schema, random: Random): number {
  const step = schema.multipleOf ?? (schema.type === "integer" ? 1 : 0);
  const { exclusiveMinimum: above, exclusiveMaximum: below } = schema;
  // zod bounds every integer by the safe range, which says nothing about the game.
  const stated = (bound: number | undefined): number | undefined =>
    bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER ? bound : undefined;
  const max = stated(typeof below === "number" ? below - Math.min(step, 1) : schema.maximum);
  const min = stated(typeof above === "number" ? above + Math.min(step, 1) : schema.minimum);
  const low = min ?? Math.min(-1, (max ?? OPEN_RANGE) - OPEN_RANGE);
  const high = max ?? Math.max(low, 0) + OPEN_RANGE;
  if (step === 0)
    return random.pick([low, high, Math.round(low + random.next() * (high - low)), low + random.next() * (high - low)]);
  const first = Math.ceil(low / step);
  return (first + random.int(Math.max(1, Math.floor(high / step) - first + 1))) * step + 0;
}

function sampleLength(min: number = 0, max: number = Infinity, random: Random): number {
  return min + random.int(Math.max(0, Math.min(max - min, OPEN_RANGE / 2)) + 1);
}

function sample(given: unknown, root: Schema, random: Random, depth: number): unknown {
  if (depth > 4 * MAX_DEPTH) return null;
  const schema = (typeof given === "object" && given !== null ? given : {}) as Schema;
  const inner = (part: unknown): unknown => sample(part, root, random, depth + 1);
  const deep = depth >= MAX_DEPTH;
  if (schema.$ref) return inner(schema.$ref === "#" ? root : root.$defs?.[schema.$ref.replace("#/$defs/", "")]);
  if (schema.const !== undefined) return schema.const;
  if (schema.enum) return random.pick(schema.enum);
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return inner(random.pick(choices));
  if (schema.allOf) return Object.assign({}, ...schema.allOf.map(inner));
  const types = [schema.type ?? (["integer", "string", "boolean"] as const)].flat();
  const type = random.pick(types);
  if (type === "null") return null;
  if (type === "boolean") return random.next() < 0.5;
  if (type === "integer" || type === "number") return sampleNumber({ ...schema, type }, random);
  if (type === "string") {
    const length = sampleLength(schema.minLength, schema.maxLength, random);
    return Array.from({ length }, () => random.pick([..."abcxyz019 "])).join("");
  }
  if (type === "array") {
    if (schema.prefixItems) return schema.prefixItems.map(inner);
    const length = sampleLength(schema.minItems, deep ? 0 : schema.maxItems, random);
    return Array.from({ length }, () => inner(schema.items));
  }
  const { properties = {}, required = [], propertyNames, additionalProperties } = schema;
  const keys = [...required, ...Object.keys(properties).filter(() => !deep && random.next() < 0.5)];
  if (propertyNames && !deep) keys.push(String(inner(propertyNames)));
  return Object.fromEntries(keys.map((key) => [key, inner(properties[key] ?? additionalProperties)]));
}

/** Returns random values in the shape of `schema`. They may still fail its patterns and refinements. */
export function schemaSampler(schema: z.ZodType): (random: Random) => unknown {
  const root = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) as Schema;
  return (random: Random): unknown => sample(root, root, random, 0);
}
