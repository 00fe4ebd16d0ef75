import { dirname, join } from "node:path";
import { packagePath } from "../../base/package.ts";
import { entriesOf, statOf } from "../../base/paths.ts";
import { readTextFile } from "../../base/text-file.ts";
import { isFolder } from "../../bot/find/entries.ts";
import type { GameSource } from "../plan.ts";

/** Where a game's rules are written down: `NAME.md` beside its file, or else the README of its folder. */
export function rulesPath(source: GameSource): string | undefined {
  if (source.kind === "built-in") return packagePath("games", source.name, "README.md");
  const folder = isFolder(source.path) ? source.path : dirname(source.path);
  const readmes = entriesOf(folder).filter((name) => name.toLowerCase() === "readme.md");
  const candidates = [source.path.replace(/\.\w+$/, ".md"), ...readmes.sort().map((name) => join(folder, name))];
  return candidates.find((path) => /\.md$/i.test(path) && statOf(path) !== undefined);
}

/** Markdown, which is empty for a game that has no such page. */
export function readRules(source: GameSource): string {
  const path = rulesPath(source);
  return path === undefined ? "" : readTextFile(path).text;
}
