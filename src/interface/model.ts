/** What a `.game` file declares. Every use of a name is the declaration itself, so nothing is looked up later. */
export interface Interface {
  /** Each comes after all that it uses. */
  types: Declared[];
  /** A function's place here is its number on the wire. */
  functions: Signature[];
}

/** The bytes that each takes on the wire; for `str`, those of its length. */
export const BUILTIN_BYTES = {
  u8: 1,
  u16: 2,
  u32: 4,
  u64: 8,
  i8: 1,
  i16: 2,
  i32: 4,
  i64: 8,
  f32: 4,
  f64: 8,
  bool: 1,
  str: 4,
} as const;

export type BuiltinName = keyof typeof BUILTIN_BYTES;

export interface Field {
  name: string;
  type: Type;
}

export interface Variant {
  name: string;
  fields: Field[];
}

export interface Signature {
  name: string;
  parameters: Field[];
  result: Type | undefined;
}

export interface ArrayType {
  kind: "array";
  element: Type;
  /** Undefined for a variable-length array. */
  length: number | undefined;
}

export interface EnumType {
  kind: "enum";
  name: string;
  variants: Variant[];
  /** No variant has fields. */
  plain: boolean;
}

export type Declared =
  { kind: "alias"; name: string; target: Type } | { kind: "struct"; name: string; fields: Field[] } | EnumType;

export type Type = { kind: "builtin"; name: BuiltinName } | ArrayType | Declared;

export const isBuiltin = (name: string): name is BuiltinName => Object.hasOwn(BUILTIN_BYTES, name);

export const tagOf = ({ variants }: EnumType): "u8" | "u16" => (variants.length <= 255 ? "u8" : "u16");
