// Files as one value: a line of JSON with a head and a listing, then each file's bytes in turn.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BotFile, listBotFiles, MAX_SENT_BYTES, modeOf } from "../../bot/find/bot-files.ts";

export interface Archive<Head> {
  head: Head;
  files: BotFile[];
  body: Buffer;
}

export const hashOf = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("hex");

export function pack<Head>(head: Head, files: readonly BotFile[] = [], contents: readonly Buffer[] = []): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ head, files })}\n`), ...contents]);
}

/** A file, or a folder with all that is in it. The same content always gives the same bytes. */
export function packPath<Head>(head: Head, root: string, hidden: readonly string[] = []): Buffer {
  const contents: Buffer[] = [];
  const files = listBotFiles(root, hidden, MAX_SENT_BYTES).map((file) => {
    if (file.kind !== "file") return file;
    const content = readFileSync(join(root, file.path));
    contents.push(content);
    return { ...file, bytes: content.length };
  });
  return pack(head, files, contents);
}

export function unpack<Head>(bytes: Buffer): Archive<Head> {
  const end = bytes.indexOf("\n");
  const { head, files } = JSON.parse(bytes.toString("utf8", 0, end)) as Archive<Head>;
  return { head, files, body: bytes.subarray(end + 1) };
}

/** Each entry with its bytes. Throws unless every one lies directly in a folder that the archive itself has made. */
export function filesInArchive({ files, body }: Archive<unknown>): { file: BotFile; content: Buffer }[] {
  const folders = new Set<string>();
  let offset = 0;
  return files.map((file, index) => {
    const isPlain = file.path.split("/").every((part) => !["", ".", ".."].includes(part));
    const fits = index === 0 ? file.path === "" && file.kind !== "link" : isPlain && folders.has(dirname(file.path));
    if (!fits) throw new Error(`An archive names a path outside itself: ${file.path}`);
    if (file.kind === "folder") folders.add(file.path || ".");
    const content = body.subarray(offset, offset + (file.kind === "file" ? file.bytes : 0));
    if (file.kind === "file" && content.length !== file.bytes) throw new Error("An archive is truncated.");
    offset += content.length;
    return { file, content };
  });
}

/** `root` must not exist. Nothing is ever opened that was there, so no write passes through a link. */
export function extract(archive: Archive<unknown>, root: string): void {
  for (const { file, content } of filesInArchive(archive)) {
    const target = join(root, file.path);
    if (file.kind === "folder") mkdirSync(target);
    else if (file.kind === "link") symlinkSync(file.target, target);
    else writeFileSync(target, content, { flag: "wx", mode: modeOf(file) });
  }
}
