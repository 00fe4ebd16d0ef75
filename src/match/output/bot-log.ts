import { appendFileSync } from "node:fs";
import { formatBytes, printable } from "../../base/text.ts";
import type { Journal } from "../../bot/supervise/occupant.ts";

export interface LogLine {
  turn: number;
  channel: string;
  text: string;
}

interface Entry {
  turn: number;
  channel: string;
  text: string | Buffer;
}

/** About what an entry costs besides its text, in memory and as a line's prefix. */
const ENTRY_BYTES: number = 16;
const CUT_NOTE_BYTES: number = 200;
/** Sky's own lines that name a setting point to a fix, so a few of them are kept when the log is truncated. */
const NAMES_SETTING: RegExp = /`(limits|options|timeouts)\./;
const MAX_ADVICE_LINES: number = 10;

export function parseLogLine(line: string): LogLine | undefined {
  const match = /^turn (\d+) \[([\w.-]+)\] ?(.*)$/s.exec(line);
  return match ? { turn: Number(match[1]), channel: match[2] as string, text: match[3] as string } : undefined;
}

/** A file name for each bot. A bot's name is untrusted, so it is never used directly as a path. */
export function logFileNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const safe = name.replace(/[^\p{L}\p{M}\p{N}#+@ ._-]|^[.\s-]/gu, "_");
    const stem = [...safe].slice(0, 56).join("") || "_";
    let file = `${stem}.log`;
    for (let copy = 2; taken.has(file.toLowerCase()); copy++) file = `${stem}#${copy}.log`;
    taken.add(file.toLowerCase());
    return file;
  });
}

function linesOf({ turn, channel, text }: Entry): string[] {
  const lines = text
    .toString()
    .replace(/\r?\n$/, "")
    .split(/\r?\n/);
  return lines.map((line) => `turn ${turn} [${channel}] ${printable(line)}\n`);
}

/**
 * One bot's log file, with lines such as `turn 7 [stderr] text`. The first half of its limit is written as it comes.
 * The rest is buffered unformatted, dropping the oldest lines first, so that a flood costs neither time nor memory.
 */
export class BotLog implements Journal {
  turn: number = 0;
  readonly #path: string | null;
  readonly #limit: number;
  #unwritten: string = "";
  #headBytes: number = 0;
  #headIsFull: boolean = false;
  #tail: Entry[] = [];
  #tailBytes: number = 0;
  /** Lines from after the head, by their text. */
  readonly #advice: Map<string, string> = new Map();
  #cutBytes: number = 0;
  #closed: boolean;

  constructor(path: string | null, limit: number) {
    this.#path = path;
    this.#limit = limit;
    this.#closed = path === null;
  }

  add(channel: string, text: string | Buffer): void {
    if (this.#closed) return;
    const entry = { turn: this.turn, channel, text };
    if (this.#headIsFull) {
      this.#keep(entry);
      return;
    }
    const lines = linesOf(entry);
    const fitting = lines.findIndex((line) => !this.#addToHead(line));
    if (fitting === -1) return;
    this.#headIsFull = true;
    this.#keep({ ...entry, text: text.toString().split("\n").slice(fitting).join("\n") });
  }

  flush(): void {
    if (this.#path !== null && this.#unwritten !== "") appendFileSync(this.#path, this.#unwritten);
    this.#unwritten = "";
  }

  /** Writes the rest. `summary` ends the file however much was cut. */
  close(summary: readonly string[]): void {
    if (this.#closed) return;
    this.#closed = true;
    const ending = summary.flatMap((text) => linesOf({ turn: this.turn, channel: "game-summary", text })).join("");
    const room = this.#limit - this.#headBytes - Buffer.byteLength(ending) - CUT_NOTE_BYTES;
    const advice = [...this.#advice.values()];
    while (Buffer.byteLength(advice.join("")) > Math.max(0, room / 2)) advice.pop();
    const tail = this.#lastLines(room - Buffer.byteLength(advice.join("")));
    this.#unwritten += advice.filter((line) => !tail.includes(line)).join("");
    if (this.#cutBytes > 0) {
      const turn = parseLogLine(tail[0] ?? "")?.turn ?? this.turn;
      const note = `About ${formatBytes(this.#cutBytes)} were cut here: \`limits.log\` is ${formatBytes(this.#limit)}.`;
      this.#unwritten += `turn ${turn} [sky] ${note}\n`;
    }
    this.#unwritten += tail.join("") + ending;
    this.flush();
  }

  #addToHead(line: string): boolean {
    const bytes = Buffer.byteLength(line);
    if (this.#headBytes + bytes > this.#limit / 2) return false;
    this.#headBytes += bytes;
    this.#unwritten += line;
    return true;
  }

  #keep(entry: Entry): void {
    const { channel, text } = entry;
    const mayAdvise = (channel === "sky" || channel === "info-from-game") && this.#advice.size < MAX_ADVICE_LINES;
    if (mayAdvise && typeof text === "string" && !this.#advice.has(text) && NAMES_SETTING.test(text)) {
      this.#advice.set(text, linesOf(entry)[0] as string);
    }
    // A string is copied too: it may be a slice, which keeps all of a huge line alive.
    this.#tail.push({ ...entry, text: Buffer.from(text) });
    this.#tailBytes += text.length + ENTRY_BYTES;
    if (this.#tailBytes < 2 * this.#limit) return;
    let dropped = 0;
    for (const { text } of this.#tail) {
      if (this.#tailBytes - text.length - ENTRY_BYTES < this.#limit) break;
      this.#tailBytes -= text.length + ENTRY_BYTES;
      this.#cutBytes += text.length;
      dropped++;
    }
    this.#tail = this.#tail.slice(dropped);
  }

  #lastLines(room: number): string[] {
    const kept: string[] = [];
    let left = room;
    for (const entry of this.#tail.toReversed()) {
      if (left < 0) this.#cutBytes += entry.text.length;
      for (const line of left < 0 ? [] : linesOf(entry).reverse()) {
        left -= Buffer.byteLength(line);
        if (left >= 0) kept.push(line);
        else this.#cutBytes += line.length - line.indexOf("]") - 2;
      }
    }
    return kept.reverse();
  }
}
