import fc from "fast-check";
import { BUILTIN_BYTES, type Field, type Type } from "../model.ts";

/** Few enough to meet each other often, and most are awkward in some language or in the generated code. */
export const NAMES =
  `class class_ class__ from None True def lambda pass self cls mro name value data kind int float list List
  Enum ClassVar dataclass print range len game game_types lib VARIANT_ID EnumMembers inner variant_id made std main new
  delete this union template NULL EOF errno stdin uint8_t size_t FILE time index read write pause link wire transfer reply
  receive serve calls input argument0 interact_lib constructor toString length then await string number any undefined
  Array Object Promise Buffer process Calls InterfaceText text default typeof keyof as _ _a_ _b A A_val A_codec B Move Pos
  x y`.split(/\s+/);

const BUILTINS = Object.keys(BUILTIN_BYTES);

/**
 * The text of an interface. Each type has a function that takes it as `echo` and returns it, and some have one that
 * takes no `echo`, for which a skeleton's default must do.
 */
export function interfaceText(typeCount: number, functionCount: number = typeCount) {
  const names = (minLength: number, maxLength: number) => fc.shuffledSubarray(NAMES, { minLength, maxLength });
  const each = (parts: fc.Arbitrary<string>[], between: string) => fc.tuple(...parts).map((all) => all.join(between));
  return names(typeCount, typeCount).chain((typeNames) => {
    const typeAmong = (count: number) =>
      fc
        .tuple(
          fc.oneof(
            ...[BUILTINS, count > 0 ? typeNames.slice(0, count) : BUILTINS].map((all) => fc.constantFrom(...all)),
          ),
          fc.array(fc.constantFrom("]", "]", "; 1]", "; 2]", "; 9]"), { maxLength: 2 }),
          fc.boolean(),
        )
        .map(([name, ends, bare]) => (bare ? name : "[".repeat(ends.length) + name + ends.join("")));
    const fields = (count: number, least: number) =>
      names(least, 3).chain((chosen) =>
        each(
          chosen.map((name) => typeAmong(count).map((type) => `${name}: ${type}`)),
          ", ",
        ),
      );
    const variants = (count: number, own: string) =>
      names(1, 4).chain((chosen) =>
        each(
          [...new Set([...chosen, own])].map((name) => fields(count, 0).map((list) => `${name} { ${list} }`)),
          ", ",
        ),
      );
    const types = typeNames.map((name, count) =>
      fc
        .oneof(
          typeAmong(count),
          fields(count, 1).map((list) => `struct { ${list} }`),
          names(1, 5).map((list) => `enum { ${list.join(", ")}, }`),
          variants(count, name).map((list) => `enum { ${list} }`),
        )
        .map((body) => `type ${name} = ${body};`),
    );
    const spare = NAMES.filter((name) => !typeNames.includes(name));
    const functions = fc
      .shuffledSubarray(spare, { minLength: functionCount, maxLength: functionCount })
      .chain((chosen) =>
        each(
          chosen.map((name, at) =>
            fc.tuple(fields(typeCount, 0), typeAmong(typeCount), fc.nat(3)).map(([others, random, shape]) => {
              const result = typeNames[at] ?? random;
              const sibling = [`() -> ${result}`, `(echo: ${random}) -> ${random}`, `(${others})`, `() -> ${random}`][
                shape
              ];
              const parameters = [others, `echo: ${result}`].filter(Boolean).join(", ");
              return `function ${name} = (${parameters}) -> ${result};\nfunction other${at} = ${sibling};`;
            }),
          ),
          "\n",
        ),
      );
    return each([...types, functions], "\n");
  });
}

function integer(name: string) {
  const bits = BigInt(name.slice(1));
  const min = name[0] === "u" ? 0n : -(2n ** (bits - 1n));
  const max = min + 2n ** bits - 1n;
  return fc
    .oneof(fc.bigInt({ min, max }), fc.constantFrom(min, max))
    .map((value) => (bits === 64n ? value : Number(value)));
}

const record = (fields: Field[]) =>
  fc
    .tuple(...fields.map(({ type }) => valuesOf(type)))
    .map((all) => Object.fromEntries(fields.map(({ name }, at) => [name, all[at]])));

/** Values as the game's side has them. */
export function valuesOf(type: Type): fc.Arbitrary<unknown> {
  switch (type.kind) {
    case "builtin":
      if (type.name === "str") return fc.oneof(fc.string({ unit: "binary" }), fc.constant("\ufeff\0\r\n"));
      if (type.name === "bool") return fc.boolean();
      return { f32: fc.float(), f64: fc.double() }[type.name] ?? integer(type.name);
    case "alias":
      return valuesOf(type.target);
    case "array":
      return fc.array(valuesOf(type.element), { minLength: type.length ?? 0, maxLength: type.length ?? 3 });
    case "struct":
      return record(type.fields);
    case "enum":
      return fc.constantFrom(...type.variants).chain(({ name: kind, fields }) => {
        if (fields.length > 0) return record(fields).map((data) => ({ kind, data }));
        return fc.constant(type.plain ? kind : { kind });
      });
  }
}
