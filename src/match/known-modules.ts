import { createHash } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { cachePath } from "../base/package.ts";

const mark = (path: string): string => cachePath("games", createHash("sha256").update(path).digest("hex").slice(0, 32));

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
