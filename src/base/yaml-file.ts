import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type YAMLMap,
} from "yaml";
import type { core, ZodType } from "zod";
import { InputError } from "./errors.ts";
import { adaptScalar, alternatives, nearestIssue, plainIssues } from "./schema-shape.ts";
import { didYouMean, excerpt, foldSpelling } from "./text.ts";
import { readTextFile } from "./text-file.ts";
import { findDeepNesting, MAX_YAML_ALIASES, MAX_YAML_BYTES, MAX_YAML_DEPTH, MAX_YAML_VALUES } from "./yaml-limits.ts";

export type KeyPath = readonly PropertyKey[];

const keyText = (path: KeyPath): string =>
  path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : `${index ? "." : ""}${excerpt(String(key), 40)}`))
    .join("");

/**
 * A YAML or JSON file that a person wrote, read by a schema. Keys and words may differ in case, `_` and `-`.
 * Every error is an `InputError` with the file, the line and the key.
 */
export class YamlFile {
  readonly #name: string;
  readonly #guessed: boolean;
  readonly #lines: LineCounter = new LineCounter();
  readonly #document: Document;
  /** The nodes that have been read, and the positions of their keys. */
  readonly #places: Map<string, { node: Node | null; offset: number }> = new Map();
  readonly #aliases: Map<Node, Node | undefined> = new Map();
  #values: number = 0;

  /** If `content` is given, `path` is used only in error messages. If `path` is empty, they give only the key. */
  constructor(path: string, content?: string) {
    const { text: saved, guessed } =
      content === undefined ? readTextFile(path, MAX_YAML_BYTES) : { text: content, guessed: false };
    // Text pasted from a web page or a chat can contain non-breaking and other Unicode spaces.
    const text = saved.replace(/[\u00a0\u2007\u202f]/g, " ").replaceAll("\u200b", "");
    this.#name = path;
    this.#guessed = guessed;
    const deep = findDeepNesting(text);
    if (deep !== undefined) {
      const line = text.slice(0, deep).split("\n").length;
      throw new InputError(
        `${path}:${line}: it is nested more than ${MAX_YAML_DEPTH} levels deep, which is the limit.`,
      );
    }
    this.#document = parseDocument(text, { lineCounter: this.#lines, uniqueKeys: false, prettyErrors: false });
    const [error] = this.#document.errors;
    if (error) {
      const fence = /^```/m.exec(text);
      if (fence && text.slice(0, fence.index).trim() === "") {
        throw this.#error(fence.index, [], "the lines that begin with ``` are Markdown, not YAML. Remove them.");
      }
      const cause = error.code === "MULTIPLE_DOCS" ? "it contains more than one document" : error.message;
      const source = text.split("\n")[this.#lines.linePos(error.pos[0]).line - 1] ?? "";
      throw this.#error(
        error.pos[0],
        [],
        `this is not valid YAML: ${excerpt(cause, 200)}\n  ${excerpt(source.trim())}`,
      );
    }
    this.#places.set("[]", { node: this.#document.contents, offset: this.#document.contents?.range?.[0] ?? 0 });
  }

  /** Reads the whole file, or re-reads a part that an earlier `read` left unparsed. */
  read<Value>(schema: ZodType<Value>, at: KeyPath = []): Value {
    this.#values = 0;
    const value = this.#convert(this.#places.get(JSON.stringify(at))?.node ?? null, schema, at);
    const result = schema.safeParse(value ?? {}, plainIssues);
    if (result.success) return result.data;
    const issue = nearestIssue(result.error.issues[0] as core.$ZodIssue);
    const path = [...at, ...issue.path];
    if (!issue.message.startsWith("expected")) throw this.problem(path, issue.message);
    if (issue.input === undefined) throw this.problem(path, `this is missing: ${issue.message}.`);
    const words = issue.code === "invalid_value" ? issue.values.map(String) : [];
    const hint = typeof issue.input === "string" ? didYouMean(issue.input, words) : "";
    const given = typeof issue.input === "number" ? String(issue.input) : JSON.stringify(issue.input);
    throw this.problem(path, `${issue.message}, not ${excerpt(given, 40)}.${hint}`);
  }

  /** An error about the value at `path`, or about its nearest ancestor that is in the file. */
  problem(path: KeyPath, message: string): InputError {
    for (let length = path.length; ; length--) {
      const place = this.#places.get(JSON.stringify(path.slice(0, length)));
      if (place || length === 0) return this.#error(place?.offset ?? 0, path, message);
    }
  }

  /** Adds a position in the file to any error that `work` throws. */
  async at<Result>(path: KeyPath, work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof InputError ? this.problem(path, error.message) : error;
    }
  }

  #error(offset: number, path: KeyPath, message: string): InputError {
    const line = Math.max(1, this.#lines.linePos(offset).line);
    const place = this.#name === "" ? "" : `${this.#name}:${line}: `;
    return new InputError(`${place}${path.length > 0 ? `${keyText(path)}: ` : ""}${message}`);
  }

  #resolve(node: Node | null, path: KeyPath): Node | null {
    if (!isAlias(node)) return node;
    if (!this.#aliases.has(node)) this.#aliases.set(node, node.resolve(this.#document));
    if (this.#aliases.size > MAX_YAML_ALIASES) throw this.problem(path, `the limit is ${MAX_YAML_ALIASES} aliases.`);
    const target = this.#aliases.get(node);
    const advice = "A string that begins with * must be in quotes.";
    if (!target) throw this.problem(path, `there is no anchor for the alias *${excerpt(node.source)}. ${advice}`);
    return target;
  }

  #convert(given: Node | null, schema: core.$ZodType | undefined, path: KeyPath): unknown {
    if (path.length > MAX_YAML_DEPTH) {
      throw this.problem(path.slice(0, 3), `it is nested more than ${MAX_YAML_DEPTH} levels deep, which is the limit.`);
    }
    if (++this.#values > MAX_YAML_VALUES) {
      throw this.problem(
        path.slice(0, 1),
        `with its aliases expanded, the file exceeds the limit of ${MAX_YAML_VALUES} values.`,
      );
    }
    const node = this.#resolve(given, path);
    const shapes = alternatives(schema);
    if (isMap(node)) return this.#convertMap(node, schema, path);
    if (isSeq(node)) {
      const element = shapes.find((shape) => shape.type === "array")?.element;
      return (node.items as Node[]).map((item, index) => this.#child(item, item, element, [...path, index]));
    }
    const value = isScalar(node) ? node.value : null;
    if (value === null) return shapes.length === 1 && shapes[0]?.type === "object" ? {} : null;
    const source = (isScalar(node) && node.source) || String(value);
    if (this.#guessed && /[^\0-\x7f]/.test(source)) {
      throw this.problem(path, "the file is not UTF-8, so its non-ASCII characters may be misread. Save it as UTF-8.");
    }
    if (node && isScalar(node) && node.type === "PLAIN" && /^[“‘„«]/.test(source)) {
      throw this.problem(path, `${excerpt(source)} has curly quotes. Use straight ones, or none.`);
    }
    return adaptScalar(value, source, shapes);
  }

  #child(key: Node, node: Node | null, schema: core.$ZodType | undefined, path: KeyPath): unknown {
    // Errors point no deeper than this, and an alias bomb must not fill the map.
    if (path.length <= 6) this.#places.set(JSON.stringify(path), { node, offset: key?.range?.[0] ?? 0 });
    return this.#convert(node, schema, path);
  }

  #convertMap(map: YAMLMap, schema: core.$ZodType | undefined, path: KeyPath): Record<string, unknown> {
    const shapes = alternatives(schema);
    const objects = shapes.filter((shape) => shape.type === "object");
    const fields: Record<string, core.$ZodType> = Object.assign({}, ...objects.map(({ shape }) => shape));
    const known = Object.keys(fields);
    const others = shapes.find((shape) => shape.type === "record")?.valueType ?? objects[0]?.catchall;
    const closed = objects.length > 0 && (others === undefined || others._zod.def.type === "never");
    const entries = new Map<string, unknown>();
    for (const pair of map.items) {
      const keyNode = pair.key as Node;
      const offset = keyNode?.range?.[0] ?? map.range?.[0] ?? 0;
      if (!isScalar(keyNode)) throw this.#error(offset, path, "a key must be a plain word.");
      const written = keyNode.source ?? String(keyNode.value);
      const field = known.includes(written)
        ? written
        : known.find((name) => foldSpelling(name) === foldSpelling(written));
      if (field === undefined && closed) throw this.#error(offset, [...path, written], unknownKey(written, known, map));
      const key = field ?? written;
      if (entries.has(key)) throw this.#error(offset, [...path, key], "this key is given twice.");
      const value = this.#child(keyNode, pair.value as Node | null, field ? fields[field] : others, [...path, key]);
      // A known key with no value is treated as omitted.
      entries.set(key, value === null && field !== undefined ? undefined : value);
    }
    return Object.fromEntries([...entries].filter(([, value]) => value !== undefined));
  }
}

function unknownKey(written: string, known: readonly string[], map: YAMLMap): string {
  if (map.flow && /^\d/.test(written)) return "inside { } a comma ends a value. Use a decimal point, as in 0.5s.";
  if (written.includes(":")) return "this key is unknown. Is a space missing after the colon?";
  const offer = known.length > 0 ? ` The keys here are: ${known.join(", ")}.` : " No keys are allowed here.";
  return `this key is unknown.${didYouMean(written, known) || offer}`;
}
