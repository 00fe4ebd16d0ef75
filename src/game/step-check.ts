// A game in JavaScript has no compiler to hold it to the contract. These checks run every turn, so they use no schema.
import type { GameState, LogEntry, MoveNote } from "./game.ts";

export function isState(value: unknown): value is GameState {
  return typeof value === "object" && value !== null && Array.isArray((value as GameState).players);
}

function isNumberForEachSeat(value: unknown, players: number): boolean {
  if (!Array.isArray(value) || value.length !== players) return false;
  for (const item of value) if (!Number.isFinite(item)) return false;
  return true;
}

function isSeat(value: unknown, players: number): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < players;
}

function isSeatList(value: unknown, players: number): boolean {
  return Array.isArray(value) && value.every((seat, index) => isSeat(seat, players) && value.indexOf(seat) === index);
}

function isLogEntry(entry: Partial<LogEntry> | null, players: number): boolean {
  if (typeof entry?.text !== "string" || (entry.seat !== undefined && !isSeat(entry.seat, players))) return false;
  return entry.channel === undefined || (typeof entry.channel === "string" && /^[\w.-]{1,64}$/.test(entry.channel));
}

function isMoveNote(note: Partial<MoveNote> | null, players: number): boolean {
  if (typeof note?.text !== "string" || !isSeat(note.seat, players)) return false;
  const { number = 0, evaluation = 0, detail = "" } = note;
  return Number.isFinite(number) && Number.isFinite(evaluation) && typeof detail === "string";
}

/** They may be left out. */
export function areMoveNotes(notes: unknown, players: number): boolean {
  return notes === undefined || (Array.isArray(notes) && notes.every((note) => isMoveNote(note, players)));
}

/** What is wrong with a step, or nothing. */
export function stepProblem(value: unknown, players: number): string | undefined {
  if (typeof value !== "object" || value === null) return "it must return a step: { status, state, scores, ... }";
  const { state, scores, status, next, ranks, defeated, logs, notes } = value as Record<string, unknown>;
  if (!isState(state)) return "the step's state must be { private, public, players: [...] }";
  if (!isNumberForEachSeat(scores, players)) return `the step's scores must be ${players} finite numbers, one per seat`;
  if (defeated !== undefined && !isSeatList(defeated, players)) {
    return `the step's defeated must list distinct seats from 0 to ${players - 1}`;
  }
  if (logs !== undefined && !(Array.isArray(logs) && logs.every((entry) => isLogEntry(entry, players)))) {
    return "the step's logs must be a list of { text, seat?, channel? }, with channel names like my-channel";
  }
  if (!areMoveNotes(notes, players)) {
    return "the step's notes must be a list of { seat, text, number?, detail?, evaluation? }";
  }
  if (status === "await_turn") {
    return isSeatList(next, players) ? undefined : `the step's next must list distinct seats from 0 to ${players - 1}`;
  }
  if (status !== "complete") return `the step's status must be "await_turn" or "complete"`;
  if (ranks === undefined || isNumberForEachSeat(ranks, players)) return undefined;
  return `the step's ranks must be ${players} numbers, one per seat`;
}
