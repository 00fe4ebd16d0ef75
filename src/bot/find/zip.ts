import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { createReadStream, existsSync, statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import { type Entry, fromBufferPromise, getFileNameLowLevel, openPromise, type ZipFile } from "yauzl";
import { InputError, messageOf } from "../../base/errors.ts";
import { excerpt, formatBytes } from "../../base/text.ts";
import { isJunkFile } from "./clutter.ts";
import { startsAsProgram } from "./main-source.ts";
import { checkPaths, leadsOutside, MAX_PACKED_BYTES, MAX_PACKED_FILES, type PackedFile } from "./packed-files.ts";
import { keepUnpacked, unpackedPath } from "./unpacked.ts";

const FILE_TYPE: number = 0o170000;
const LINK: number = 0o120000;

function pathOf({ fileNameRaw: raw, generalPurposeBitFlag: flags, extraFields }: Entry): string {
  // macOS and Linux write UTF-8 without saying so.
  const name = isUtf8(raw) ? raw.toString() : getFileNameLowLevel(flags, raw, extraFields, false);
  return name.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
}

async function readEntry(zip: ZipFile, entry: Entry, path: string): Promise<PackedFile> {
  if (path.endsWith("/")) return { kind: "folder", path: path.slice(0, -1) };
  if (entry.isEncrypted()) throw new Error("it is password-protected.");
  // The stream fails as soon as it gives more than the entry's stated size.
  const content = await buffer(await zip.openReadStreamPromise(entry));
  if (crc32(content) !== entry.crc32) throw new Error(`${excerpt(path)} is damaged.`);
  const mode = entry.externalFileAttributes >>> 16;
  // An archive from Windows has no execute permissions.
  if ((mode & FILE_TYPE) !== LINK) {
    return { kind: "file", path, content, executable: (mode & 0o111) !== 0 || startsAsProgram(content) };
  }
  const link = { path, target: content.toString("utf8", 0, 4096) };
  if (leadsOutside(link))
    throw new Error(`${excerpt(path)} is a symbolic link that points outside the archive, to ${excerpt(link.target)}.`);
  return { kind: "link", ...link };
}

async function readEntries(source: string | Buffer, maxBytes: number): Promise<PackedFile[]> {
  const options = { decodeStrings: false, autoClose: false };
  const zip = await (typeof source === "string" ? openPromise(source, options) : fromBufferPromise(source, options));
  try {
    if (zip.entryCount > MAX_PACKED_FILES) throw new Error(`it has more than ${MAX_PACKED_FILES} files.`);
    const files: PackedFile[] = [];
    let bytes = 0;
    for await (const entry of zip.eachEntry()) {
      const inside = pathOf(entry);
      if (inside === "" || isJunkFile(inside)) continue;
      // Entries may share their packed bytes, so those count too.
      bytes += Math.max(entry.uncompressedSize, entry.compressedSize);
      if (bytes > maxBytes) throw new Error(`it contains more than ${formatBytes(maxBytes)}.`);
      files.push(await readEntry(zip, entry, inside));
    }
    checkPaths(files);
    return files;
  } finally {
    zip.close();
  }
}

/** Many archives hold one folder, which is then the bot. */
function withoutWrapper(files: PackedFile[]): PackedFile[] {
  const top = files[0]?.path.split("/")[0];
  const inner = files.filter(({ path, kind }) => path !== top || kind !== "folder");
  const cut = inner.map((file) => ({ ...file, path: file.path.slice(`${top}/`.length) }));
  const wraps = inner.every(({ path }) => path.startsWith(`${top}/`));
  return wraps && !cut.some((file) => file.kind === "link" && leadsOutside(file)) ? cut : files;
}

const cannotUnpack = (name: string, why: string): InputError =>
  new InputError(`${name} cannot be unpacked: ${why.replace(/\.?$/, ".")}`);

/** The bot's files in an archive, which is given as a path or as its bytes. `name` is for errors. */
export async function readZip(source: string | Buffer, name: string, maxBytes: number): Promise<PackedFile[]> {
  const files = await readEntries(source, maxBytes).catch((error) => {
    const why = messageOf(error);
    throw cannotUnpack(
      name,
      /central directory/i.test(why) ? "it is not a zip archive, or it is truncated" : excerpt(why, 300),
    );
  });
  return withoutWrapper(files);
}

/** Unpacks an archive into the cache, once for its content, and returns the folder. */
export async function unpackZip(path: string): Promise<string> {
  if (statSync(path).size > MAX_PACKED_BYTES)
    throw cannotUnpack(path, `it is larger than ${formatBytes(MAX_PACKED_BYTES)}`);
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  const folder = unpackedPath(hash.digest("hex"), path);
  if (existsSync(folder)) return folder;
  return keepUnpacked(folder, await readZip(path, path, MAX_PACKED_BYTES));
}
