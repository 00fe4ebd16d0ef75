import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { InputError } from "../../base/errors.ts";
import type { Login, Overview } from "../api.ts";
import { nameKey } from "../names.ts";
import { arenaAddress, callArena } from "./connection.ts";
import { readLogins, type SavedLogin, saveLogin } from "./saved-logins.ts";

/** Prompts at the terminal. Without a terminal, `otherwise` explains how else to give the answer. */
async function ask(question: string, isSecret: boolean, otherwise: string, signal: AbortSignal): Promise<string> {
  if (!process.stdin.isTTY) throw new InputError(otherwise);
  const output = isSecret ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  const ended = new Promise<undefined>((resolve) => terminal.once("close", () => resolve(undefined)));
  terminal.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  if (isSecret) process.stderr.write(question);
  const answer = await Promise.race([terminal.question(question, { signal }), ended]).catch(() => undefined);
  terminal.close();
  if (isSecret || answer === undefined) process.stderr.write("\n");
  signal.throwIfAborted();
  if (answer === undefined) throw new InputError(otherwise);
  return answer;
}

/** A login that works: the saved one, or else a new one, which is then saved. */
export async function signInAtTerminal(wanted: Partial<SavedLogin>, signal: AbortSignal): Promise<SavedLogin> {
  const logins = readLogins();
  const address = wanted.arena ?? logins[0]?.arena;
  if (address === undefined) throw new InputError("Give the arena's address with --arena URL or SKY_ARENA.");
  const arena = await arenaAddress(address, signal);
  const isWanted = ({ user }: SavedLogin): boolean => nameKey(user) === nameKey(wanted.user ?? user);
  let login = logins.find((saved) => saved.arena === arena && isWanted(saved));
  if (!(await callArena<Overview>({ arena, token: login?.token, signal }, "/api/arena")).user || !login) {
    const name =
      wanted.user ?? login?.user ?? (await ask("Team: ", false, "Give your user name with --user NAME.", signal));
    const password =
      process.env.SKY_PASSWORD ||
      (await ask(
        `Password at ${arena}: `,
        true,
        "Cannot ask for a password without a terminal. Set SKY_PASSWORD.",
        signal,
      ));
    const { token, user } = await callArena<Login>({ arena, signal }, "/api/login", { name, password });
    login = { arena, user: user.name, token };
  }
  saveLogin(login);
  return login;
}
