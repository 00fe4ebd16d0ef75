import { logFileNames, parseLogLine } from "../../match/output/bot-log.ts";
import type { ReplayHeader } from "../../match/replay/replay-format.ts";
import type { LogLine } from "../api.ts";
import { readRunFile } from "./run-files.ts";

const MAX_LOG_BYTES: number = 64 * 1024 * 1024;

export const logFileOf = (header: ReplayHeader, seat: number): string => logFileNames(header.bots)[seat] ?? "";

export const readLogText = (folder: string, header: ReplayHeader, seat: number): Promise<string | undefined> =>
  readRunFile(folder, logFileOf(header, seat), MAX_LOG_BYTES);

/** A seat with no log file, such as a network client's, has no lines. */
export async function readLog(folder: string, header: ReplayHeader, seat: number): Promise<LogLine[]> {
  const text = await readLogText(folder, header, seat);
  return (text ?? "").split(/\r?\n/).flatMap((line) => parseLogLine(line) ?? []);
}
