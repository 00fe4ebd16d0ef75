import type { Game, LogEntry } from "../game.ts";

export interface GameRegistration {
  name: string;
  min_players: number;
  max_players: number;
}

/** What anyone may know of a session. */
export interface SessionInfo {
  id: string;
  game: GameRegistration;
  status: "initialized" | "await_turn" | "complete";
  /** Rises at the start and with each move that does not complete the game. */
  turn_number: number;
  /** In the order of joining. */
  players: string[];
  /** Who has yet to move. */
  players_turn: string[];
  winners: string[];
  losers: string[];
}

/** What one player may know. It is plain JSON, and shares nothing with the game's state. */
export interface SessionView extends SessionInfo {
  /** The caller's seat. It may change until the start. */
  seat: number;
  /** Who sits in each seat. Those who left after the start keep theirs. */
  seats: string[];
  options: unknown;
  state: { private: null; public: unknown; players: Record<string, unknown> };
  /** What a bot in this seat would be sent; null before the start. */
  game_stuff: unknown;
  /** By seat; null where the game hides one. */
  scores: (number | null)[];
  /** The game's latest messages for this seat. */
  logs: Omit<LogEntry, "seat">[];
}

export function registrationOf({ name, players }: Game): GameRegistration {
  return { name, min_players: players.min, max_players: players.max };
}
