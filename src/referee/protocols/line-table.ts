import { excerpt } from "../../base/text.ts";
import type { LineRequest, RefereeStep } from "../../game/referee.ts";
import { Malformed } from "../referee-process.ts";
import { joinLines, LINE_ENDS } from "./lines.ts";

/** The limit on the input that is queued for one seat, in characters. */
const MAX_WAITING: number = 16 * 1024 * 1024;
const MAX_ANSWER_LINES: number = 100_000;

const section = (title: string, text: string): string => (text === "" ? "" : `${title}:\n${text}`);

/**
 * Makes steps for a referee whose bots speak plain lines. A turn is one request to one seat, that seat's view is its
 * input, and spectators see the turn as text.
 */
export class LineTable {
  readonly #seats: number[];
  /** By seat. A bot is stopped between its turns, so its input waits until it is asked. */
  readonly #waiting: string[];
  readonly #hasBeenAsked: Set<number> = new Set();
  #asked: { seat: number; lines: number; input: string } = { seat: 0, lines: 0, input: "" };
  #lastInput: string = "";
  #lastOutput: string = "";
  #summary: string = "";

  constructor(players: number) {
    this.#seats = Array.from({ length: players }, (_, seat) => seat);
    this.#waiting = this.#seats.map(() => "");
  }

  /** The seat whose answer the referee awaits. */
  get asked(): number {
    return this.#asked.seat;
  }

  seat(word: string | undefined): number {
    if (/^\d+$/.test(word?.trim() ?? "") && Number(word) < this.#seats.length) return Number(word);
    throw new Malformed(
      `It named the seat "${excerpt(word ?? "")}", but the seats are 0 to ${this.#seats.length - 1}.`,
    );
  }

  lineCount(word: string | undefined): number {
    if (/^\d+$/.test(word?.trim() ?? "") && Number(word) <= MAX_ANSWER_LINES) return Number(word);
    throw new Malformed(
      `It asked a bot for "${excerpt(word ?? "")}" lines, but the number must be from 0 to ${MAX_ANSWER_LINES}.`,
    );
  }

  tell(seat: number, lines: readonly string[]): void {
    const waiting = this.#waiting[seat] + joinLines(lines);
    if (waiting.length > MAX_WAITING) throw new Malformed(`It queued more than 16 MB of input for seat ${seat}.`);
    this.#waiting[seat] = waiting;
  }

  summarize(lines: readonly string[]): void {
    this.#summary += joinLines(lines.filter((line) => line.trim() !== ""));
  }

  /** Exactly as many lines as the referee asked for, or nothing if the seat had no move. */
  answer(moves: readonly unknown[]): string[] | undefined {
    const { seat, lines, input } = this.#asked;
    const move = moves[seat];
    const given = typeof move === "string" ? move.split("\n") : undefined;
    const answer = given && Array.from({ length: lines }, (_, line) => (given[line] ?? "").replace(LINE_ENDS, " "));
    this.#lastOutput = answer ? section(`Output of seat ${seat}`, joinLines(answer)) : `Seat ${seat} gave no answer.\n`;
    this.#lastInput = section(`Input to seat ${seat}`, input);
    return answer;
  }

  ask(seat: number, lines: number, seconds?: number): RefereeStep {
    const input = this.#waiting[seat] ?? "";
    const request = { lines, seconds, isFirst: !this.#hasBeenAsked.has(seat) };
    this.#waiting[seat] = "";
    this.#hasBeenAsked.add(seat);
    this.#asked = { seat, lines, input };
    return { status: "await_turn", next: [seat], scores: this.#seats.map(() => 0), state: this.#state(request) };
  }

  end(scores: number[], ranks?: number[]): RefereeStep {
    return { status: "complete", scores, ranks, state: this.#state(undefined) };
  }

  #state(request: LineRequest | undefined): RefereeStep["state"] {
    // The input is often longer than the screen.
    const spectate = this.#lastOutput + section("Summary", this.#summary) + this.#lastInput;
    this.#summary = "";
    const views = this.#seats.map((seat) => (request && seat === this.#asked.seat ? this.#asked.input : ""));
    return { private: { spectate, request }, public: null, players: views };
  }
}
