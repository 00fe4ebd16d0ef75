interface Flaw {
  path: string;
  what: string;
}

function findFlaw(value: unknown, parents: object[]): Flaw | undefined {
  if (value === null || typeof value === "string" || typeof value === "boolean") return undefined;
  if (typeof value === "number") return Number.isFinite(value) ? undefined : { path: "", what: String(value) };
  if (typeof value !== "object") return { path: "", what: value === undefined ? "undefined" : `a ${typeof value}` };
  if (parents.includes(value)) return { path: "", what: "a circular reference" };
  const isList = Array.isArray(value);
  const type = isList ? "Object" : Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (type !== "Object") return { path: "", what: `a ${type}` };
  parents.push(value);
  for (const key of isList ? value.keys() : Object.keys(value)) {
    const item = (value as Record<string | number, unknown>)[key];
    // An optional key may be left undefined: JSON drops it, and reading it gives the same.
    const flaw = item === undefined && !isList ? undefined : findFlaw(item, parents);
    if (flaw) return { path: `.${key}${flaw.path}`, what: flaw.what };
  }
  parents.pop();
  return undefined;
}

/** Says which part of `value`, called `name`, would not survive being sent as JSON; or nothing. */
export function jsonProblem(value: unknown, name: string): string | undefined {
  const flaw = findFlaw(value, []);
  return flaw && `${name}${flaw.path} is ${flaw.what}, which is not JSON`;
}
