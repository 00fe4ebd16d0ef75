import { excerpt } from "../../base/text.ts";
import { cleanName, nameKey } from "../names.ts";
import { Refusal } from "../refusal.ts";
import { newToken, tokenHash } from "../secrets.ts";
import { type ArenaDatabase, now } from "./database.ts";

export const LOGIN_SECONDS: number = 30 * 24 * 3600;
const MAX_LOGINS: number = 50;

export interface User {
  id: number;
  name: string;
  /** A hash. */
  password: string;
  admin: 0 | 1;
  /** Null: as the configuration says. */
  slots: number | null;
  created: string;
}

/** Accounts and their logins. */
export class Users {
  readonly #database: ArenaDatabase;

  constructor(database: ArenaDatabase) {
    this.#database = database;
  }

  find(name: string): User | undefined {
    return this.#database.one("SELECT * FROM users WHERE key = ?", nameKey(name));
  }

  get(name: string): User {
    const user = this.find(name);
    if (user) return user;
    throw new Refusal("user_not_found", `There is no user "${excerpt(name, 50)}".`);
  }

  /** Every name, by id. */
  names(): Map<number | null, string> {
    return this.#database.remember("users", () => new Map(this.list().map(({ id, name }) => [id, name])));
  }

  list(): (User & { bots: number })[] {
    const bots = "SELECT count(*) FROM bots WHERE user_id = users.id";
    return this.#database.all(`SELECT *, (${bots}) AS bots FROM users ORDER BY admin DESC, key`);
  }

  count(admin: boolean): number {
    const sql = "SELECT count(*) AS count FROM users WHERE admin = ?";
    return this.#database.one<{ count: number }>(sql, Number(admin))?.count ?? 0;
  }

  /** The name as it would be stored, if it is available. */
  freeName(given: string): string {
    const name = cleanName(given);
    if (this.find(name)) throw new Refusal("name_taken", `The name "${name}" is taken.`);
    return name;
  }

  add(given: string, password: string, { admin = false, slots = null }: Rights = {}): User {
    const name = this.freeName(given);
    const sql = "INSERT INTO users (name, key, password, admin, slots, created) VALUES (?, ?, ?, ?, ?, ?)";
    this.#database.run(sql, name, nameKey(name), password, Number(admin), slots, now());
    return this.get(name);
  }

  rename(user: User, given: string): string {
    const name = this.find(given)?.id === user.id ? cleanName(given) : this.freeName(given);
    this.#database.run("UPDATE users SET name = ?, key = ? WHERE id = ?", name, nameKey(name), user.id);
    return name;
  }

  setRights(user: User, { admin = user.admin === 1, slots = user.slots }: Rights): void {
    if (!admin) this.#keepAnAdmin(user);
    this.#database.run("UPDATE users SET admin = ?, slots = ? WHERE id = ?", Number(admin), slots, user.id);
  }

  /** Whoever knew the old one is signed out. */
  setPassword(user: User, password: string): void {
    this.#database.transaction(() => {
      this.#database.run("UPDATE users SET password = ? WHERE id = ?", password, user.id);
      this.#database.run("DELETE FROM logins WHERE user_id = ?", user.id);
    });
  }

  /** With its logins and its bots. */
  remove(user: User): void {
    this.#keepAnAdmin(user);
    this.#database.run("DELETE FROM users WHERE id = ?", user.id);
  }

  /** Returns a new token. */
  signIn(user: User): string {
    const token = newToken();
    const surplus = `SELECT hash FROM logins WHERE user_id = ? ORDER BY expires DESC LIMIT -1 OFFSET ${MAX_LOGINS}`;
    this.#database.transaction(() => {
      const expires = Date.now() + LOGIN_SECONDS * 1000;
      this.#database.run("INSERT INTO logins VALUES (?, ?, ?)", tokenHash(token), user.id, expires);
      this.#database.run(`DELETE FROM logins WHERE hash IN (${surplus})`, user.id);
    });
    return token;
  }

  signOut(token: string): void {
    this.#database.run("DELETE FROM logins WHERE hash = ?", tokenHash(token));
  }

  byToken(token: string): User | undefined {
    const sql = "SELECT users.* FROM logins JOIN users ON id = user_id WHERE hash = ? AND expires > ?";
    return this.#database.one(sql, tokenHash(token), Date.now());
  }

  #keepAnAdmin(leaving: User): void {
    if (leaving.admin && this.count(true) === 1) {
      throw new Refusal("last_admin", `${leaving.name} is the only admin. Make another user an admin first.`);
    }
  }
}

export interface Rights {
  admin?: boolean | undefined;
  slots?: number | null | undefined;
}
