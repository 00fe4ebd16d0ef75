import { inspect } from "node:util";
import { isRecord } from "../base/json.ts";
import { didYouMean, excerpt } from "../base/text.ts";
import { BUILTIN_BYTES, type BuiltinName, type EnumType, type Field, type Type, tagOf } from "./model.ts";

/** A value that is not of its type. */
class Mismatch extends Error {
  /** Built up as the error propagates, so that valid values do not pay for tracking a path. */
  path: string = "";

  constructor(value: unknown, wanted: string, hint: string = "") {
    super(`is ${excerpt(inspect(value, { depth: 0, breakLength: Infinity }), 60)}, but must be ${wanted}.${hint}`);
  }
}

function at(step: string, error: unknown): unknown {
  if (error instanceof Mismatch) error.path = step + error.path;
  return error;
}

/** Collects calls as bytes. */
export class Encoder {
  #bytes: Buffer = Buffer.allocUnsafe(1024);
  #length: number = 0;

  /** Throws a `TypeError` that names the place of a wrong value, and then has added nothing. */
  call(index: number, parameters: readonly Field[], values: readonly unknown[]): void {
    const before = this.#length;
    try {
      this.#builtin("u8", index);
      this.#fields(parameters, Object.fromEntries(parameters.map(({ name }, place) => [name, values[place]])));
    } catch (error) {
      this.#length = before;
      throw error instanceof Mismatch ? new TypeError(`${error.path.slice(1)} ${error.message}`) : error;
    }
  }

  /** Hands over all that has been collected. */
  take(): Buffer {
    const bytes = Buffer.from(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return bytes;
  }

  #value(type: Type, value: unknown): void {
    if (type.kind === "builtin") this.#builtin(type.name, value);
    else if (type.kind === "alias") this.#value(type.target, value);
    else if (type.kind === "struct") this.#fields(type.fields, value);
    else if (type.kind === "enum") this.#variant(type, value);
    else this.#array(type.element, type.length, value);
  }

  #array(element: Type, length: number | undefined, value: unknown): void {
    if (!Array.isArray(value)) throw new Mismatch(value, "an array");
    if (length === undefined) this.#builtin("u32", value.length);
    else if (value.length !== length) throw new Mismatch(value, `an array of ${length}`);
    let index = 0;
    try {
      for (; index < value.length; index++) this.#value(element, value[index]);
    } catch (error) {
      throw at(`[${index}]`, error);
    }
  }

  #fields(fields: readonly Field[], value: unknown): void {
    if (!isRecord(value)) throw new Mismatch(value, "an object");
    for (const { name, type } of fields) {
      try {
        this.#value(type, value[name]);
      } catch (error) {
        throw at(`.${name}`, error);
      }
    }
  }

  #variant(type: EnumType, value: unknown): void {
    const { kind, data } = type.plain ? { kind: value, data: undefined } : isRecord(value) ? value : {};
    const tag = tagsOf(type).get(kind);
    if (tag === undefined) {
      const names = type.variants.map(({ name }) => name);
      const hint = typeof kind === "string" ? didYouMean(kind, names) : "";
      throw new Mismatch(value, `a variant of ${type.name}${type.plain ? "" : ", as { kind, data }"}`, hint);
    }
    this.#builtin(tagOf(type), tag);
    const fields = type.variants[tag]?.fields ?? [];
    try {
      if (fields.length > 0) this.#fields(fields, data);
    } catch (error) {
      throw at(".data", error);
    }
  }

  #builtin(name: BuiltinName, value: unknown): void {
    const size = BUILTIN_BYTES[name];
    const start = this.#claim(size);
    if (name === "str") {
      if (typeof value !== "string") throw new Mismatch(value, "a string");
      const length = Buffer.byteLength(value);
      const text = this.#claim(length);
      this.#bytes.writeUInt32LE(length, start);
      this.#bytes.write(value, text);
    } else if (name === "bool") {
      if (typeof value !== "boolean") throw new Mismatch(value, "a boolean");
      this.#bytes[start] = Number(value);
    } else if (name === "f32" || name === "f64") {
      if (typeof value !== "number") throw new Mismatch(value, "a number");
      if (name === "f32") this.#bytes.writeFloatLE(value, start);
      else this.#bytes.writeDoubleLE(value, start);
    } else if (size === 8) {
      const fits = typeof value === "bigint" && (name === "i64" ? BigInt.asIntN : BigInt.asUintN)(64, value) === value;
      if (!fits) throw new Mismatch(value, `a bigint that fits ${name}`);
      this.#bytes.writeBigUInt64LE(BigInt.asUintN(64, value), start);
    } else {
      const spare = 32 - 8 * size;
      const whole = typeof value === "number" ? value << spare : Number.NaN;
      const kept = name[0] === "i" ? whole >> spare : whole >>> spare;
      if (kept !== value) throw new Mismatch(value, `a whole number that fits ${name}`);
      for (let byte = 0; byte < size; byte++) this.#bytes[start + byte] = kept >> (8 * byte);
    }
  }

  /** Makes room, and returns where it starts. */
  #claim(size: number): number {
    const start = this.#length;
    this.#length += size;
    if (this.#length > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * this.#length);
    return start;
  }
}

const knownTags: WeakMap<EnumType, Map<unknown, number>> = new WeakMap();

function tagsOf(type: EnumType): Map<unknown, number> {
  const tags = knownTags.get(type) ?? new Map(type.variants.map(({ name }, tag) => [name, tag]));
  knownTags.set(type, tags);
  return tags;
}
