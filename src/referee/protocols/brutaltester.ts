import { InputError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import type { Seed } from "../../game/random.ts";
import type { Referee, RefereeStep } from "../../game/referee.ts";
import { Malformed, type RefereeProcess } from "../referee-process.ts";
import { LineTable } from "./line-table.ts";
import { joinLines, numericSeed } from "./lines.ts";

/** The `###` protocol of cg-brutaltester's `-o`. */
export class BrutaltesterReferee implements Referee {
  readonly #process: RefereeProcess;
  readonly #name: string;
  readonly #sendsSeed: boolean;
  #table: LineTable = new LineTable(0);
  #players: number = 0;
  /** The seat that plain lines go to. */
  #listener: number | undefined;

  constructor(process: RefereeProcess, name: string, sendsSeed: boolean) {
    this.#process = process;
    this.#name = name;
    this.#sendsSeed = sendsSeed;
  }

  async start(players: number, options: Record<string, unknown>, seed: Seed): Promise<RefereeStep> {
    if (Object.keys(options).length > 0) {
      throw new InputError(`${this.#name}: the brutaltester protocol has no options. Use \`args\` in its game.yaml.`);
    }
    this.#players = players;
    this.#table = new LineTable(players);
    // Some referees read it into 32 bits.
    const seedLines = this.#sendsSeed ? [`###Seed ${numericSeed(seed) % 2 ** 31}`] : [];
    return await this.#call(0, [...seedLines, `###Start ${players}`]);
  }

  async turn(turn: number, moves: readonly unknown[]): Promise<RefereeStep> {
    const lines = this.#table.answer(moves);
    if (lines) return await this.#call(turn, lines);
    // The protocol cannot say that a bot has failed, and made-up lines might be played or crash the referee.
    this.#table.summarize([`The game ends here, and seat ${this.#table.asked} loses.`]);
    return this.#end((seat) => (seat === this.#table.asked ? 1 : 0));
  }

  close(): Promise<void> {
    return this.#process.close();
  }

  #call(turn: number, lines: readonly string[]): Promise<RefereeStep> {
    return this.#process.call(turn, joinLines(lines), (line) => this.#hear(line));
  }

  #hear(line: string): RefereeStep | undefined {
    const table = this.#table;
    if (!line.startsWith("###")) {
      if (this.#listener === undefined) this.#process.log(line);
      else table.tell(this.#listener, [line]);
      return undefined;
    }
    const [command, ...words] = line.trim().split(/\s+/);
    this.#listener = command === "###Input" ? table.seat(words[0]) : undefined;
    if (command === "###Output") {
      const [seat, lines] = [table.seat(words[0]), table.lineCount(words[1])];
      return lines > 0 ? table.ask(seat, lines) : undefined;
    }
    if (command === "###End") return this.#end(this.#places(words, line));
    if (command === "###Error") table.summarize([line]);
    if (command !== "###Input") this.#process.log(line);
    return undefined;
  }

  /** A seat that is not named comes last. */
  #places(groups: readonly string[], line: string): (seat: number) => number {
    const named = [...groups.join("")].map((digit) => this.#table.seat(digit));
    if (named.length === 0 || new Set(named).size < named.length) {
      throw new Malformed(`Its result must name each seat once, but it is: ${excerpt(line)}`);
    }
    return (seat) => (named.includes(seat) ? groups.findIndex((group) => group.includes(String(seat))) : groups.length);
  }

  /** The protocol has no scores, so each seat gets a point for each that it beat. */
  #end(placeOf: (seat: number) => number): RefereeStep {
    const places = Array.from({ length: this.#players }, (_, seat) => placeOf(seat));
    const scores = places.map((own) => places.filter((other) => other > own).length);
    return this.#table.end(scores, places);
  }
}
