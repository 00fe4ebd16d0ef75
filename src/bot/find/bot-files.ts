import {
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import { InputError } from "../../base/errors.ts";
import { isInside, realPath } from "../../base/paths.ts";

const MAX_FILES: number = 100_000;

/** `path` is relative to the bot, and empty for the bot's own file or folder. */
export type BotFile = { path: string } & (
  | { kind: "folder" }
  | { kind: "file"; bytes: number; executable: boolean }
  | { kind: "link"; target: string }
);

/**
 * What a bot consists of, each folder before its content. A link is listed and never followed, so a copy gives no
 * more access than the original. Devices, pipes, sockets, `.git` and `hidden` paths are left out.
 */
export function listBotFiles(bot: string, hidden: readonly string[], maxBytes: number): BotFile[] {
  const root = realpathSync(bot);
  const skipped = new Set(hidden.map(realPath));
  const files: BotFile[] = [];
  const waiting = [""];
  let bytes = 0;
  for (const path of waiting) {
    const full = join(root, path);
    if (path !== "" && (skipped.has(full) || basename(path) === ".git")) continue;
    const stats = lstatSync(full);
    if (stats.isDirectory()) {
      files.push({ path, kind: "folder" });
      for (const name of readdirSync(full).sort()) waiting.push(join(path, name));
    } else if (stats.isFile()) {
      files.push({ path, kind: "file", bytes: stats.size, executable: (stats.mode & 0o111) !== 0 });
      bytes += stats.size;
    } else if (stats.isSymbolicLink()) {
      const target = readlinkSync(full);
      const leadsBack = isAbsolute(target) && isInside(target, root);
      files.push({ path, kind: "link", target: leadsBack ? relative(dirname(full), target) || "." : target });
    }
    if (waiting.length > MAX_FILES) throw new InputError(`The bot ${bot} has more than ${MAX_FILES} files.`);
    if (bytes > maxBytes) throw new InputError(`The bot ${bot} is larger than ${maxBytes / 2 ** 20} MB.`);
  }
  return files;
}

/** Never the original's mode: a stranger's set-user-id bit must not pass to a copy that we own. */
export const modeOf = ({ executable }: { executable: boolean }): number => (executable ? 0o755 : 0o644);

/** Makes `copy`, which must not exist yet, of the `files` that `listBotFiles` found in `bot`. */
export function copyBotFiles(bot: string, files: readonly BotFile[], copy: string): void {
  mkdirSync(dirname(copy), { recursive: true });
  for (const file of files) {
    const target = join(copy, file.path);
    if (file.kind === "folder") mkdirSync(target);
    else if (file.kind === "link") symlinkSync(file.target, target);
    else {
      copyFileSync(join(bot, file.path), target, constants.COPYFILE_FICLONE);
      chmodSync(target, modeOf(file));
    }
  }
}
