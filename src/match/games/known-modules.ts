import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { digest } from "../../base/digest.ts";
import { cachePath } from "../../base/package.ts";

const mark = (path: string): string => cachePath("games", digest(path));

/** Notes that this user chose to run the game at `path`. */
export function rememberModule(path: string): void {
  try {
    mkdirSync(cachePath("games"), { recursive: true });
    writeFileSync(mark(path), path);
  } catch {
    // Without a cache, a replay's game is found by its name or through --game.
  }
}

export const isKnownModule = (path: string): boolean => existsSync(mark(path));
