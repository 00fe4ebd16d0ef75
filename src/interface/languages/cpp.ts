import {
  type BuiltinName,
  type Declared,
  type EnumType,
  type Field,
  type Interface,
  type Signature,
  type Type,
  tagOf,
} from "../model.ts";
import { respell } from "../respell.ts";
import { CPP_LIBRARY } from "./cpp-library.ts";
import { isReserved } from "./cpp-names.ts";
import { type BotLanguage, file, GENERATED, indent, lines, PLACEHOLDER } from "./language.ts";

const TAB: string = "    ";

const block = (head: string, body: string[], end: string = "}"): string =>
  lines(
    `${head} {`,
    body.map((part) => indent(part, TAB)),
    end,
  );

function builtin(name: BuiltinName): string {
  const special: Partial<Record<BuiltinName, string>> = {
    f32: "float",
    f64: "double",
    bool: "bool",
    str: "std::string",
  };
  return special[name] ?? `${name[0] === "u" ? "u" : ""}int${name.slice(1)}_t`;
}

/** Inside a struct or the interactor, `scope` is `::`, since a member may have a type's name. */
function typeName(type: Type, scope: "" | "::" = ""): string {
  if (type.kind === "builtin") return builtin(type.name);
  if (type.kind !== "array") return scope + type.name;
  const element = typeName(type.element, scope);
  return type.length === undefined ? `std::vector<${element}>` : `std::array<${element},${type.length}>`;
}

const member = ({ name, type }: Field): string => `${typeName(type, "::")} ${name}`;

const members = (fields: Field[]): string[] => fields.map((field) => `${member(field)};`);

/** `inner` is a struct, since a union could hold no string or vector. */
function enumWithFields(type: EnumType): string {
  const tag = builtin(tagOf(type));
  const parts = type.variants.map(({ name, fields }, id) =>
    block(`struct ${name}`, [`static constexpr ${tag} VARIANT_ID = ${id};`, ...members(fields)], "};"),
  );
  const values = type.variants.map(({ name }) => `struct ${name} ${name}_val;`);
  const makers = type.variants.map(({ name, fields }, id) => {
    let made = "made";
    while (fields.some((field) => field.name === made)) made += "_";
    return block(`static ::${type.name} ${name}(${fields.map(member).join(", ")})`, [
      `::${type.name} ${made}{};`,
      `${made}.variant_id = ${id};`,
      ...fields.map((field) => `${made}.inner.${name}_val.${field.name} = ${field.name};`),
      `return ${made};`,
    ]);
  });
  const inner = block("struct EnumMembers", [...parts, ...values], "} inner;");
  return block(`struct ${type.name}`, [`${tag} variant_id;`, inner, ...makers], "};");
}

function declaration(type: Declared): string {
  if (type.kind === "alias") return `typedef ${typeName(type.target)} ${type.name};`;
  if (type.kind === "struct") return block(`struct ${type.name}`, members(type.fields), "};");
  if (!type.plain) return enumWithFields(type);
  const names = type.variants.map(({ name }) => `${name},`);
  return block(`enum class ${type.name} : ${builtin(tagOf(type))}`, names, "};");
}

function prototype({ name, parameters, result }: Signature): string {
  const parameter = ({ name, type }: Field): string =>
    `${typeName(type)}${type.kind === "builtin" && type.name !== "str" ? "" : "&"} ${name}`;
  return `${result ? typeName(result) : "void"} ${name}(${parameters.map(parameter).join(", ")})`;
}

function stub(signature: Signature): string {
  const { result } = signature;
  const value = result?.kind === "enum" && result.plain ? `${result.name}::${result.variants[0]?.name}` : "{}";
  return block(prototype(signature), [`// ${PLACEHOLDER}`, ...(result ? [`return ${value};`] : [])]);
}

/** One function both reads and writes a type: it passes each part to the reader or writer, in order. */
function transfer(type: Declared): string {
  if (type.kind === "alias") return "";
  const parts = (path: string, fields: Field[]): string[] =>
    fields.map(({ name }) => `transfer(wire, ${path}.${name});`);
  const head = `template <class Wire> void transfer(Wire& wire, ::${type.name}& value)`;
  if (type.kind === "struct") return block(head, parts("value", type.fields));
  const tag = `transfer_tag(wire, ${type.plain ? "value" : "value.variant_id"}, ${type.variants.length});`;
  const cases = type.variants.flatMap(({ name, fields }, id) =>
    fields.length > 0 ? block(`case ${id}:`, [...parts(`value.inner.${name}_val`, fields), "break;"]) : [],
  );
  return block(head, type.plain ? [tag] : [tag, block("switch (value.variant_id)", cases)]);
}

/** Each call is a function of its own, so that only its arguments take room on the stack. */
function call({ name, parameters, result }: Signature): string {
  const reads = parameters.map(({ type }, at) => `auto argument${at} = receive<${typeName(type, "::")}>();`);
  const made = `::${name}(${parameters.map((_, at) => `argument${at}`).join(", ")})`;
  return block("[]", [...reads, result ? `interact_lib::reply(${made});` : `${made};`], "},");
}

function interactor({ types, functions }: Interface): string {
  return file([
    lines(`// ${GENERATED}`, '#include "game.h"', '#include "interact_lib.hpp"'),
    "namespace interact_lib {",
    types.map(transfer),
    block("static const std::vector<void (*)()> calls =", functions.map(call), "};"),
    "}",
    block("int main()", ["interact_lib::serve(interact_lib::calls);"]),
  ]);
}

const header = (includes: string[]): string =>
  lines(
    `// ${GENERATED}`,
    "#pragma once",
    includes.map((name) => `#include ${name}`),
  );

export const cpp: BotLanguage = {
  extension: ".cpp",
  botFile: "agent.cpp",
  build: ["c++", "-std=c++17", "-O2", "-Wall", "-pthread", "-o", "bot", "agent.cpp", "interactor.cpp"],
  run: ["./bot"],

  skeleton: (declared) => file(['#include "game_types.h"', respell(declared, isReserved).functions.map(stub)]),

  support(declared: Interface): Record<string, string> {
    const model = respell(declared, isReserved);
    const prototypes = model.functions.map((signature) => `${prototype(signature)};`);
    return {
      "game_types.h": file([header(["<array>", "<stdint.h>", "<string>", "<vector>"]), model.types.map(declaration)]),
      "game.h": file([header(['"game_types.h"']), lines(prototypes)]),
      "interactor.cpp": interactor(model),
      "interact_lib.hpp": CPP_LIBRARY,
    };
  },
};
