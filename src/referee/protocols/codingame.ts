import { InputError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { Seed } from "../../game/random.ts";
import type { Referee, RefereeStep } from "../../game/referee.ts";
import { Malformed, type Reader, type RefereeProcess } from "../referee-process.ts";
import { LineTable } from "./line-table.ts";
import { joinLines, LINE_ENDS, numericSeed } from "./lines.ts";

const HEADER: RegExp = /^\[\[(\w+)\] ?(\d+)\]$/;
const QUOTED_TRACE_LINES: number = 6;
const MAX_EMPTY_REQUESTS: number = 10_000;

const message = (name: string, lines: readonly string[] = []): string =>
  `[[${name}] ${lines.length}]\n${joinLines(lines)}`;

/** The protocol between the rules and the runner inside CodinGame's SDK. */
export class CodinGameReferee implements Referee {
  readonly #process: RefereeProcess;
  readonly #name: string;
  #table: LineTable = new LineTable(0);
  #players: number = 0;
  #input: string[] = [];
  #isMonitoring: boolean = false;
  /** By seat: the longest limit among its requests for no lines, in which the original lets a bot start. */
  readonly #unusedSeconds: Map<number, number> = new Map();
  #emptyRequests: number = 0;

  constructor(process: RefereeProcess, name: string) {
    this.#process = process;
    this.#name = name;
  }

  async start(players: number, options: Record<string, unknown>, seed: Seed): Promise<RefereeStep> {
    this.#players = players;
    this.#table = new LineTable(players);
    const settings = Object.entries({ seed: numericSeed(seed), ...options }).map(([key, value]) => {
      if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
        throw new InputError(`${this.#name}: options.${excerpt(key)} would lose digits as a number. Put it in quotes.`);
      }
      const line = `${key}=${typeof value === "string" ? value : JSON.stringify(value)}`;
      if (line.search(LINE_ENDS) === -1) return line;
      throw new InputError(`${this.#name}: options.${excerpt(key)} must fit on one line.`);
    });
    return await this.#call(0, message("INIT", [String(players), ...settings]));
  }

  turn(
    turn: number,
    moves: readonly unknown[],
    _left: readonly number[],
    times: readonly (number | null)[],
  ): Promise<RefereeStep> {
    const lines = this.#table.answer(moves);
    const seconds = times[this.#table.asked] ?? 0;
    return this.#call(turn, lines ? this.#output(lines, seconds) : message("SET_PLAYER_TIMEOUT"));
  }

  close(): Promise<void> {
    return this.#process.close();
  }

  #output(lines: readonly string[], seconds: number): string {
    // Rounded through microseconds, which are what a replay stores.
    const milliseconds = Math.floor(Math.round(seconds * 1e6) / 1000);
    return message("SET_PLAYER_OUTPUT", this.#isMonitoring ? [String(milliseconds), ...lines] : lines);
  }

  #call(turn: number, text: string): Promise<RefereeStep> {
    this.#emptyRequests = 0;
    return this.#process.call(turn, text + message("GET_GAME_INFO"), this.#reader());
  }

  #reader(): Reader<RefereeStep> {
    let open: { name: string; count: number; lines: string[] } | undefined;
    return (line) => {
      if (open) open.lines.push(line);
      else {
        const [, name, count] = HEADER.exec(line.trim()) ?? [];
        if (name === undefined) {
          // A game's own debug output appears between the messages.
          this.#process.log(line);
          return undefined;
        }
        open = { name, count: Number(count), lines: [] };
      }
      if (open.lines.length < open.count) return undefined;
      const { name, lines } = open;
      open = undefined;
      return this.#hear(name, lines);
    };
  }

  #hear(name: string, lines: string[]): RefereeStep | undefined {
    if (name === "NEXT_PLAYER_INFO") return this.#request(lines);
    if (name === "SCORES") return this.#table.end(this.#scores(lines));
    if (name === "FAIL") {
      this.#process.log(joinLines(lines));
      const trace = lines.slice(0, QUOTED_TRACE_LINES).map((line) => `\n  ${excerpt(line.trim(), 200)}`);
      throw new Malformed(`It reported a failure:${trace.join("")}`);
    }
    if (name === "NEXT_PLAYER_INPUT") this.#input = lines;
    if (name === "SUMMARY" || name === "INFOS") this.#table.summarize(lines);
    if (name === "MONITORING") this.#isMonitoring = true;
    return undefined;
  }

  #request([seatWord, countWord, limitWord = ""]: string[]): RefereeStep | undefined {
    const table = this.#table;
    const [seat, lines] = [table.seat(seatWord), table.lineCount(countWord)];
    if (!/^-?\d{1,10}$/.test(limitWord.trim()))
      throw new Malformed(`"${excerpt(limitWord)}" is not a valid time limit in ms.`);
    const seconds = Math.max(Number(limitWord) / 1000, this.#unusedSeconds.get(seat) ?? 0);
    table.tell(seat, this.#input.splice(0));
    this.#unusedSeconds.set(seat, lines === 0 ? seconds : 0);
    if (lines > 0) return table.ask(seat, lines, seconds);
    if (++this.#emptyRequests > MAX_EMPTY_REQUESTS)
      throw new Malformed("It keeps running without asking any bot for a line.");
    this.#process.send(this.#output([], 0) + message("GET_GAME_INFO"));
    return undefined;
  }

  #scores(lines: readonly string[]): number[] {
    const scores: number[] = Array(this.#players).fill(Number.NaN);
    for (const line of lines) {
      const [seat, score] = line.trim().split(/\s+/);
      scores[this.#table.seat(seat)] = Number(score);
    }
    if (scores.every(Number.isFinite)) return scores;
    throw new Malformed(`Its SCORES must give a number for each seat, but they are: ${excerpt(lines.join(", "))}`);
  }
}
