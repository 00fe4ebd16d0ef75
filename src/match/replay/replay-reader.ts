import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { constants, createGunzip } from "node:zlib";
import { codeOf, InputError, messageOf } from "../../base/errors.ts";
import { isRecord, nestsDeeperThan } from "../../base/json.ts";
import { LineSplitter } from "../../base/lines.ts";
import { areMoveNotes } from "../../game/step-check.ts";
import { type Frame, REPLAY_FILE, REPLAY_FORMAT, type ReplayHeader, restoreFrame } from "./replay-format.ts";

export const MAX_LINE_BYTES: number = 64 * 1024 * 1024;
const MAX_NESTING: number = 256;

export interface Replay {
  header: ReplayHeader;
  /** The frames from turn 1 to the end of the file. Each iteration reads the file again. */
  frames: AsyncIterable<Frame>;
}

/** Yields only complete lines: a killed run may have left half of one. */
async function* readLines(path: string): AsyncGenerator<string[]> {
  const file = createReadStream(path);
  const gunzip = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 256 * 1024 });
  file.on("error", (error) => gunzip.destroy(error)).pipe(gunzip);
  const lines: string[] = [];
  const onOverflow = (): never => {
    throw new InputError(`${path} has a line of more than ${MAX_LINE_BYTES} bytes.`);
  };
  const splitter = new LineSplitter({ maxBytes: MAX_LINE_BYTES, onLine: (line) => lines.push(line), onOverflow });
  try {
    for await (const chunk of gunzip) {
      splitter.push(chunk as Buffer);
      yield lines.splice(0);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = codeOf(error)?.startsWith("Z_") ? "is damaged" : "cannot be read";
    throw new InputError(`${path} ${problem}: ${messageOf(error)}`);
  } finally {
    file.destroy();
  }
}

function parseLine(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = nestsDeeperThan(line, MAX_NESTING) ? undefined : JSON.parse(line);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function isFrame(value: unknown, seats: number): value is Frame {
  if (!isRecord(value) || !Number.isInteger(value.turn)) return false;
  const bySeat = (list: unknown): boolean => Array.isArray(list) && list.length === seats;
  const records = (list: unknown): boolean => list === undefined || (Array.isArray(list) && list.every(isRecord));
  const optional = [value.moves, value.times, value.ranks].filter((list) => list !== undefined);
  const { names, notes } = value;
  if (!areMoveNotes(notes, seats)) return false;
  if (names !== undefined && !(bySeat(names) && (names as unknown[]).every((name) => typeof name === "string")))
    return false;
  return [value.scores, ...optional].every(bySeat) && [value.events, value.faults, value.statuses].every(records);
}

/** A line as it is stored, before `restoreFrame`, or nothing if it is not a frame. */
export function parseFrame(line: string, header: ReplayHeader): Frame | undefined {
  const stored = parseLine(line);
  return isFrame(stored, header.bots.length) ? stored : undefined;
}

export function parseHeader(line: string, path: string): ReplayHeader {
  const header = parseLine(line);
  if (typeof header?.format === "number" && header.format > REPLAY_FORMAT) {
    throw new InputError(`${path} has format ${header.format}, which only a newer version of Sky can read.`);
  }
  const { format, game, bots, start, settings } = header ?? {};
  const hasNames = Array.isArray(bots) && bots.every((name) => typeof name === "string");
  const described =
    format === REPLAY_FORMAT && typeof game === "string" && isRecord(settings) && isRecord(settings.penalties);
  if (described && hasNames && isFrame(start, bots.length)) return header as unknown as ReplayHeader;
  throw new InputError(`${path} is not a Sky replay: its first line is not a header.`);
}

async function* readFrames(path: string, header: ReplayHeader): AsyncGenerator<Frame> {
  let previous = header.start;
  let number = 0;
  for await (const lines of readLines(path)) {
    for (const line of lines) {
      if (++number === 1) continue;
      const stored = parseFrame(line, header);
      if (!stored) throw new InputError(`${path} is damaged: line ${number} is not a valid turn.`);
      previous = restoreFrame(stored, previous);
      yield previous;
    }
  }
}

/** Opens the replay in a match's folder. It may be cut short, or still growing. */
export async function openReplay(folder: string): Promise<Replay> {
  const path = join(folder, REPLAY_FILE);
  if (!existsSync(path)) throw new InputError(`There is no replay in ${folder}.`);
  for await (const [first] of readLines(path)) {
    if (first === undefined) continue;
    const header = parseHeader(first, path);
    return { header, frames: { [Symbol.asyncIterator]: () => readFrames(path, header) } };
  }
  throw new InputError(`${path} is empty: its match never started.`);
}

/** From turn 0. */
export async function* allFrames({ header, frames }: Replay): AsyncGenerator<Frame, undefined> {
  yield header.start;
  yield* frames;
}
