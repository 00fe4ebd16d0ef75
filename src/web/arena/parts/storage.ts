// What this browser remembers of an arena. It may refuse, or be full.
import { withBase } from "../../app/base.ts";

const keyOf = (name: string): string => `sky ${withBase("/")} ${name}`;

export function readStored<Value>(name: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(keyOf(name)) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether it worked. */
export function store(name: string, value: unknown): boolean {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
