import { BUILTIN_BYTES, type Field, type Type, tagOf } from "./model.ts";

export interface Measure {
  /** The bytes of its shortest value on the wire. Never 0, so a limit on bytes also limits the number of elements. */
  leastBytes: number;
  /** About the room that it takes on a C++ stack. */
  stackBytes: number;
  /** How many fields a value has when it is written out, with one element of each array. */
  fields: number;
  depth: number;
}

/** A string or a vector, without what it holds. */
const HANDLE_BYTES: number = 32;

/** Without this cache, types that each use the previous one twice would take exponential time. */
const measured: WeakMap<Type, Measure> = new WeakMap();

function measureFields(fields: readonly Field[]): Measure {
  const sum: Measure = { leastBytes: 0, stackBytes: 0, fields: fields.length, depth: 1 };
  for (const field of fields) {
    const part = measure(field.type);
    sum.leastBytes += part.leastBytes;
    sum.stackBytes += part.stackBytes;
    sum.fields += part.fields;
    sum.depth = Math.max(sum.depth, part.depth + 1);
  }
  return sum;
}

function measureAnew(type: Type): Measure {
  switch (type.kind) {
    case "builtin": {
      const bytes = BUILTIN_BYTES[type.name];
      return { leastBytes: bytes, stackBytes: type.name === "str" ? HANDLE_BYTES : bytes, fields: 0, depth: 0 };
    }
    case "alias":
      return { ...measure(type.target), depth: measure(type.target).depth + 1 };
    case "array": {
      const { leastBytes, stackBytes, fields, depth } = measure(type.element);
      const { length } = type;
      if (length === undefined) return { leastBytes: 4, stackBytes: HANDLE_BYTES, fields, depth: depth + 1 };
      return { leastBytes: leastBytes * length, stackBytes: stackBytes * length, fields, depth: depth + 1 };
    }
    case "struct":
      return measureFields(type.fields);
    case "enum": {
      const tagBytes = BUILTIN_BYTES[tagOf(type)];
      const all = type.variants
        .map(({ fields }) => measureFields(fields))
        .reduce((a, b) => ({
          leastBytes: Math.min(a.leastBytes, b.leastBytes),
          stackBytes: a.stackBytes + b.stackBytes,
          fields: Math.max(a.fields, b.fields),
          depth: Math.max(a.depth, b.depth),
        }));
      return { ...all, leastBytes: all.leastBytes + tagBytes, stackBytes: all.stackBytes + tagBytes };
    }
  }
}

export function measure(type: Type): Measure {
  const known = measured.get(type) ?? measureAnew(type);
  measured.set(type, known);
  return known;
}
