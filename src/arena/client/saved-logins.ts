import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { YamlFile } from "../../base/yaml-file.ts";

const FORMAT: number = 1;

const savedLogin = z.object({ arena: z.string(), user: z.string(), token: z.string() });

export type SavedLogin = z.output<typeof savedLogin>;

function loginsPath(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "sky-arena", "logins.json");
}

/** The one used last comes first. */
export function readLogins(): SavedLogin[] {
  const path = loginsPath();
  if (!existsSync(path)) return [];
  const file = new YamlFile(path);
  if (file.read(z.looseObject({ format: z.int() })).format > FORMAT)
    throw new InputError(`${path} was written by a newer version of Sky.`);
  return file.read(z.array(savedLogin), ["logins"]);
}

/** Keeps the token, never the password, where only this user can read it. */
export function saveLogin(login: SavedLogin): void {
  const path = loginsPath();
  const logins = [login, ...readLogins().filter(({ arena }) => arena !== login.arena)];
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${JSON.stringify({ format: FORMAT, logins }, null, 2)}\n`, { mode: 0o600 });
  renameSync(draft, path);
}
