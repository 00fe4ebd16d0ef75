import { InputError, messageOf } from "../../base/errors.ts";
import { isRecord, nestsDeeperThan } from "../../base/json.ts";
import { excerpt } from "../../base/text.ts";
import type { Seed } from "../../game/random.ts";
import type { Referee, RefereeStep } from "../../game/referee.ts";
import { stepProblem } from "../../game/step-check.ts";
import { Malformed, type RefereeProcess } from "../referee-process.ts";
import { LINE_ENDS, numericSeed } from "./lines.ts";

const PROTOCOL_VERSION: number = 1;
/** Room for a bot's deepest move within a view, and less than a replay may have. */
const MAX_NESTING: number = 200;

const asEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const lineOf = (message: object): string => `${JSON.stringify(message).replace(LINE_ENDS, asEscape)}\n`;

function parse(line: string): Record<string, unknown> {
  if (nestsDeeperThan(line, MAX_NESTING)) throw new Malformed(`Its answer is nested more than ${MAX_NESTING} deep.`);
  let why = "";
  try {
    const answer: unknown = JSON.parse(line);
    if (isRecord(answer)) return answer;
  } catch (error) {
    why = ` (${excerpt(messageOf(error), 120)})`;
  }
  const advice = "Print each step on one line, and everything else on standard error.";
  throw new Malformed(`Its answer is not a JSON object${why}: ${excerpt(line)}\n${advice}`);
}

/** What is wrong with the keys that a module's step does not have. */
function ownKeysProblem(answer: Record<string, unknown>, players: number): string | undefined {
  const { view, views, scenes, refused } = answer;
  const isBySeat = (list: unknown): boolean => list === undefined || (Array.isArray(list) && list.length === players);
  if (view === undefined && views === undefined) return "the step needs a view, or views by seat";
  if (view !== undefined && view !== null && views !== undefined) return "the step has both view and views";
  if (!isBySeat(views)) return `the step's views must be a list of ${players}, one per seat`;
  if (!isBySeat(scenes)) return `the step's scenes must be a list of ${players}, one per seat`;
  const isRefusal = (entry: unknown): boolean =>
    isRecord(entry) &&
    typeof entry.why === "string" &&
    Number.isInteger(entry.seat) &&
    (entry.seat as number) >= 0 &&
    (entry.seat as number) < players;
  if (refused === undefined || (Array.isArray(refused) && refused.every(isRefusal))) return undefined;
  return `the step's refused must be a list of { seat, why }, with seats from 0 to ${players - 1}`;
}

function stepOf(answer: Record<string, unknown>, players: number): RefereeStep {
  // Many languages write null for a field that has no value.
  for (const key in answer) if (answer[key] === null && key !== "view" && key !== "spectate") answer[key] = undefined;
  const { status, scores, next, ranks, defeated, logs, notes, refused, view = null, views, scene, scenes } = answer;
  const shown = { spectate: answer.spectate === undefined ? view : answer.spectate, scene, scenes };
  const state = { private: shown, public: view, players: Array.isArray(views) ? views : [] };
  const step = { status, state, scores, next, ranks, defeated, logs, notes, refused };
  const problem = stepProblem(step, players) ?? ownKeysProblem(answer, players);
  if (problem) throw new Malformed(`${problem}.`);
  return step as RefereeStep;
}

/** Sky's own protocol: one JSON object per line, and one answer to each. */
export class SkyReferee implements Referee {
  readonly #process: RefereeProcess;
  readonly #name: string;
  #players: number = 0;

  constructor(process: RefereeProcess, name: string) {
    this.#process = process;
    this.#name = name;
  }

  start(players: number, options: Record<string, unknown>, seed: Seed): Promise<RefereeStep> {
    this.#players = players;
    return this.#call(0, { call: "start", protocol: PROTOCOL_VERSION, players, options, seed: numericSeed(seed) });
  }

  turn(turn: number, moves: readonly unknown[], left: readonly number[]): Promise<RefereeStep> {
    return this.#call(turn, { call: "turn", turn, moves, left });
  }

  close(): Promise<void> {
    return this.#process.close();
  }

  #call(turn: number, message: object): Promise<RefereeStep> {
    const surplus = turn > 0 ? this.#process.surplus : undefined;
    return this.#process.call(turn, lineOf(message), (line) => {
      if (surplus !== undefined) throw new Malformed(`It wrote more than one answer to a call: ${excerpt(surplus)}`);
      if (line.trim() === "") return undefined;
      const answer = parse(line.trim());
      if (typeof answer.error !== "string") return stepOf(answer, this.#players);
      const why = excerpt(answer.error, 300);
      throw turn === 0 ? new InputError(`${this.#name}: ${why}`) : new Malformed(`It reported an error: ${why}`);
    });
  }
}
