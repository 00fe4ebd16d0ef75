// Reading a repository that may be untrusted. Its configuration can name commands and other repositories, so git is
// asked only for stored objects, may fetch nothing, and must find all of them in the repository itself.
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { codeOf, InputError, MachineError } from "../../base/errors.ts";
import { isExecutableFile, isInside, realPath, statOf } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { readTextFile } from "../../base/text-file.ts";
import { trustedPath } from "../build/find-program.ts";

export interface Repository {
  /** The top of its working tree. */
  top: string;
  gitFolder: string;
}

const TIME_LIMIT_MS: number = 60_000;

const ENVIRONMENT: Record<string, string> = {
  // A partial clone fetches what it lacks, through whatever command its configuration names.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "none",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_LITERAL_PATHSPECS: "1",
  GIT_NO_REPLACE_OBJECTS: "1",
  LC_ALL: "C",
};
const SAFE_FLAGS: string[] = ["--no-pager", "-c", "core.fsmonitor=false", "-c", "core.hooksPath=/dev/null"];

/** Returns git's output. If git fails, throws an `InputError` with git's message. */
export function git(
  { top, gitFolder }: Repository,
  args: string[],
  maxBytes: number,
  input: string = "",
): Promise<Buffer> {
  const program = trustedPath(top)
    .map((folder) => join(folder, "git"))
    .find(isExecutableFile);
  if (program === undefined) {
    throw new MachineError("Using a revision requires git, which is not on PATH. On Debian: sudo apt-get install git");
  }
  const settings = { cwd: "/", env: ENVIRONMENT, maxBuffer: maxBytes, timeout: TIME_LIMIT_MS };
  const line = [`--git-dir=${gitFolder}`, "--bare", ...SAFE_FLAGS, ...args];
  return new Promise((resolve, reject) => {
    const child = execFile(program, line, { ...settings, encoding: "buffer" }, (error, output, complaint) => {
      if (!error) return resolve(output);
      if (codeOf(error) === "ERR_CHILD_PROCESS_STDIO_MAXBUFFER") return reject(new InputError("it is too large"));
      if (error.syscall) return reject(new MachineError(`git could not be started: ${error.message}`));
      reject(new InputError(error.killed ? "git took too long" : excerpt(complaint.toString().trim(), 300)));
    });
    // If git ends without reading, its exit says why.
    child.stdin?.on("error", () => {}).end(input);
  });
}

/** Resolves the path that is stored in one of git's files. */
function pathIn(file: string, pattern: RegExp = /^(.+)/): string | undefined {
  const path = statOf(file, "link")?.isFile() ? pattern.exec(readTextFile(file).text)?.[1] : undefined;
  return path && realPath(resolve(dirname(file), path.trim()));
}

function requireOwnObjects(folder: string): void {
  const refuse = (path: string): InputError =>
    new InputError(`${excerpt(path, 300)} points git to another repository. Clone it again, with all its objects.`);
  for (const name of ["commondir", "objects/info/alternates"]) {
    if (statOf(join(folder, name), "link")) throw refuse(join(folder, name));
  }
  const waiting = [folder];
  for (const place of waiting) {
    for (const entry of readdirSync(place, { withFileTypes: true })) {
      const path = join(place, entry.name);
      // Hooks are often links, and are never run here.
      if (place === folder && ["hooks", "modules", "lfs"].includes(entry.name)) continue;
      if (entry.isSymbolicLink()) throw refuse(path);
      if (entry.isDirectory()) waiting.push(path);
    }
  }
}

/** A linked working tree or a submodule names its folder in a file. That folder must name it in turn. */
function linkedFolder(top: string): string {
  const file = join(top, ".git");
  const folder = pathIn(file, /^gitdir: (.+)/);
  if (folder !== undefined) {
    const common = pathIn(join(folder, "commondir"));
    const isWorkingTree = common !== undefined && isInside(folder, common) && pathIn(join(folder, "gitdir")) === file;
    if (isWorkingTree || pathIn(join(folder, "config"), /^[ \t]*worktree = (.+)/m) === top) {
      requireOwnObjects(isWorkingTree ? common : folder);
      return folder;
    }
  }
  throw new InputError(`${file} points to a repository that does not belong to that folder.`);
}

/** The nearest repository that holds a real path. */
export function repositoryOf(path: string): Repository | undefined {
  const marker = statOf(join(path, ".git"), "link");
  if (!marker) return path === dirname(path) ? undefined : repositoryOf(dirname(path));
  if (!marker.isDirectory()) return { top: path, gitFolder: linkedFolder(path) };
  requireOwnObjects(join(path, ".git"));
  return { top: path, gitFolder: join(path, ".git") };
}
