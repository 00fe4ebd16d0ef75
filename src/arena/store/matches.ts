import type { Summary } from "../../match/output/summary.ts";
import { type ArenaDatabase, now } from "./database.ts";

export interface Participant {
  name: string;
  /** Null for a person. The bot, like the user, may have been deleted since. */
  bot_id: number | null;
  version: number | null;
  /** Whose log it is. */
  user_id: number | null;
}

export interface Seat extends Participant {
  seat: number;
  rank: number | null;
  score: number | null;
  reason: string | null;
  skill_change: number | null;
  elo_change: number | null;
}

export interface StoredMatch {
  id: number;
  game: string;
  kind: "ladder" | "friendly";
  live: 0 | 1;
  /** A person plays, and a spectator would see more than they do. */
  fogged: 0 | 1;
  /** Its folder is still there. */
  kept: 0 | 1;
  started: string;
  turns: number | null;
}

export interface MatchFilter {
  game?: string | undefined;
  bot?: number | undefined;
  live?: boolean | undefined;
  before?: number | undefined;
  limit: number;
}

export type RatingChange = Pick<Seat, "skill_change" | "elo_change">;

/** The ladder's matches and the friendlies. A final keeps its own. */
export class Matches {
  readonly #database: ArenaDatabase;

  constructor(database: ArenaDatabase) {
    this.#database = database;
  }

  find(id: number): StoredMatch | undefined {
    return this.#database.one("SELECT * FROM matches WHERE id = ?", id);
  }

  seats(id: number): Seat[] {
    return this.#database.all("SELECT * FROM seats WHERE match_id = ? ORDER BY seat", id);
  }

  /** Newest first. */
  list({ game, bot, live, before = Number.MAX_SAFE_INTEGER, limit }: MatchFilter): StoredMatch[] {
    const [tables, key] = bot === undefined ? ["matches", "id"] : ["seats JOIN matches ON id = match_id", "match_id"];
    const conditions = [
      `${key} < ?`,
      ...(live === undefined ? [] : [live ? "live = 1" : "live = 0"]),
      ...(bot === undefined ? [] : ["bot_id = ?"]),
      // The unary plus stops SQLite from scanning all of a game's matches for the few that are live.
      ...(game === undefined ? [] : [live ? "+game = ?" : "game = ?"]),
    ];
    const sql = `SELECT matches.* FROM ${tables} WHERE ${conditions.join(" AND ")}
      GROUP BY ${key} ORDER BY ${key} DESC LIMIT ?`;
    return this.#database.all(sql, before, ...[bot, game].filter((value) => value !== undefined), limit);
  }

  played(game: string): number {
    return this.#database.one<{ matches: number }>("SELECT matches FROM tallies WHERE game = ?", game)?.matches ?? 0;
  }

  begin(
    game: string,
    kind: StoredMatch["kind"],
    participants: readonly Participant[],
    fogged: boolean = false,
  ): number {
    return this.#database.transaction(() => {
      const sql = "INSERT INTO matches (game, kind, live, fogged, kept, started) VALUES (?, ?, 1, ?, 1, ?)";
      const id = this.#database.run(sql, game, kind, Number(fogged), now());
      for (const [seat, { name, bot_id, version, user_id }] of participants.entries()) {
        const insert = "INSERT INTO seats (match_id, seat, name, bot_id, version, user_id) VALUES (?, ?, ?, ?, ?, ?)";
        this.#database.run(insert, id, seat, name, bot_id, version, user_id);
      }
      return id;
    });
  }

  finish(id: number, { bots, turns }: Summary, changes: readonly RatingChange[] = []): void {
    this.#database.transaction(() => {
      const match = this.find(id);
      if (!match) return;
      this.#database.run("UPDATE matches SET live = 0, turns = ? WHERE id = ?", turns, id);
      this.#database.run(
        "INSERT INTO tallies VALUES (?, 1) ON CONFLICT DO UPDATE SET matches = matches + 1",
        match.game,
      );
      for (const [seat, { rank, score, reason }] of bots.entries()) {
        const { skill_change = null, elo_change = null } = changes[seat] ?? {};
        const sql = `UPDATE seats SET rank = ?, score = ?, reason = ?, skill_change = ?, elo_change = ?
          WHERE match_id = ? AND seat = ?`;
        this.#database.run(sql, rank, score, reason, skill_change, elo_change, id, seat);
      }
    });
  }

  remove(id: number): void {
    this.#database.run("DELETE FROM matches WHERE id = ?", id);
  }

  removeAll(): void {
    this.#database.run("DELETE FROM matches");
    this.#database.run("DELETE FROM tallies");
  }

  /** `seconds` are what it would have taken without being slowed for spectators. */
  setSeconds(id: number, seconds: number): void {
    this.#database.run("UPDATE matches SET seconds = ? WHERE id = ?", seconds, id);
  }

  /** Over a bot's latest matches. */
  meanSeconds(bot: number): number | null {
    const sql = `SELECT avg(seconds) AS mean FROM (SELECT seconds FROM seats JOIN matches ON id = match_id
      WHERE bot_id = ? AND seconds IS NOT NULL ORDER BY match_id DESC LIMIT 20)`;
    return this.#database.one<{ mean: number | null }>(sql, bot)?.mean ?? null;
  }

  /** Kept matches that are over, and whose size is not known yet. */
  unmeasured(): number[] {
    const sql = "SELECT id FROM matches WHERE kept = 1 AND bytes IS NULL AND +live = 0";
    return this.#database.all<StoredMatch>(sql).map(({ id }) => id);
  }

  setBytes(id: number, bytes: number): void {
    this.#database.run("UPDATE matches SET bytes = ? WHERE id = ?", bytes, id);
  }

  /** Marks the oldest replays as gone, until at most `keep` of them and `maxBytes` are left. Returns their matches. */
  expire(keep: number, maxBytes: number): number[] {
    const database = this.#database;
    const total = "SELECT count(*) AS count, total(bytes) AS bytes FROM matches WHERE kept = 1";
    let { count, bytes } = database.one(total) as { count: number; bytes: number };
    const ids: number[] = [];
    if (count <= keep && bytes <= maxBytes) return ids;
    const next = "SELECT id, live, bytes FROM matches WHERE kept = 1 AND id > ? ORDER BY id LIMIT 1";
    database.transaction(() => {
      for (let after = 0; count > keep || bytes > maxBytes; count--) {
        const oldest = database.one<{ id: number; live: 0 | 1; bytes: number | null }>(next, after);
        if (!oldest) return;
        after = oldest.id;
        if (oldest.live) continue;
        database.run("UPDATE matches SET kept = 0 WHERE id = ?", oldest.id);
        ids.push(oldest.id);
        bytes -= oldest.bytes ?? 0;
      }
    });
    return ids;
  }
}
