import { once } from "node:events";
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { formatBytes } from "../../base/text.ts";
import { wholeNumber } from "../arguments.ts";
import { interruption } from "../interruption.ts";
import { notice } from "../output.ts";

const USUAL_FILE: string = "arena.yaml";

interface Flags {
  port?: number;
  host?: string;
  data: string;
  game?: string[];
  jobs?: number;
  queue?: string;
  adminLink?: boolean;
  backup?: string;
}

async function serve(file: string | undefined, flags: Flags): Promise<void> {
  const { data, port, host: address, game: games, jobs, queue } = flags;
  if (flags.backup !== undefined) {
    const bytes = await (await import("../../arena/store/backup.ts")).backUp(data, flags.backup);
    return notice(`The database of ${data} was copied to ${flags.backup} (${formatBytes(bytes)}).`);
  }
  if (jobs !== undefined && queue !== undefined) throw new InputError("With --queue, each worker has its own --jobs.");
  const config = file ?? (existsSync(USUAL_FILE) ? USUAL_FILE : undefined);
  const { serveArena } = await import("../../arena/serve.ts");
  const signal = interruption();
  const options = { config, games, data, port, address, jobs, queue, adminLink: flags.adminLink, onNotice: notice };
  const { url, adminLink, close } = await serveArena(options);
  notice(`The arena is running, with its data in ${data}. Press Ctrl-C to stop.`);
  if (adminLink) notice(`Open this link to become its admin. It works only once:\n  ${adminLink}`);
  console.log(url);
  if (!signal.aborted) await once(signal, "abort");
  await close();
  throw signal.reason;
}

export function define(command: Command): void {
  command
    .description("Run the arena: accounts, submissions, a ladder and live games")
    .argument("[file]", `the configuration file, with the games and limits (default: ${USUAL_FILE}, if there is one)`)
    .option("--port <number>", "the port to listen on (default: 7590, or a free one)", wholeNumber(0, 65535))
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--data <folder>", "the folder for the arena's database and matches", "arena-data")
    .option("--game <name>", "a game to offer; may be repeated (default: all)", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .option("--jobs <number>", "how many matches to play at once (default: one per core)", wholeNumber(1, 1024))
    .option("--queue <url>", "send the matches to `sky worker` processes through this Redis server")
    .option("--admin-link", "print a new one-time link for creating an admin account")
    .option("--backup <file>", "back up the database in --data and exit; this is safe while the arena is running")
    .addHelpText("after", "\nExample:\n  sky serve --game snake\n  sky serve contest.yaml --host 0.0.0.0 --port 8080")
    .action(serve);
}
