import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isInside } from "../../base/paths.ts";

const MAX_BYTES: number = 64 * 1024;

/**
 * A virtual environment stores absolute paths in `activate` and, for editable installs, in .pth files. Returns the
 * contents that such a file needs in a copy of the bot, which cannot see the original.
 */
export function relocated(root: string, { path, bytes }: { path: string; bytes: number }): string | undefined {
  const environment = /^([\w./-]+)\/bin\/activate$/.exec(path)?.[1];
  if (bytes > MAX_BYTES || !(environment || /\/site-packages\/[^/]+\.pth$/.test(path))) return undefined;
  const text = readFileSync(join(root, path), "utf8");
  const lines = text.split("\n").map((line) => {
    if (!environment) return isInside(line, root) ? relative(dirname(join(root, path)), line) : line;
    const start = /^\s*(export )?VIRTUAL_ENV=(?=["']?\/)/.exec(line)?.[0];
    return start === undefined ? line : `${start}"$PWD/${environment}"`;
  });
  return lines.join("\n") === text ? undefined : lines.join("\n");
}
