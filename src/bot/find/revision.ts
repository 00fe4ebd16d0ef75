// A bot as it was at a git revision.
import { existsSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { InputError } from "../../base/errors.ts";
import { realPath } from "../../base/paths.ts";
import { excerpt, formatBytes } from "../../base/text.ts";
import { isJunkFile } from "./clutter.ts";
import { git, type Repository, repositoryOf } from "./git-repository.ts";
import { checkPaths, MAX_PACKED_BYTES, MAX_PACKED_FILES, type PackedFile } from "./packed-files.ts";
import { keepUnpacked, unpackedPath } from "./unpacked.ts";

interface TreeEntry {
  mode: string;
  object: string;
  bytes: number;
  path: string;
}

const MAX_LISTING_BYTES: number = 32 * 2 ** 20;
const LARGE_FILE_POINTER: RegExp = /^version https:\/\/git-lfs/;

async function commitOf(repository: Repository, revision: string): Promise<string> {
  // A colon would have git read a path, perhaps from the index.
  const isPlain = /^[^-:\0][^:\0]*$/.test(revision);
  const wanted = ["rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`];
  const unknown = new InputError(`the repository in ${repository.top} has no such commit`);
  if (!isPlain) throw unknown;
  try {
    return (await git(repository, wanted, 4096)).toString().trim();
  } catch (error) {
    throw error instanceof InputError && error.message.endsWith("Needed a single revision") ? unknown : error;
  }
}

/** The files at `inside`, with their paths from the repository's top. */
async function listTree(repository: Repository, commit: string, inside: string): Promise<TreeEntry[]> {
  const line = ["ls-tree", "-r", "-l", "-z", "--full-tree", commit, ...(inside === "" ? [] : ["--", inside])];
  const lines = (await git(repository, line, MAX_LISTING_BYTES)).toString().split("\0").slice(0, -1);
  if (lines.length > MAX_PACKED_FILES) throw new InputError(`it has more than ${MAX_PACKED_FILES} files`);
  return lines.map((text) => {
    const [, mode = "", object = "", bytes, path = ""] = /^(\d+) \w+ (\w+) +(\S+)\t(.*)$/s.exec(text) ?? [];
    if (mode === "160000") throw new InputError(`${excerpt(path)} is a submodule, which Sky does not check out`);
    return { mode, object, bytes: Number(bytes), path };
  });
}

async function readFiles(repository: Repository, entries: readonly TreeEntry[]): Promise<PackedFile[]> {
  const bytes = entries.reduce((sum, entry) => sum + entry.bytes, 0);
  if (Number.isNaN(bytes)) throw new InputError("some of its files are missing from the repository");
  if (bytes > MAX_PACKED_BYTES) throw new InputError(`it contains more than ${formatBytes(MAX_PACKED_BYTES)}`);
  const wanted = entries.map(({ object }) => `${object}\n`).join("");
  const output = await git(repository, ["cat-file", "--batch"], bytes + 100 * entries.length + 4096, wanted);
  let end = -1;
  return entries.map(({ mode, object, bytes: size, path }): PackedFile => {
    const header = `${object} blob ${size}\n`;
    const start = end + 1 + header.length;
    if (output.toString("latin1", end + 1, start) !== header) throw new InputError(`${excerpt(path)} is damaged`);
    end = start + size;
    const content = output.subarray(start, end);
    const head = content.toString("utf8", 0, 1024);
    if (LARGE_FILE_POINTER.test(head)) throw new InputError(`${excerpt(path)} is in Git LFS, which Sky does not read`);
    if (mode !== "120000") return { kind: "file", path, content, executable: mode === "100755" };
    if (size > 1024 || !/^[^\0]+$/.test(head)) throw new InputError(`${excerpt(path)} is a damaged symbolic link`);
    return { kind: "link", path, target: head };
  });
}

async function checkOut(path: string, revision: string): Promise<string> {
  const repository = repositoryOf(path);
  if (!repository) throw new InputError("it is not in a git repository");
  const inside = relative(repository.top, path);
  const commit = await commitOf(repository, revision);
  const listed = await listTree(repository, commit, inside);
  const isFile = listed[0]?.path === inside;
  if (listed.length === 0) throw new InputError("it is not in that commit");
  if (isFile && listed[0]?.mode === "120000") throw new InputError("it is a symbolic link in that commit");
  const prefix = inside === "" ? "" : `${inside}/`;
  const entries = listed
    .map((entry) => ({ ...entry, path: isFile ? basename(path) : entry.path.slice(prefix.length) }))
    .filter((entry) => !isJunkFile(entry.path));
  checkPaths(entries);
  // Git does not check that an object matches its hash, so one repository's cached copy is never used for another's.
  const folder = unpackedPath(JSON.stringify([repository.gitFolder, entries]), path);
  if (!existsSync(folder)) keepUnpacked(folder, await readFiles(repository, entries));
  return isFile ? join(folder, basename(path)) : folder;
}

/** Writes a file or a folder as it was committed into the cache, once for its content, and returns its path there. */
export async function atRevision(path: string, revision: string): Promise<string> {
  try {
    return await checkOut(realPath(path), revision);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${path} cannot be checked out at ${excerpt(revision)}: ${error.message.replace(/\.?$/, ".")}`,
    );
  }
}
