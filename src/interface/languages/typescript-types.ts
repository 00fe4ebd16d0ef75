import type { ArrayType, Declared, Field, Interface, Signature, Type } from "../model.ts";
import { type Role, respell, words } from "../respell.ts";
import { file, GENERATED, lines } from "./language.ts";

const KEYWORDS: ReadonlySet<string> = words(`arguments await break case catch class const continue debugger default
  delete do else eval export extends false finally for if implements import in instanceof interface let new null package
  private protected public return static super switch this throw true try typeof undefined var void while with yield
  Array`);

const TYPE_WORDS: ReadonlySet<string> =
  words(`any as asserts bigint boolean globalThis infer intrinsic keyof never number
  object readonly string symbol unique unknown Promise Calls InterfaceText`);

const MAX_TUPLE_LENGTH: number = 8;

/** Fields and variants are properties and strings, which can have any name. */
export function isReserved(name: string, role: Role): boolean {
  if (role === "field" || role === "variant") return false;
  // A module that exports `then` is taken for a promise when it is imported.
  return KEYWORDS.has(name) || (role === "type" && TYPE_WORDS.has(name)) || (role === "function" && name === "then");
}

export const isTuple = ({ element, length = Infinity }: ArrayType): boolean =>
  element.kind === "builtin" && length <= MAX_TUPLE_LENGTH;

export function typeName(type: Type): string {
  if (type.kind === "array") {
    const element = typeName(type.element);
    return isTuple(type) ? `[${Array(type.length).fill(element).join(", ")}]` : `${element}[]`;
  }
  if (type.kind !== "builtin") return type.name;
  const special: Record<string, string> = { bool: "boolean", str: "string", u64: "bigint", i64: "bigint" };
  return special[type.name] ?? "number";
}

const annotated = (fields: Field[]): string[] => fields.map(({ name, type }) => `${name}: ${typeName(type)}`);

export const parameterList = ({ parameters }: Signature): string => `(${annotated(parameters).join(", ")})`;

export function declaration(type: Declared): string {
  const head = `export type ${type.name} =`;
  if (type.kind === "alias") return `${head} ${typeName(type.target)};`;
  if (type.kind === "struct") {
    const fields = annotated(type.fields).map((field) => `  ${field};`);
    return lines(`export interface ${type.name} {`, fields, "}");
  }
  if (type.plain) return `${head} ${type.variants.map(({ name }) => `"${name}"`).join(" | ")};`;
  const variants = type.variants.map(({ name, fields }) => {
    const data = fields.length > 0 ? `; data: { ${annotated(fields).join("; ")} }` : "";
    return `  | { kind: "${name}"${data} }`;
  });
  return `${lines(head, variants)};`;
}

/** The module for the game's side: the types, and the interface's text for `typedProtocol`, which carries them. */
export function gameModule(declared: Interface, text: string): string {
  const { types, functions } = respell(declared, (name, role) => role !== "function" && isReserved(name, role));
  const methods = functions.map((signature) => {
    const { name, result } = signature;
    const key = name === "new" ? '"new"' : name;
    return `  ${key}${parameterList(signature)}: ${result ? `Promise<${typeName(result)}>` : "void"};`;
  });
  return file([
    lines(`// ${GENERATED}`, 'import type { InterfaceText } from "sky-arena/typed";'),
    types.map(declaration),
    lines("/** A bot's functions, as the game calls them. */", "export interface Calls {", methods, "}"),
    `const text: InterfaceText<Calls> = \`${text.replace(/[\\`]|\$(?=\{)/g, "\\$&")}\`;`,
    "export default text;",
  ]);
}
