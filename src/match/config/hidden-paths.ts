import { dirname } from "node:path";
import { isInside, realPath } from "../../base/paths.ts";
import type { GameSource } from "../plan.ts";

/** Where the parts of a match, a tournament or an arena are. All are absolute paths. */
export interface Layout {
  /** The match file, or the arena's configuration. Its folder is the project, or else the current one is. */
  file: string | undefined;
  /** Where its results go. */
  logs: string;
  /** Also the entries that were skipped. */
  bots: readonly { path: string }[];
  games?: readonly GameSource[];
}

/** What no bot or build may read, wherever it lies. A bot is never hidden from itself, nor are its `read` paths. */
export function hiddenPaths({ file, logs, bots, games = [] }: Layout): string[] {
  const home = realPath(file === undefined ? process.cwd() : dirname(file));
  const paths = new Set(bots.map(({ path }) => path));
  const holdersOf = (path: string): string[] =>
    path === dirname(path) ? [] : [dirname(path), ...holdersOf(dirname(path))].filter((above) => paths.has(above));
  // Everything in a bot's folder belongs to that bot, unless the folder is the whole project's.
  const rivals = [...paths].filter((path) => holdersOf(path).every((holder) => isInside(home, holder)));
  const modules = games.flatMap((game) => (game.kind === "built-in" ? [] : game.path));
  return [
    ...new Set([
      ...(file === undefined ? [] : [file]),
      logs,
      ...[home, ...modules].filter((path) => holdersOf(path).length === 0),
      // The system's own programs must stay available to every bot.
      ...rivals.filter((path) => dirname(path) !== "/usr/bin"),
    ]),
  ];
}
