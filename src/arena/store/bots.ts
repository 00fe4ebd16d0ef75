import { randomInt } from "node:crypto";
import type { VersionStatus } from "../api.ts";
import { firstStrength, type Strength } from "../ladder/ratings.ts";
import { nameKey } from "../names.ts";
import type { ArenaDatabase } from "./database.ts";

/** A new bot gets one at random. Its owner may choose any other. */
const COLORS: readonly string[] =
  "#d1495b #e07a1f #c99700 #5a9e2f #12a174 #0f9bb0 #2f7de1 #6a5ae0 #a24fd6 #d6459b #a9774a #5f7a99".split(" ");

export interface Bot extends Strength {
  id: number;
  game: string;
  name: string;
  /** Null for a house bot. */
  user_id: number | null;
  owner: string | null;
  color: string;
  /** The number of the version that plays, or last did. */
  active: number | null;
  disabled: 0 | 1;
  /** Disqualifications in a row. */
  strikes: number;
  /** Matches since its version became the active one. */
  fresh: number;
  matches: number;
  wins: number;
  /** Its team wants it in the final. */
  chosen: 0 | 1;
  /** Of the active version, or else of the newest. */
  status: VersionStatus;
  language: string;
}

type Moment = Strength & { matches: number };

const SELECT: string = `SELECT bots.*, users.name AS owner, status, language FROM bots
  LEFT JOIN users ON users.id = user_id
  JOIN versions ON bot_id = bots.id
    AND number = coalesce(active, (SELECT max(number) FROM versions WHERE bot_id = bots.id))`;

/** A name is unique within a team. No name contains a line break. */
const keyOf = (user: number | null, name: string): string => `${user ?? 0}\n${nameKey(name)}`;

export const isHealthy = ({ status, disabled, active }: Bot): boolean =>
  status === "ok" && !disabled && active !== null;

/** Bots and their ratings. A bot shows here once it has a version. */
export class Bots {
  readonly #database: ArenaDatabase;
  /**
   * Cached by bot and number of points. A match changes only its own bots' histories, and a leaderboard asks for all of
   * them.
   */
  readonly #histories: Map<number, Map<number, Moment[]>> = new Map();

  constructor(database: ArenaDatabase) {
    this.#database = database;
  }

  find(id: number): Bot | undefined {
    return this.#database.one(`${SELECT} WHERE bots.id = ?`, id);
  }

  named(game: string, user: number | null, name: string): Bot | undefined {
    return this.#database.one(`${SELECT} WHERE game = ? AND bots.key = ?`, game, keyOf(user, name));
  }

  /** Its name in a match: with its team's, where another bot of the game has the same. */
  label({ game, name, owner }: Bot): string {
    const counts = this.#database.remember("names", () => {
      const keys = this.all().map((bot) => `${bot.game}\n${nameKey(bot.name)}`);
      return keys.reduce((tally, key) => tally.set(key, (tally.get(key) ?? 0) + 1), new Map<string, number>());
    });
    return owner !== null && (counts.get(`${game}\n${nameKey(name)}`) ?? 0) > 1 ? `${name} (${owner})` : name;
  }

  all(): Bot[] {
    return this.#database.remember("bots", () => this.#database.all(`${SELECT} ORDER BY bots.id`));
  }

  healthy(game: string): Bot[] {
    return this.all().filter((bot) => bot.game === game && isHealthy(bot));
  }

  ownedBy(user: number): Bot[] {
    return this.all().filter(({ user_id }) => user_id === user);
  }

  add(game: string, name: string, user: number | null): number {
    const { mu, sigma, elo } = firstStrength();
    const usedColors = new Set(this.all().flatMap((bot) => (bot.game === game ? bot.color : [])));
    const unusedColors = COLORS.filter((color) => !usedColors.has(color));
    const choices = unusedColors.length > 0 ? unusedColors : COLORS;
    const sql = "INSERT INTO bots (game, name, key, user_id, color, mu, sigma, elo) VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
    const color = choices[randomInt(choices.length)] as string;
    return this.#database.run(sql, game, name, keyOf(user, name), user, color, mu, sigma, elo);
  }

  rename({ id, user_id }: Bot, name: string): void {
    this.#database.run("UPDATE bots SET name = ?, key = ? WHERE id = ?", name, keyOf(user_id, name), id);
  }

  /** Makes it its team's only choice for the final, or leaves the team with none. */
  choose({ id, game, user_id }: Bot, isChosen: boolean): void {
    const sql = "UPDATE bots SET chosen = (id = ?) WHERE game = ? AND user_id = ?";
    if (isChosen) this.#database.run(sql, id, game, user_id);
    else this.#database.run("UPDATE bots SET chosen = 0 WHERE id = ?", id);
  }

  setColor(id: number, color: string): void {
    this.#database.run("UPDATE bots SET color = ? WHERE id = ?", color, id);
  }

  setDisabled(id: number, disabled: boolean): void {
    this.#database.run("UPDATE bots SET disabled = ? WHERE id = ?", Number(disabled), id);
  }

  /**
   * A version that has played before gets back the rating that it had. New code is of unknown strength: the estimate is
   * kept, and the uncertainty is reset.
   */
  activate(id: number, version: number): void {
    const database = this.#database;
    database.transaction(() => {
      const { mu, sigma, elo, fresh, active } = this.find(id) as Bot;
      const where = "WHERE bot_id = ? AND number = ?";
      database.run(`UPDATE versions SET strength = ? ${where}`, JSON.stringify({ mu, sigma, elo, fresh }), id, active);
      const kept = database.one<{ strength: string | null }>(`SELECT strength FROM versions ${where}`, id, version);
      const next: Strength & { fresh: number } = kept?.strength
        ? JSON.parse(kept.strength)
        : { mu, sigma: firstStrength().sigma, elo, fresh: 0 };
      const sql = "UPDATE bots SET active = ?, strikes = 0, mu = ?, sigma = ?, elo = ?, fresh = ? WHERE id = ?";
      database.run(sql, version, next.mu, next.sigma, next.elo, next.fresh, id);
    });
  }

  remove(id: number): void {
    this.#histories.delete(id);
    this.#database.run("DELETE FROM bots WHERE id = ?", id);
  }

  /** Records one rated match. `bot` has its values from after the match. */
  rate({ id, mu, sigma, elo, matches, wins, fresh, strikes }: Bot): void {
    const sql =
      "UPDATE bots SET mu = ?, sigma = ?, elo = ?, matches = ?, wins = ?, fresh = ?, strikes = ? WHERE id = ?";
    this.#database.run(sql, mu, sigma, elo, matches, wins, fresh, strikes, id);
    this.#histories.delete(id);
    this.#database.run("INSERT INTO ratings VALUES (?, ?, ?, ?, ?)", id, matches, mu, sigma, elo);
  }

  /** Its strength at the start and at up to `points` even steps since. */
  history({ id, matches }: Bot, points: number): readonly Moment[] {
    const known = this.#histories.get(id) ?? new Map<number, Moment[]>();
    this.#histories.set(id, known);
    if (!known.has(points)) {
      const wanted = Array.from({ length: points }, (_, index) => Math.ceil((matches * (index + 1)) / points));
      const sql = "SELECT * FROM ratings WHERE bot_id = ? AND matches IN (SELECT value FROM json_each(?)) ORDER BY 2";
      known.set(points, [
        { ...firstStrength(), matches: 0 },
        ...this.#database.all<Moment>(sql, id, JSON.stringify(wanted)),
      ]);
    }
    return known.get(points) as Moment[];
  }

  resetRatings(): void {
    const { mu, sigma, elo } = firstStrength();
    this.#database.transaction(() => {
      const sql = "UPDATE bots SET mu = ?, sigma = ?, elo = ?, matches = 0, wins = 0, fresh = 0";
      this.#database.run(sql, mu, sigma, elo);
      this.#database.run("DELETE FROM ratings");
      this.#database.run("UPDATE versions SET strength = NULL");
      this.#histories.clear();
    });
  }
}
