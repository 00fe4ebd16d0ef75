import type { Declared, Field, Interface, Type } from "./model.ts";

export type Role = "type" | "function" | "parameter" | "field" | "variant";

/** Whether a language forbids this name in this role. A variant is passed together with its enum. */
export type IsReserved = (name: string, role: Role, owner?: Declared) => boolean;

export const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

function allNames({ types, functions }: Interface): Set<string> {
  const members = types.flatMap((type): { name: string }[] => {
    if (type.kind === "enum") return type.variants.flatMap((variant) => [variant, ...variant.fields]);
    return type.kind === "struct" ? type.fields : [];
  });
  const parameters = functions.flatMap((signature) => signature.parameters);
  return new Set([...types, ...members, ...functions, ...parameters].map(({ name }) => name));
}

/**
 * The interface with `_` appended to each name that a language forbids, and more underscores if the file already uses
 * that name. A parameter is always renamed if it would shadow a type.
 */
export function respell(model: Interface, isReserved: IsReserved): Interface {
  const declared = allNames(model);
  const renamed = new Map<Declared, Declared>();
  const typeNames = new Set<string>();
  // One new spelling for each name, so that two never get the same.
  const spellings = new Map<string, string>();

  function spell(name: string, role: Role, owner?: Declared): string {
    const isBarred = (word: string): boolean =>
      isReserved(word, role, owner) || (role === "parameter" && typeNames.has(word));
    if (!isBarred(name)) return name;
    let spelling = spellings.get(name) ?? name;
    if (spelling !== name && !isBarred(spelling)) return spelling;
    while (declared.has(spelling) || isBarred(spelling)) spelling += "_";
    declared.add(spelling);
    spellings.set(name, spelling);
    return spelling;
  }

  function use(type: Type): Type {
    if (type.kind === "builtin") return type;
    return type.kind === "array" ? { ...type, element: use(type.element) } : (renamed.get(type) as Declared);
  }

  const members = (fields: Field[], role: Role): Field[] =>
    fields.map(({ name, type }) => ({ name: spell(name, role), type: use(type) }));

  function declare(type: Declared): Declared {
    const name = spell(type.name, "type");
    typeNames.add(name);
    if (type.kind === "alias") return { ...type, name, target: use(type.target) };
    if (type.kind === "struct") return { ...type, name, fields: members(type.fields, "field") };
    const owner = { ...type, name };
    const variants = type.variants.map((variant) => ({
      name: spell(variant.name, "variant", owner),
      fields: members(variant.fields, "field"),
    }));
    return { ...owner, variants };
  }

  for (const type of model.types) renamed.set(type, declare(type));
  const functions = model.functions.map(({ name, parameters, result }) => ({
    name: spell(name, "function"),
    parameters: members(parameters, "parameter"),
    result: result && use(result),
  }));
  return { types: [...renamed.values()], functions };
}
