import { extname } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import { decodeText } from "../../base/text-file.ts";
import { isClutter } from "../../bot/find/clutter.ts";
import { checkPaths, writePackedFiles } from "../../bot/find/packed-files.ts";
import { readZip } from "../../bot/find/zip.ts";
import { Refusal } from "../refusal.ts";
import { FOLDER, findKind, type UploadKind } from "./upload-kinds.ts";

export const MAX_FILES: number = 500;
const MAX_PATH_BYTES: number = 200;

const uploadedFile = z.strictObject({
  path: z.string().describe("The path inside the bot's folder, separated by /"),
  content: z.base64(),
  executable: z.boolean().default(false),
});

export const submissionSchema = z.strictObject({
  game: z.string().optional().describe("May be omitted if the arena has only one game"),
  name: z.string().describe("Using the name of one of your bots creates a new version of that bot"),
  protocol: z.string().optional().describe("Default: the protocol in the folder's bot.yaml, or else sky"),
  language: z
    .string()
    .optional()
    .describe("Default: chosen by the extension of a single file. Several files are treated as a folder"),
  source: z.string().optional().describe("The source code of a single-file bot"),
  files: z
    .array(uploadedFile)
    .max(MAX_FILES)
    .optional()
    .describe("Use this instead of source. A single .zip file is unpacked"),
});

export type Submission = z.output<typeof submissionSchema>;
export type SentCode = Omit<Submission, "name" | "game">;
export type UploadedFile = z.output<typeof uploadedFile>;

export interface Upload {
  language: string;
  /** Empty: as the bot itself says. */
  protocol: string;
  files: UploadedFile[];
}

/** Source as compilers want it, however it was saved. */
function sourceFile(path: string, bytes: Buffer): UploadedFile {
  const { text } = decodeText(bytes, path);
  if (text.trim() === "") throw new InputError("The source is empty.");
  return { path, content: Buffer.from(text).toString("base64"), executable: false };
}

/** What was sent, with an archive's files in its place. The limits hold for them as for a folder. */
export async function unzipped(sent: SentCode, maxBytes: number): Promise<SentCode> {
  const [archive, ...others] = sent.files ?? [];
  if (!archive || others.length > 0 || !/\.zip$/i.test(archive.path)) return sent;
  const name = excerpt(archive.path);
  const entries = await readZip(Buffer.from(archive.content, "base64"), name, maxBytes);
  const files = entries.flatMap((entry) => {
    if (entry.kind === "folder" || isClutter(entry.path)) return [];
    if (entry.kind === "link")
      throw new InputError(`${excerpt(entry.path)} in ${name} is a symbolic link. Replace it with the file itself.`);
    return { path: entry.path, content: Buffer.from(entry.content).toString("base64"), executable: entry.executable };
  });
  if (files.length === 0) throw new InputError(`${name} contains no files.`);
  if (files.length > MAX_FILES)
    throw new Refusal("too_large", `${name} has ${files.length} files, and the limit is ${MAX_FILES}.`);
  return { ...sent, files };
}

/**
 * Whether two uploads are one program. Neither the name of a lone source file nor execute permissions make a
 * difference.
 */
export function isSameCode(one: Upload, other: Upload): boolean {
  const contentKey = ({ language, protocol, files }: Upload): string => {
    const contents = files.map(({ path, content }) => `${language === FOLDER.name ? path : ""}\n${content}`);
    return JSON.stringify([language, protocol || (language === FOLDER.name ? "" : "sky"), contents.sort()]);
  };
  return contentKey(one) === contentKey(other);
}

/** Checks what a team sent against what the arena accepts. */
export function readUpload(sent: SentCode, kinds: readonly UploadKind[], maxBytes: number): Upload {
  const { source, files = [], protocol = "" } = sent;
  if ((source === undefined) === (files.length === 0)) throw new InputError("Send either source or files.");
  const bytes = files.reduce((sum, { content }) => sum + Buffer.byteLength(content, "base64"), 0);
  const size = bytes + Buffer.byteLength(source ?? "");
  if (size > maxBytes) throw new Refusal("too_large", `The bot has ${size} bytes, and the limit is ${maxBytes}.`);
  checkPaths(files, MAX_PATH_BYTES);
  const [first] = files;
  // A JAR is not source code, so it is kept as a folder that holds one program.
  const isFolder = files.length > 1 || /\/|^bot\.ya?ml$|\.jar$/i.test(first?.path ?? "");
  if (isFolder && !kinds.includes(FOLDER))
    throw new InputError("This arena accepts only bots that are a single source file.");
  const kind = isFolder ? FOLDER : findKind(sent.language ?? extname(first?.path ?? ""), kinds);
  if (kind === FOLDER) {
    if (!first) throw new InputError("Send a folder as files, not as source.");
    return { language: kind.name, protocol, files };
  }
  // A compiler may care what a file is called, and must not mistake its name for a flag.
  const fits = first && /^\w[\w.-]*$/.test(first.path) && kind.extensions.includes(extname(first.path).toLowerCase());
  const path = fits ? first.path : `bot${kind.extensions[0]}`;
  const content = first ? Buffer.from(first.content, "base64") : Buffer.from(source ?? "");
  return { language: kind.name, protocol, files: [sourceFile(path, content)] };
}

export function writeFiles(folder: string, files: readonly UploadedFile[]): void {
  writePackedFiles(
    folder,
    files.map((file) => ({ ...file, kind: "file", content: Buffer.from(file.content, "base64") })),
  );
}
