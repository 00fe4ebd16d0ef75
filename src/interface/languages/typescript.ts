import { languageOf } from "../../bot/build/languages.ts";
import type { BotPackage } from "../../game/protocol.ts";
import { type Declared, type Field, type Interface, type Signature, type Type, tagOf, type Variant } from "../model.ts";
import { respell } from "../respell.ts";
import { type BotLanguage, file, GENERATED, lines, PLACEHOLDER } from "./language.ts";
import { TYPESCRIPT_LIBRARY } from "./typescript-library.ts";
import { declaration, isReserved, isTuple, parameterList, typeName } from "./typescript-types.ts";

const objectOf = (fields: Field[], show: (type: Type) => string): string =>
  fields.length > 0 ? `{ ${fields.map(({ name, type }) => `${name}: ${show(type)}`).join(", ")} }` : "{}";

function defaultValue(type: Type): string {
  if (type.kind === "builtin") return { boolean: "false", string: '""', bigint: "0n" }[typeName(type)] ?? "0";
  if (type.kind === "alias") return defaultValue(type.target);
  if (type.kind === "struct") return objectOf(type.fields, defaultValue);
  if (type.kind === "enum") {
    const { name, fields } = type.variants[0] as Variant;
    if (type.plain) return `"${name}"`;
    return `{ kind: "${name}"${fields.length > 0 ? `, data: ${objectOf(fields, defaultValue)}` : ""} }`;
  }
  if (type.length === undefined) return "[]";
  const element = defaultValue(type.element);
  if (isTuple(type)) return `[${Array(type.length).fill(element).join(", ")}]`;
  return `Array.from({ length: ${type.length} }, (): ${typeName(type.element)} => (${element}))`;
}

function stub(signature: Signature): string {
  const { name, result } = signature;
  const head = `export function ${name}${parameterList(signature)}: ${result ? typeName(result) : "void"} {`;
  return lines(head, `  // ${PLACEHOLDER}`, result ? [`  return ${defaultValue(result)};`] : [], "}");
}

function codec(type: Type): string {
  if (type.kind === "builtin") return `lib.${type.name}`;
  if (type.kind !== "array") return `${type.name}_codec`;
  return `lib.array(${codec(type.element)}${type.length === undefined ? "" : `, ${type.length}`})`;
}

function codecDefinition(type: Declared): string {
  const struct = (fields: Field[]): string => `lib.struct(${objectOf(fields, codec)})`;
  if (type.kind === "alias") return codec(type.target);
  if (type.kind === "struct") return struct(type.fields);
  const tag = `lib.${tagOf(type)}`;
  if (type.plain) return `lib.choice(${tag}, [${type.variants.map(({ name }) => `"${name}"`).join(", ")}])`;
  const variants = type.variants.map(
    ({ name, fields }) => `  ${name}: ${fields.length > 0 ? struct(fields) : "null"},`,
  );
  return lines(`lib.variants(${tag}, {`, variants, "})");
}

function interactor({ types, functions }: Interface): string {
  const entry = ({ name, parameters, result }: Signature): string =>
    `  ["${name}", [${parameters.map(({ type }) => codec(type)).join(", ")}], ${result ? codec(result) : "null"}],`;
  return file([
    lines(`// ${GENERATED}`, 'import * as lib from "./interact_lib.ts";'),
    lines(types.map((type) => `const ${codec(type)} = ${codecDefinition(type)};`)),
    lines('await lib.serve(() => import("./agent.ts"), [', functions.map(entry), "]);"),
  ]);
}

/** The interactor is built and run as any TypeScript bot is. */
const asBot: BotPackage = languageOf("interactor.ts")?.compile?.("interactor.ts", "") as BotPackage;

export const typescript: BotLanguage = {
  extension: ".ts",
  botFile: "agent.ts",
  build: asBot.build,
  run: asBot.run,

  skeleton(declared: Interface): string {
    const { types, functions } = respell(declared, isReserved);
    const names = types.map(({ name }) => name).join(", ");
    return file([names && `import type { ${names} } from "./game_types.ts";`, functions.map(stub)]);
  },

  support(declared: Interface): Record<string, string> {
    const model = respell(declared, isReserved);
    return {
      "game_types.ts": file([`// ${GENERATED}`, model.types.map(declaration)]),
      "interactor.ts": interactor(model),
      "interact_lib.ts": TYPESCRIPT_LIBRARY,
    };
  },
};
