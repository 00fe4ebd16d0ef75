import type { FileHandle } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf } from "../../base/errors.ts";
import type { Game } from "../../game/game.ts";
import { SUMMARY_FILE } from "../../match/output/summary.ts";
import { type Frame, REPLAY_FILE, type ReplayHeader, restoreFrame } from "../../match/replay/replay-format.ts";
import { type MatchEvents, type MatchState, type Now, PAGE_FRAMES, type Picture, type Row } from "../api.ts";
import { Pages } from "../pictures/pages.ts";
import { builtInGameOf, packPictures, pictureOf } from "../pictures/picture.ts";
import { openRunFile, statRunFile } from "../runs/run-files.ts";
import { Broadcast } from "./broadcast.ts";
import { NowSender } from "./now-sender.ts";
import { ReplayTail } from "./replay-tail.ts";

const POLL_MS: number = 100;
const UNFINISHED_AFTER_MS: number = 30_000;
const LEAD_IN_PICTURES: number = 3;
const LEAD_IN_SPAN: number = 32;
const KEPT_DRAWN_PAGES: number = 256;
const MAX_FRAMES: number = 2_000_000;
const MAX_KEPT_BYTES: number = 1024 ** 3;

/** The state of a match that has no summary. */
export function unfinishedState(replayChangedMs: number): MatchState {
  return Date.now() - replayChangedMs < UNFINISHED_AFTER_MS ? "live" : "stalled";
}

/** The one reader of a match, however many watch it. It follows the replay, keeps its frames and tells spectators. */
export class MatchFeed {
  readonly folder: string;
  readonly broadcast: Broadcast = new Broadcast();
  /** Set before `open` returns. */
  header!: ReplayHeader;
  /** The built-in game, if it is one. */
  game: Game | undefined;
  readonly #sender: NowSender = new NowSender(this.broadcast);
  readonly #file: FileHandle;
  readonly #tail: ReplayTail;
  readonly #frames: Pages<Frame> = new Pages();
  #last!: Frame;
  #unsent: Row[] = [];
  /** The last frames of the unsent rows. */
  #fresh: Frame[] = [];
  readonly #drawn: Map<number, Buffer> = new Map();
  #state: Now["state"] | undefined;
  #closed: boolean = false;

  private constructor(folder: string, file: FileHandle) {
    this.folder = folder;
    this.#file = file;
    this.#tail = new ReplayTail(file, (frame, line) => this.#add(frame, line));
  }

  /** Returns nothing if there is no replay, or not even its first line yet. Go on with `follow` or `readToEnd`. */
  static async open(folder: string): Promise<MatchFeed | undefined> {
    const file = await openRunFile(folder, REPLAY_FILE);
    if (!file) return undefined;
    const feed = new MatchFeed(folder, file);
    try {
      const header = await feed.#tail.header();
      if (!header) return void (await feed.#tail.close());
      feed.header = header;
      feed.game = await builtInGameOf(header);
    } catch (error) {
      await feed.#tail.close();
      throw error;
    }
    return feed;
  }

  /** How many frames have been read, the start among them. */
  get length(): number {
    return this.#frames.length;
  }

  pictures(page: number): Picture[] {
    return this.#page(page).map((frame) => this.#pictureOf(frame));
  }

  /** A page of pictures as gzip. Spectators of one match tend to want the same pages, so the last few are kept. */
  packedPictures(page: number): Buffer {
    const packed = this.#drawn.get(page) ?? packPictures(this.pictures(page));
    if ((page + 1) * PAGE_FRAMES <= this.length) this.#drawn.set(page, packed);
    if (this.#drawn.size > KEPT_DRAWN_PAGES) this.#drawn.delete(this.#drawn.keys().next().value as number);
    return packed;
  }

  /** The frames after the start. It goes on with a match that grows, but must not be asked for more than `length`. */
  async *turns(): AsyncGenerator<Frame> {
    for (let next = 1; next < this.length; ) {
      const frames = this.#page(Math.floor(next / PAGE_FRAMES)).slice(next % PAGE_FRAMES);
      next += frames.length;
      yield* frames;
    }
  }

  /** Reads as far as the file goes now. `problem` says why that is not the end of the match. */
  async readToEnd(): Promise<{ rows: Row[]; problem: string | undefined }> {
    try {
      while (await this.#tail.read());
      return { rows: this.#unsent, problem: this.#last.ranks ? undefined : "This replay ends before its match did." };
    } catch (error) {
      return { rows: this.#unsent, problem: messageOf(error) };
    } finally {
      await this.#tail.close();
    }
  }

  close(): void {
    this.#closed = true;
  }

  #page(page: number): Frame[] {
    const frames = this.#frames.items(page);
    for (const [place, frame] of frames.entries()) restoreFrame(frame, frames[place - 1]);
    return frames;
  }

  #pictureOf(frame: Frame): Picture {
    const { options, bots } = this.header;
    return pictureOf(frame, this.game, { options, players: bots.length, turn: frame.turn });
  }

  #add(frame: Frame, line: string): void {
    if (this.#frames.length >= MAX_FRAMES || this.#frames.bytes > MAX_KEPT_BYTES) {
      throw new InputError("This replay is too long to show in full.");
    }
    this.#last = restoreFrame(frame, this.#last);
    // The first frame of a page is kept whole, so that a page needs no other.
    this.#frames.add(this.#frames.length % PAGE_FRAMES === 0 ? JSON.stringify(this.#last) : line);
    if (this.#fresh.push(this.#last) > LEAD_IN_SPAN) this.#fresh.shift();
    const { turn, scores, times, banks, faults, statuses, notes } = frame;
    this.#unsent.push({ turn, scores, times, banks, faults, statuses, notes });
  }

  #leadIn(): Now["leadIn"] {
    const stride = Math.ceil(this.#fresh.length / (LEAD_IN_PICTURES + 1));
    return this.#fresh.flatMap((frame, place) => {
      const behind = this.#fresh.length - 1 - place;
      return behind > 0 && behind % stride === 0
        ? { index: this.length - 1 - behind, picture: this.#pictureOf(frame) }
        : [];
    });
  }

  #publish(state: Now["state"], problem?: string): void {
    if (this.#unsent.length === 0 && state === this.#state) return;
    const count = this.#frames.length;
    const rows: MatchEvents["rows"] = { from: count - this.#unsent.length, rows: this.#unsent };
    if (rows.rows.length > 0) this.broadcast.append("rows", rows, count);
    const leadIn = this.#state === "live" && state === "live" ? this.#leadIn() : undefined;
    this.#unsent = [];
    this.#fresh = [];
    this.#state = state;
    const picture = state === "loading" ? null : this.#pictureOf(this.#last);
    this.#sender.send({ state, index: count - 1, picture, leadIn, names: this.#last.names, problem });
  }

  /** Keeps reading for spectators, until the match is over or the feed is closed. */
  async follow(): Promise<void> {
    try {
      while (!this.#closed) {
        // Checked before reading: the summary is written last, so the replay is then known to be complete.
        const isOver = (await statRunFile(this.folder, SUMMARY_FILE)) !== undefined;
        const until = performance.now() + POLL_MS;
        let more = true;
        while (more && performance.now() < until) more = await this.#tail.read();
        const { mtimeMs, nlink } = await this.#file.stat();
        if (!more && (isOver || nlink === 0)) {
          this.#publish("over", isOver ? undefined : "This match's replay has been deleted.");
          return;
        }
        this.#publish(isOver ? "loading" : unfinishedState(mtimeMs));
        if (!more) await sleep(POLL_MS, undefined, { ref: false });
      }
    } catch (error) {
      this.#publish("over", messageOf(error));
    } finally {
      await this.#tail.close().catch(() => {});
    }
  }
}
