import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../base/errors.ts";
import { listBotFiles } from "../../bot/find/bot-files.ts";
import { isClutter } from "../../bot/find/clutter.ts";
import { openBot } from "../../bot/find/describe-bot.ts";
import type { Seed } from "../../game/random.ts";
import type { Accepted, BotDetails, Overview, VersionEntry } from "../api.ts";
import type { UploadedFile } from "../submissions/upload.ts";
import type { RunEntry } from "../workbench/run-api.ts";
import { isOver } from "../workbench/run-status.ts";
import { arenaAddress, type Connection, callArena } from "./connection.ts";

const POLL_MS: number = 300;

export interface SubmitOptions {
  /** The arena's address. */
  arena: string;
  /** From `POST /api/login`. */
  token: string;
  /** A source file, or a folder with a bot.yaml. */
  path: string;
  /** May be omitted if the arena has only one game. */
  game?: string | undefined;
  /** Default: the name of the file or the folder. */
  name?: string | undefined;
  protocol?: string | undefined;
  signal?: AbortSignal | undefined;
  /** Called once the arena has stored the bot, before it is checked. */
  onAccepted?(accepted: Accepted): void;
}

export interface SubmitResult extends Accepted, Pick<VersionEntry, "status" | "report"> {
  format: 1;
  name: string;
  game: string;
  /** The bot's page. */
  url: string;
}

function packFiles(path: string, maxBytes: number): UploadedFile[] {
  const isFolder = statSync(path).isDirectory();
  const unlisted = isFolder ? readdirSync(path).flatMap((name) => (isClutter(name) ? join(path, name) : [])) : [];
  const entries = listBotFiles(path, unlisted, Infinity).filter((entry) => !isClutter(entry.path));
  const link = entries.find(({ kind }) => kind === "link");
  if (link)
    throw new InputError(
      `${join(path, link.path)} is a symbolic link, which cannot be uploaded. Replace it with the file itself.`,
    );
  const files = entries.filter((entry) => entry.kind === "file");
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  if (bytes > maxBytes) throw new InputError(`${path} has ${bytes} bytes, and the arena's limit is ${maxBytes}.`);
  return files.map((file) => ({
    path: file.path || basename(path),
    content: readFileSync(join(path, file.path)).toString("base64"),
    executable: file.executable,
  }));
}

/** A connection, and the bot as a request's body. */
async function prepare(options: SubmitOptions): Promise<[Connection, object]> {
  const { game, protocol, token, signal } = options;
  const connection = { arena: await arenaAddress(options.arena, signal), token, signal };
  const { name, path } = await openBot(options.path, { name: options.name });
  const overview = await callArena<Overview>(connection, "/api/arena");
  if (!overview.user) throw new InputError("Sign in first.");
  return [connection, { game, name, protocol, files: packFiles(path, overview.upload_bytes) }];
}

interface TryOptions extends SubmitOptions {
  against: string;
  seed?: Seed | undefined;
  seat?: number | undefined;
}

/** Asks an arena to play a bot against `against` without submitting it, and waits for the end. */
export async function tryBotAt(options: TryOptions): Promise<RunEntry & { format: 1; url: string | null }> {
  const { against, seed, seat } = options;
  const [connection, bot] = await prepare(options);
  let run = await callArena<RunEntry>(connection, "/api/runs", { ...bot, against, seed, seat });
  while (!isOver(run)) run = await callArena<RunEntry>(connection, `/api/runs/${run.id}?wait=20`);
  return { format: 1, ...run, url: run.result && `${connection.arena}/matches/${run.id}` };
}

/** Submits a bot to an arena, and waits for the result of its build and its trial match. */
export async function submitBot(options: SubmitOptions): Promise<SubmitResult> {
  const [connection, sent] = await prepare(options);
  const accepted = await callArena<Accepted>(connection, "/api/bots", sent);
  options.onAccepted?.(accepted);
  for (;;) {
    const bot = await callArena<BotDetails>(connection, `/api/bots/${accepted.bot}`);
    const version = bot.private?.versions.find(({ number }) => number === accepted.version);
    if (!version) throw new InputError("The arena received the bot, but signed you out before its check had finished.");
    const { status, report } = version;
    const url = `${connection.arena}/bots/${bot.id}`;
    if (status !== "checking") return { format: 1, name: bot.name, game: bot.game, ...accepted, status, report, url };
    await sleep(POLL_MS);
  }
}
