import { formatBytes, plural } from "../base/text.ts";
import { measure } from "./measure.ts";
import { BUILTIN_BYTES, type BuiltinName, type EnumType, type Field, type Type, tagOf } from "./model.ts";

/** Bytes that do not decode to a value. The format has no framing, so nothing after them can be read either. */
export class WireFault extends Error {
  readonly reason: "protocol-error" | "output-limit";

  constructor(reason: WireFault["reason"], message: string) {
    super(message);
    this.reason = reason;
  }
}

/** Yields while it waits for bytes. */
type Reading<Value> = Generator<void, Value, void>;

type FixedName = Exclude<BuiltinName, "str">;

const READERS: Record<FixedName, (bytes: Buffer, start: number) => unknown> = {
  u8: (bytes, start) => bytes.readUInt8(start),
  u16: (bytes, start) => bytes.readUInt16LE(start),
  u32: (bytes, start) => bytes.readUInt32LE(start),
  u64: (bytes, start) => bytes.readBigUInt64LE(start),
  i8: (bytes, start) => bytes.readInt8(start),
  i16: (bytes, start) => bytes.readInt16LE(start),
  i32: (bytes, start) => bytes.readInt32LE(start),
  i64: (bytes, start) => bytes.readBigInt64LE(start),
  f32: (bytes, start) => bytes.readFloatLE(start),
  f64: (bytes, start) => bytes.readDoubleLE(start),
  bool: (bytes, start) => bytes[start] !== 0,
};

/**
 * Reads a bot's replies from bytes that come in pieces of any size. It resumes where it stopped, so a reply sent byte
 * by byte still takes linear time, and it allocates only for bytes that have come.
 */
export class Decoder {
  readonly #limit: number;
  #bytes: Buffer = Buffer.alloc(0);
  #start: number = 0;
  #end: number = 0;
  /** The bytes of the current reply that have been read. */
  #spent: number = 0;
  #reading: Reading<unknown> | undefined;

  /** `limit` is the most bytes that one reply may have. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Bytes that belong to no finished reply. */
  get unfinished(): number {
    return this.#spent + this.#end - this.#start;
  }

  push(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#bytes.length) {
      const unread = this.#bytes.subarray(this.#start, this.#end);
      this.#bytes = Buffer.concat([unread], 2 * (unread.length + bytes.length) + 256);
      [this.#start, this.#end] = [0, unread.length];
    }
    this.#bytes.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** The next reply, or undefined until all of it has come: then ask again with the same type. Throws `WireFault`. */
  read(type: Type): unknown {
    this.#reading ??= this.#value(type);
    const { done, value } = this.#reading.next();
    if (!done) return undefined;
    this.#reading = undefined;
    this.#spent = 0;
    return value;
  }

  *#value(type: Type): Reading<unknown> {
    switch (type.kind) {
      case "builtin":
        return yield* type.name === "str" ? this.#text() : this.#fixed(type.name);
      case "alias":
        return yield* this.#value(type.target);
      case "struct":
        return yield* this.#fields(type.fields);
      case "enum":
        return yield* this.#variant(type);
      case "array": {
        const count = type.length ?? ((yield* this.#fixed("u32")) as number);
        this.#allow(count * measure(type.element).leastBytes, count);
        const elements: unknown[] = [];
        while (elements.length < count) elements.push(yield* this.#value(type.element));
        return elements;
      }
    }
  }

  *#fields(fields: readonly Field[]): Reading<Record<string, unknown>> {
    const record: Record<string, unknown> = {};
    for (const { name, type } of fields) record[name] = yield* this.#value(type);
    return record;
  }

  *#variant(type: EnumType): Reading<unknown> {
    const tag = (yield* this.#fixed(tagOf(type))) as number;
    const variant = type.variants[tag];
    if (!variant) {
      const tags = `${type.name} has only the tags 0 to ${type.variants.length - 1}`;
      throw new WireFault("protocol-error", `has the tag ${tag}, but ${tags}.`);
    }
    const { name: kind, fields } = variant;
    if (type.plain) return kind;
    return fields.length === 0 ? { kind } : { kind, data: yield* this.#fields(fields) };
  }

  *#text(): Reading<string> {
    const length = (yield* this.#fixed("u32")) as number;
    const start = yield* this.#take(length);
    return this.#bytes.toString("utf8", start, start + length);
  }

  *#fixed(name: FixedName): Reading<unknown> {
    const start = yield* this.#take(BUILTIN_BYTES[name]);
    return READERS[name](this.#bytes, start);
  }

  /** Waits for that many bytes, and returns where they start. */
  *#take(length: number): Reading<number> {
    this.#allow(length);
    while (this.#end - this.#start < length) yield;
    this.#spent += length;
    this.#start += length;
    return this.#start - length;
  }

  #allow(length: number, elements?: number): void {
    if (this.#spent + length <= this.#limit) return;
    const cause = elements === undefined ? "" : `, with an array of ${plural(elements, "element")}`;
    const excess = `is longer than ${formatBytes(this.#limit)}${cause}. Raise \`limits.reply\` to allow more.`;
    throw new WireFault("output-limit", excess);
  }
}
