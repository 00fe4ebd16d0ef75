// A run's folder may be untrusted, so its files are opened with care and their contents checked.
import { constants, type Stats } from "node:fs";
import { type FileHandle, lstat, open } from "node:fs/promises";
import { basename, join } from "node:path";
import { z } from "zod";
import { codeOf, InputError } from "../../base/errors.ts";
import { SUMMARY_FILE, SUMMARY_FORMAT, type Summary } from "../../match/output/summary.ts";

const MAX_SUMMARY_BYTES: number = 4 * 1024 * 1024;

const SUMMARY: z.ZodType = z.looseObject({
  format: z.literal(SUMMARY_FORMAT),
  game: z.string(),
  turns: z.number(),
  bots: z.array(
    z.looseObject({ name: z.string(), rank: z.number(), score: z.number(), status: z.string(), log: z.string() }),
  ),
});

/** A regular file directly in `folder`, or nothing. A link counts as nothing. */
export async function statRunFile(folder: string, name: string): Promise<Stats | undefined> {
  const stats = name === basename(name) ? await lstat(join(folder, name)).catch(() => undefined) : undefined;
  return stats?.isFile() ? stats : undefined;
}

export async function openRunFile(folder: string, name: string): Promise<FileHandle | undefined> {
  if (!(await statRunFile(folder, name))) return undefined;
  try {
    return await open(join(folder, name), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw new InputError(`${name} cannot be read (${codeOf(error)}).`, { cause: error });
  }
}

export async function readRunFile(folder: string, name: string, maxBytes: number): Promise<string | undefined> {
  const file = await openRunFile(folder, name);
  if (!file) return undefined;
  try {
    const { size } = await file.stat();
    if (size > maxBytes) throw new InputError(`${name} is too large to show: ${size} bytes, over ${maxBytes}.`);
    return await file.readFile("utf8");
  } finally {
    await file.close();
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Returns nothing until the match is over. The replay can be shown without it, so a damaged one counts as none. */
export async function readSummary(folder: string): Promise<Summary | undefined> {
  const summary = parseJson((await readRunFile(folder, SUMMARY_FILE, MAX_SUMMARY_BYTES)) ?? "");
  return SUMMARY.safeParse(summary).success ? (summary as Summary) : undefined;
}
