// A game's options as a person reads them, worked out from its schema or its game.yaml.
import { isMap, isNode, isScalar, parseDocument } from "yaml";
import * as z from "zod";
import { isRecord } from "../../base/json.ts";
import { readTextFile } from "../../base/text-file.ts";
import type { Game } from "../../game/game.ts";
import { callGame } from "../../game/game-run.ts";
import type { GameSource } from "../plan.ts";
import { gameFileIn } from "./game-source.ts";

type Schema = z.core.JSONSchema.JSONSchema;

export interface ListedOption {
  /** A key inside another is written `outer.inner`. */
  name: string;
  /** In words, such as `integer (1 to 200)`. */
  type: string;
  required: boolean;
  /** Left out where it has none. */
  default?: unknown;
  description: string;
}

const asSchema = (value: unknown): Schema => (isRecord(value) ? value : {});

function rangeOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Schema): string {
  // Zod gives every integer the bounds of a safe one.
  const [least, most, above, below] = [minimum, maximum, exclusiveMinimum, exclusiveMaximum].map((bound) =>
    typeof bound === "number" && Math.abs(bound) < Number.MAX_SAFE_INTEGER ? bound : undefined,
  );
  if (least !== undefined && most !== undefined) return ` (${least} to ${most})`;
  const bounds = Object.entries({ "at least": least, above, "at most": most, below });
  const stated = bounds.flatMap(([words, bound]) => (bound === undefined ? [] : `${words} ${bound}`));
  return stated.length > 0 ? ` (${stated.join(", ")})` : "";
}

/** Ranges are left out inside a list, where they would be hard to read. */
function typeOf(schema: Schema, withRange: boolean = true): string {
  const { type, anyOf = schema.oneOf, items, prefixItems } = schema;
  const values = schema.enum ?? ("const" in schema ? [schema.const] : undefined);
  if (values) return [...new Set(values.map(String))].join(" or ");
  if (anyOf) return anyOf.map((each) => typeOf(each, withRange)).join(" or ");
  if (Array.isArray(type)) return type.map((each) => typeOf({ ...schema, type: each }, withRange)).join(" or ");
  if (prefixItems) return `[${prefixItems.map((each) => typeOf(asSchema(each), false)).join(", ")}]`;
  if (type === "array") return asSchema(items).type ? `list of ${typeOf(asSchema(items), false)}` : "list";
  if (type === "boolean") return "true or false";
  return (type ?? "any value") + (withRange ? rangeOf(schema) : "");
}

function typeOfValue(value: unknown): string {
  if (value === null || value === undefined) return "any value";
  return Array.isArray(value) ? "list" : typeof value === "boolean" ? "true or false" : typeof value;
}

function listProperties(schema: Schema, defaults: unknown, prefix: string): ListedOption[] {
  return Object.entries(schema.properties ?? {}).flatMap(([key, given]) => {
    const property = asSchema(given);
    const usual = isRecord(defaults) && Object.hasOwn(defaults, key) ? defaults[key] : undefined;
    // The schema's default is what a user would write. Without one, a transform may still fill the option in.
    const value = "default" in property ? property.default : usual;
    const option: ListedOption = {
      name: prefix + key,
      type: typeOf(property),
      required: schema.required?.includes(key) ?? false,
      ...(value !== undefined && { default: value }),
      description: property.description ?? "",
    };
    return [option, ...listProperties(property, value, `${option.name}.`)];
  });
}

/** By option, the comment on its line of a game.yaml, or else the one above it. */
function commentsIn(gameFile: string | undefined): Map<string, string> {
  const comments = new Map<string, string>();
  const file = gameFile === undefined ? undefined : parseDocument(readTextFile(gameFile).text).contents;
  const options = isMap(file) ? file.items.find(({ key }) => /^options$/i.test(String(key)))?.value : undefined;
  if (!isMap(options)) return comments;
  for (const [index, { key, value }] of options.items.entries()) {
    if (!isScalar(key)) continue;
    const above = key.commentBefore ?? (index === 0 ? options.commentBefore : undefined);
    const comment = (isNode(value) ? value.comment : undefined) ?? above ?? "";
    comments.set(String(key.source), comment.replace(/\s+/g, " ").trim());
  }
  return comments;
}

export function listOptions(source: GameSource, game: Game): ListedOption[] {
  const { data: defaults } = callGame(game, "options", () => game.options.safeParse({}));
  const schema = callGame(game, "options", () => z.toJSONSchema(game.options, { io: "input", unrepresentable: "any" }));
  const forms = [schema, ...(schema.anyOf ?? schema.oneOf ?? schema.allOf ?? [])];
  const listed = forms.flatMap((form) => listProperties(form, defaults, ""));
  if (listed.length > 0 || !isRecord(defaults)) return listed;
  const comments = commentsIn(source.kind === "referee" ? gameFileIn(source.path) : undefined);
  return Object.entries(defaults).map(([name, value]) => {
    return { name, type: typeOfValue(value), required: false, default: value, description: comments.get(name) ?? "" };
  });
}
