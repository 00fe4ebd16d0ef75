import type { Message } from "../api.ts";
import { type ArenaDatabase, now } from "./database.ts";

const SHOWN: number = 20;

/** Messages from the arena to one team or, with no team, the organiser's announcements to everyone. */
export class Messages {
  readonly #database: ArenaDatabase;

  constructor(database: ArenaDatabase) {
    this.#database = database;
  }

  /** The newest, newest first. */
  of(user: number | null): Message[] {
    const sql = "SELECT id, text, created FROM messages WHERE user_id IS ? ORDER BY id DESC LIMIT ?";
    return this.#database.all(sql, user, SHOWN);
  }

  add(user: number | null, text: string): number {
    // SQLite's driver would truncate the string at a NUL.
    const sql = "INSERT INTO messages (user_id, text, created) VALUES (?, ?, ?)";
    return this.#database.run(sql, user, text.replaceAll("\0", "␀"), now());
  }

  remove(user: number | null, id: number): void {
    this.#database.run("DELETE FROM messages WHERE user_id IS ? AND id = ?", user, id);
  }

  removeAll(): void {
    this.#database.run("DELETE FROM messages");
  }
}
