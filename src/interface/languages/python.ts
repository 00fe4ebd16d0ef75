import { type Declared, type Field, type Interface, type Signature, type Type, tagOf, type Variant } from "../model.ts";
import { type Role, respell, words } from "../respell.ts";
import { type BotLanguage, file, GENERATED, indent, lines, PLACEHOLDER } from "./language.ts";
import { PYTHON_LIBRARY } from "./python-library.ts";

const KEYWORDS: ReadonlySet<string> = words(`False None True and as assert async await break class continue def del elif
  else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`);

/** What the generated code, or the modules behind it, need for themselves. */
const NEEDED: Record<Role, ReadonlySet<string>> = {
  type: words("List ClassVar Enum dataclass int float _"),
  function: words("List int float"),
  parameter: words(""),
  field: words("VARIANT_ID mro"),
  variant: words("dataclass data mro"),
};

const TAB: string = "    ";

function isReserved(name: string, role: Role, owner?: Declared): boolean {
  if (KEYWORDS.has(name)) return true;
  if (owner?.kind === "enum" && owner.plain) return name === "mro" || /^_[^_](.*[^_])?_$/.test(name);
  return NEEDED[role].has(name);
}

function annotation(type: Type): string {
  if (type.kind === "alias") return annotation(type.target);
  if (type.kind === "array") return `List[${annotation(type.element)}]`;
  if (type.kind !== "builtin") return type.name;
  return /^[ui]/.test(type.name) ? "int" : type.name.replace(/^f\d+/, "float");
}

const annotated = ({ name, type }: Field): string => `${name}: ${annotation(type)}`;

const pythonClass = (head: string, body: string[]): string => lines(`class ${head}:`, indent(lines(body), TAB));

const dataclass = (name: string, body: string[]): string => lines("@dataclass", pythonClass(name, body));

function declaration(type: Declared): string {
  if (type.kind === "alias") return "";
  if (type.kind === "struct") return dataclass(type.name, type.fields.map(annotated));
  if (type.plain) {
    const members = type.variants.map(({ name }, tag) => `${name} = ${tag}`);
    return pythonClass(`${type.name}(Enum)`, members);
  }
  const variants = type.variants.map(
    ({ name, fields }, tag) => `${dataclass(name, [`VARIANT_ID: ClassVar[int] = ${tag}`, ...fields.map(annotated)])}\n`,
  );
  const union = type.variants.map(({ name }) => `${type.name}.${name}`).join(" | ");
  return dataclass(type.name, [...variants, `data: "${union}"`]);
}

function defaultValue(type: Type): string {
  const construct = (name: string, fields: Field[]): string =>
    `${name}(${fields.map((field) => defaultValue(field.type)).join(", ")})`;
  if (type.kind === "builtin") return { bool: "False", str: '""', float: "0.0" }[annotation(type)] ?? "0";
  if (type.kind === "alias") return defaultValue(type.target);
  if (type.kind === "struct") return construct(type.name, type.fields);
  if (type.kind === "enum") {
    const { name, fields } = type.variants[0] as Variant;
    return type.plain ? `${type.name}.${name}` : `${type.name}(${construct(`${type.name}.${name}`, fields)})`;
  }
  if (type.length === undefined) return "[]";
  const element = defaultValue(type.element);
  // Lists and objects must not be shared between the elements.
  return /[[(]/.test(element) ? `[${element} for _ in [0] * ${type.length}]` : `[${element}] * ${type.length}`;
}

function stub({ name, parameters, result }: Signature): string {
  const head = `def ${name}(${parameters.map(annotated).join(", ")})${result ? ` -> ${annotation(result)}` : ""}:`;
  return lines(head, indent(lines(`# ${PLACEHOLDER}`, result ? `return ${defaultValue(result)}` : "pass"), TAB));
}

function codec(type: Type): string {
  if (type.kind === "builtin") return `lib.${type.name.toUpperCase()}`;
  return type.kind === "array" ? `lib.Array(${codec(type.element)}, ${type.length ?? "None"})` : `${type.name}_codec`;
}

function codecDefinition(type: Declared): string {
  const struct = (path: string, fields: Field[]): string =>
    `lib.Struct(game_types.${path}, {${fields.map((field) => `"${field.name}": ${codec(field.type)}`).join(", ")}})`;
  if (type.kind === "alias") return codec(type.target);
  if (type.kind === "struct") return struct(type.name, type.fields);
  const common = `game_types.${type.name}, lib.${tagOf(type).toUpperCase()}`;
  if (type.plain) return `lib.Choice(${common})`;
  const variants = type.variants.map(({ name, fields }) => `${TAB}${struct(`${type.name}.${name}`, fields)},`);
  return lines(`lib.Variants(${common}, [`, variants, "])");
}

function interactor({ types, functions }: Interface): string {
  const entry = ({ name, parameters, result }: Signature): string =>
    `${TAB}("${name}", [${parameters.map(({ type }) => codec(type)).join(", ")}], ${result ? codec(result) : "None"}),`;
  return file([
    lines(`# ${GENERATED}`, "import game_types", "import interact_lib as lib"),
    lines(types.map((type) => `${codec(type)} = ${codecDefinition(type)}`)),
    lines('lib.serve("game", [', functions.map(entry), "])"),
  ]);
}

export const python: BotLanguage = {
  extension: ".py",
  botFile: "game.py",
  run: ["python3", "interactor.py"],

  skeleton(declared: Interface): string {
    const { types, functions } = respell(declared, isReserved);
    const names = types.filter(({ kind }) => kind !== "alias").map(({ name }) => name);
    const own = names.length > 0 ? [`from game_types import ${names.join(", ")}`] : [];
    return file([lines(own, "from typing import List"), functions.map(stub)], 2);
  },

  support(declared: Interface): Record<string, string> {
    const model = respell(declared, isReserved);
    const imports = ["from dataclasses import dataclass", "from enum import Enum", "from typing import ClassVar, List"];
    return {
      "game_types.py": file([lines(`# ${GENERATED}`, imports), model.types.map(declaration)], 2),
      "interactor.py": interactor(model),
      "interact_lib.py": PYTHON_LIBRARY,
    };
  },
};
