import { createHash, timingSafeEqual } from "node:crypto";
import type { LineConnection } from "sky-arena/host";
import { MAX_LINE, textAfter, wordsOf } from "../rules/parse.ts";
import { ADMIN_COMMANDS, type AdminDesk, type Outcome } from "./admin-commands.ts";
import type { Reply } from "./gui.ts";

const MAX_FAILED_LOGINS: number = 5;

/** Digests all have the same length, so comparing them reveals nothing about the password's length. */
const digest = (text: string): Buffer => createHash("sha256").update(text, "latin1").digest();

export const isAdminLine = (line: string): boolean => /^[ \t]*\//.test(line);

function fitsUsage(usage: string, words: string[]): boolean {
  const names = wordsOf(usage);
  const required = names.filter((name) => !name.startsWith("[")).length;
  return words.length >= required && (words.length <= names.length || usage.includes("text"));
}

export interface AdminSetUp {
  desk: AdminDesk;
  /** As on the wire. Without one, nobody logs in. */
  password: string | undefined;
  log(text: string): void;
}

/** The ADMIN protocol on one connection. */
export class AdminSession {
  readonly #setUp: AdminSetUp;
  #loggedIn: boolean = false;
  #failedLogins: number = 0;

  constructor(setUp: AdminSetUp) {
    this.#setUp = setUp;
  }

  answer(line: string, connection: LineConnection, reply: Reply): void {
    const { desk, log } = this.#setUp;
    const [name = "", ...words] = line.length > MAX_LINE ? [] : wordsOf(line);
    if (name === "/login") {
      reply([this.#logIn(textAfter(line, 1)) ? "ok" : "ko"]);
      if (this.#failedLogins >= MAX_FAILED_LOGINS) connection.close();
      return;
    }
    const command = this.#loggedIn ? ADMIN_COMMANDS.get(name) : undefined;
    const outcome: Outcome = command && fitsUsage(command.usage, words) && command.run(desk, words, line);
    if (!outcome) {
      reply(["ko"]);
      return;
    }
    // Only the name: a typing mistake may have put the password among the arguments.
    log(`Admin: ${name}`);
    reply("lines" in outcome ? outcome.lines : ["ok"]);
    if (Array.isArray(outcome)) desk.order(outcome);
    else if (typeof outcome === "function") outcome();
  }

  #logIn(attempt: string): boolean {
    const { password } = this.#setUp;
    const right = timingSafeEqual(digest(attempt), digest(password ?? "")) && Boolean(password);
    if (right) this.#loggedIn = true;
    else this.#failedLogins++;
    return right;
  }
}
