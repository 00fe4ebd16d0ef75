import { NO_INPUT, READY_BYTE, READY_VARIABLE } from "../handshake.ts";
import { LIBRARY_HEADING } from "./language.ts";

/** The part of a TypeScript interactor that is the same for every interface. */
export const TYPESCRIPT_LIBRARY: string = `// ${LIBRARY_HEADING}
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Readable, Writable } from "node:stream";
import { inspect } from "node:util";

export interface Codec {
  read(): unknown;
  /** \`path\` says where in the result the value is. */
  write(value: unknown, path: string): void;
}

const { readSync, writeSync } = fs;
const input = { bytes: Buffer.alloc(65536), start: 0, end: 0 };
const output = { bytes: Buffer.alloc(65536), end: 0 };

/** Waits for a pipe even if something has made it non-blocking. */
function patiently(attempt: () => number): number {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.25);
    }
  }
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += patiently(() => writeSync(descriptor, bytes, done));
}

function fail(why: string): never {
  writeAll(2, Buffer.from(why + "\\n"));
  process.exit(1);
}

function mismatch(value: unknown, path: string, wanted: string): never {
  const shown = inspect(value, { depth: 1, maxArrayLength: 8, maxStringLength: 60, breakLength: Infinity });
  fail(path + " is " + shown + ", but must be " + wanted + ".");
}

/** Waits for that many bytes. False if the input ends first. */
function fill(count: number): boolean {
  if (input.start + count > input.bytes.length) {
    const unread = input.bytes.subarray(input.start, input.end);
    Object.assign(input, { bytes: Buffer.concat([unread], count + 65536), start: 0, end: unread.length });
  }
  while (input.end - input.start < count) {
    const got = patiently(() => readSync(0, input.bytes, input.end, input.bytes.length - input.end, null));
    if (got === 0) return false;
    input.end += got;
  }
  return true;
}

/** Says where the next bytes of the input start. */
function take(count: number): number {
  if (!fill(count)) fail("The input ended inside a call.");
  input.start += count;
  return input.start - count;
}

/** Makes room in the output, and says where it starts. */
function claim(count: number): number {
  output.end += count;
  if (output.end > output.bytes.length) output.bytes = Buffer.concat([output.bytes], 2 * output.end);
  return output.end - count;
}

type Layout = "UInt8" | "Int8" | \`\${"UInt16" | "Int16" | "UInt32" | "Int32" | "BigUInt64" | "BigInt64" | "Float" | "Double"}LE\`;

function numeric(size: number, layout: Layout, wanted: string, fits: (value: unknown) => boolean): Codec {
  const [reader, writer] = [\`read\${layout}\`, \`write\${layout}\`] as const;
  return {
    read() {
      const start = take(size);
      return input.bytes[reader](start);
    },
    write(value, path) {
      if (!fits(value)) mismatch(value, path, wanted);
      const start = claim(size);
      output.bytes[writer](value as never, start);
    },
  };
}

function integer(sign: "u" | "i", bits: number, layout: Layout): Codec {
  const least = sign === "u" ? 0 : -(2 ** (bits - 1));
  const isWhole = bits === 64 ? (value: unknown) => typeof value === "bigint" : Number.isInteger;
  const wanted = (bits === 64 ? "a bigint" : "a whole number") + " that fits " + sign + bits;
  const fits = (value: unknown) => isWhole(value) && (value as number) >= least && (value as number) < least + 2 ** bits;
  return numeric(bits / 8, layout, wanted, fits);
}

export const u8 = integer("u", 8, "UInt8");
export const u16 = integer("u", 16, "UInt16LE");
export const u32 = integer("u", 32, "UInt32LE");
export const u64 = integer("u", 64, "BigUInt64LE");
export const i8 = integer("i", 8, "Int8");
export const i16 = integer("i", 16, "Int16LE");
export const i32 = integer("i", 32, "Int32LE");
export const i64 = integer("i", 64, "BigInt64LE");
export const f32 = numeric(4, "FloatLE", "a number", (value) => typeof value === "number");
export const f64 = numeric(8, "DoubleLE", "a number", (value) => typeof value === "number");

export const bool: Codec = {
  read: () => u8.read() !== 0,
  write: (value, path) => u8.write(typeof value === "boolean" ? Number(value) : mismatch(value, path, "a boolean"), path),
};

export const str: Codec = {
  read() {
    const start = take(u32.read() as number);
    return input.bytes.toString("utf8", start, input.start);
  },
  write(value, path) {
    if (typeof value !== "string") mismatch(value, path, "a string");
    const length = Buffer.byteLength(value);
    u32.write(length, path);
    const start = claim(length);
    output.bytes.write(value, start);
  },
};

export const array = (element: Codec, length?: number): Codec => ({
  read() {
    const elements: unknown[] = [];
    for (let left = length ?? (u32.read() as number); left > 0; left--) elements.push(element.read());
    return elements;
  },
  write(value, path) {
    if (!Array.isArray(value)) mismatch(value, path, "an array");
    if (length === undefined) u32.write(value.length, path);
    else if (value.length !== length) mismatch(value, path, "an array of " + length + ", not of " + value.length);
    for (let at = 0; at < value.length; at++) element.write(value[at], path + "[" + at + "]");
  },
});

function asObject(value: unknown, path: string): Record<string, unknown> {
  return typeof value === "object" && value ? (value as Record<string, unknown>) : mismatch(value, path, "an object");
}

export function struct(codecs: Record<string, Codec>): Codec {
  const fields = Object.entries(codecs);
  return {
    read: () => Object.fromEntries(fields.map(([name, codec]) => [name, codec.read()])),
    write(value, path) {
      for (const [name, codec] of fields) codec.write(asObject(value, path)[name], path + "." + name);
    },
  };
}

/** An enum in which no variant has fields. */
export function choice(tag: Codec, names: string[]): Codec {
  const tags = new Map<unknown, number>(names.map((name, at) => [name, at]));
  const wanted = "one of " + inspect(names, { maxArrayLength: 8, breakLength: Infinity, compact: true });
  return {
    read: () => names[tag.read() as number] ?? fail("A call contains an invalid enum value."),
    write: (value, path) => tag.write(tags.get(value) ?? mismatch(value, path, wanted), path),
  };
}

/** An enum with fields. */
export function variants(tag: Codec, codecs: Record<string, Codec | null>): Codec {
  const kinds = choice(tag, Object.keys(codecs));
  return {
    read() {
      const kind = kinds.read() as string;
      return codecs[kind] ? { kind, data: codecs[kind].read() } : { kind };
    },
    write(value, path) {
      const { kind, data } = asObject(value, path);
      kinds.write(kind, path + ".kind");
      codecs[kind as string]?.write(data, path + ".data");
    },
  };
}

/** Node cannot duplicate a file descriptor, so every way of printing is redirected to standard error instead. */
function claimWire(): void {
  const log = new Writable({
    write(bytes, _encoding, done) {
      writeAll(2, bytes);
      done();
    },
  });
  Object.assign(log, { fd: 2 });
  for (const [name, value] of Object.entries({ stdin: Readable.from([]), stdout: log, stderr: log })) {
    Object.defineProperty(process, name, { value, configurable: true, enumerable: true });
  }
  for (const name of ["write", "writev", "writeFile", "appendFile"].flatMap((name) => [name, name + "Sync"])) {
    const original = Reflect.get(fs, name);
    const turned = (to: unknown, ...rest: unknown[]) => original(to === 1 || to === "/dev/stdout" ? 2 : to, ...rest);
    Reflect.set(fs, name, Object.defineProperties(turned, Object.getOwnPropertyDescriptors(original)));
  }
  syncBuiltinESMExports();
}

/** Calls the bot's functions until the input ends. Each is given as [name, parameters, result]. */
export async function serve(load: () => Promise<object>, functions: [string, Codec[], Codec | null][]): Promise<never> {
  claimWire();
  const bot = await load();

  async function serveCall(): Promise<void> {
    if (!fill(1)) process.exit(0);
    const index = u8.read() as number;
    const [name, parameters, result] = functions[index] ?? fail("The interface has no function number " + index + ".");
    const call: unknown = Object.hasOwn(bot, name) && Reflect.get(bot, name);
    if (typeof call !== "function") fail("The bot must export the function " + name + ".");
    const value: unknown = await call(...parameters.map((codec) => codec.read()));
    result?.write(value, name + "()");
    writeAll(1, output.bytes.subarray(0, output.end));
    output.end = 0;
    // Lets the bot's timers and callbacks run.
    await new Promise((resolve) => setImmediate(resolve));
  }

  if (process.env.${READY_VARIABLE}) {
    if (!fill(1)) fail("${NO_INPUT}");
    for (let opening = u32.read() as number; opening > 0; opening--) await serveCall();
    writeAll(1, Uint8Array.of(${READY_BYTE}));
  }
  for (;;) await serveCall();
}
`;
