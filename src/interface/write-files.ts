import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "../base/errors.ts";
import { didYouMean, excerpt, foldSpelling } from "../base/text.ts";
import { readTextFile } from "../base/text-file.ts";
import { BOT_LANGUAGES, type LanguageName } from "./generate.ts";
import { GENERATED, LIBRARY_HEADING } from "./languages/language.ts";
import { gameModule } from "./languages/typescript-types.ts";
import type { Interface } from "./model.ts";
import { parseInterface } from "./parse.ts";

type Target = LanguageName | "game";

export const TARGETS: readonly string[] = [...Object.keys(BOT_LANGUAGES), "game"];
const NICKNAMES: ReadonlyMap<string, Target> = new Map([
  ["py", "python"],
  ["python3", "python"],
  ["c++", "cpp"],
  ["ts", "typescript"],
]);

interface Output {
  /** Overwritten each time. */
  generated: Record<string, string>;
  /** The user edits these, so they are written only if they are missing. */
  starters: Record<string, string>;
}

export interface WrittenFile {
  path: string;
  kept: boolean;
}

function targetOf(wanted: string): Target {
  const name = foldSpelling(wanted);
  const target = TARGETS.includes(name) ? (name as Target) : NICKNAMES.get(name);
  if (target) return target;
  throw new InputError(`--lang takes ${TARGETS.join(", ")}, not "${excerpt(wanted)}".${didYouMean(wanted, TARGETS)}`);
}

function botOutput(model: Interface, name: LanguageName): Output {
  const { botFile, skeleton, support, build, run } = BOT_LANGUAGES[name];
  const commands = Object.entries({ build, run }).map(([key, line]) =>
    line ? `${key}: ${JSON.stringify(line)}\n` : "",
  );
  return {
    generated: support(model),
    starters: { [botFile]: skeleton(model), "bot.yaml": `protocol: typed\n${commands.join("")}` },
  };
}

function isOurs(path: string): boolean {
  const [first = ""] = readFileSync(path, "utf8").split("\n", 1);
  return first.includes(GENERATED) || first.includes(LIBRARY_HEADING);
}

function write({ generated, starters }: Output, folder: string): WrittenFile[] {
  const foreign = Object.keys(generated)
    .map((name) => join(folder, name))
    .find((path) => existsSync(path) && !isOurs(path));
  if (foreign) throw new InputError(`${foreign} was not written by sky generate. Move it, or choose another --out.`);
  mkdirSync(folder, { recursive: true });
  return Object.entries({ ...starters, ...generated }).map(([name, text]) => {
    const path = join(folder, name);
    const kept = name in starters && existsSync(path);
    if (!kept) writeFileSync(path, text);
    return { path, kept };
  });
}

/** Writes the code for a `.game` file: a bot's to the current folder, or the game's beside the file. */
export function writeGenerated(path: string, language: string, folder?: string): WrittenFile[] {
  const target = targetOf(language);
  const { text } = readTextFile(path);
  const model = parseInterface(text, path);
  const output: Output =
    target === "game"
      ? { generated: { [`${basename(path)}.ts`]: gameModule(model, text) }, starters: {} }
      : botOutput(model, target);
  const place = folder ?? (target === "game" ? dirname(path) : ".");
  try {
    return write(output, place);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The files cannot be written to ${place}: ${messageOf(error)}`);
  }
}
