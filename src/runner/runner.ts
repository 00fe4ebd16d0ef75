import { explainSystemError, GameError, InputError, MachineError, messageOf, SandboxLost } from "../base/errors.ts";
import type { Summary } from "../match/output/summary.ts";
import type { MatchPlan } from "../match/plan.ts";

/** One match to be played somewhere. On a queue, a bot's path must keep its content for as long as the runner lives. */
export interface MatchJob {
  plan: MatchPlan;
  /** Where its summary, replay and logs go. Whatever is there is replaced. With `null` nothing is written. */
  folder: string | null;
  /** With `faults`, the folder of a match without any is removed. Default: `all`. */
  keep?: "all" | "faults";
  /** Seconds for which the game may block its worker before that counts as a hang. Default: 30. */
  hangAfter?: number | undefined;
  /** Seconds that each lockstep turn lasts at least during the match's first minute, for spectators. */
  pace?: number | undefined;
  /** Makes the replay in `folder` grow while the match is played on another machine, as it does on this one. */
  live?: boolean | undefined;
  /** Called when a problem with the machine has ended the match, and it restarts from the beginning. */
  onRetry?(): void;
}

/** Plays matches in other processes: on this machine, or on any that listens to a queue. */
export interface Runner {
  /** How many matches it can play at once right now. It accepts more, and queues them. */
  readonly slots: number;
  /**
   * A match whose worker or sandbox dies is played again. Rejects with `MatchLost` if that keeps happening, with the
   * signal's reason, or as `playMatch` does; never for a bot's fault. Once it has settled, nothing writes to the folder.
   */
  play(job: MatchJob, signal?: AbortSignal): Promise<Summary>;
  /** Rejects the matches that are left, and ends its processes or connections. */
  close(): Promise<void>;
}

export interface RunnerOptions {
  /** Local processes. Default: one per core that this process may use. */
  jobs?: number | undefined;
  /** A `redis://` URL. Matches then go to `sky worker`s, and `jobs` has no meaning. */
  queue?: string | undefined;
  /** Seconds that a queue's matches wait for Redis or a usable worker, before a `MachineError`. Default: 120. */
  patience?: number | undefined;
  /** Ends the wait for Redis at the start. */
  signal?: AbortSignal | undefined;
  /** Called with a description of each problem that the runner is dealing with. */
  onNotice?: ((text: string) => void) | undefined;
}

/** Every attempt at this match ended because its worker or its sandbox died. It has no result. */
export class MatchLost extends Error {
  override readonly name: string = "MatchLost";
}

const GIVEN_UP: RegExp = /^Given up after \d+ tries: /;
const HUNG: string = "the game kept its worker busy";

export const hungFor = (seconds: number): string => `${HUNG} for over ${seconds} s`;
export const givenUp = (tries: number, why: string): string => `Given up after ${tries} tries: ${why}.`;

/** Classifies what ended a match by the error's message, which is all that a tournament stores. */
export function causeOf(message: string): "machine" | "hang" | "game" {
  if (GIVEN_UP.test(message)) return message.replace(GIVEN_UP, "").startsWith(HUNG) ? "hang" : "machine";
  // Only an error that Sky did not expect is stored with its stack.
  return /^\w*Error\b.*\n {4}at /s.test(message) ? "machine" : "game";
}

// A subclass comes before its parent.
const ERRORS = { GameError, InputError, SandboxLost, MachineError, MatchLost } as const;

/** How a match ended, in a form that can pass between processes. */
export type Outcome = { summary: Summary } | { error: keyof typeof ERRORS; message: string };

export function outcomeOfError(error: unknown): Outcome {
  const message = messageOf(error);
  for (const [name, type] of Object.entries(ERRORS)) {
    if (error instanceof type) return { error: name as keyof typeof ERRORS, message };
  }
  if (error instanceof Error && "syscall" in error)
    return { error: "MachineError", message: explainSystemError(error) };
  return { error: "MatchLost", message: (error instanceof Error && error.stack) || message };
}

export function summaryOfOutcome(outcome: Outcome): Summary {
  if ("summary" in outcome) return outcome.summary;
  throw new (Object.hasOwn(ERRORS, outcome.error) ? ERRORS[outcome.error] : MatchLost)(outcome.message);
}

/** Whether the fault lies with the machine that tried, so that another might do better. */
export function isHandedBack(outcome: Outcome): outcome is Exclude<Outcome, { summary: Summary }> {
  return "error" in outcome && outcome.error !== "GameError";
}
