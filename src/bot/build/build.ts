import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { digest } from "../../base/digest.ts";
import { InputError, MachineError, messageOf } from "../../base/errors.ts";
import { withLock } from "../../base/lock.ts";
import { cachePath } from "../../base/package.ts";
import type { BotPackage } from "../../game/protocol.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { type BotFile, copyBotFiles, listBotFiles } from "../find/bot-files.ts";
import { commandForLine, withAllRuntimes } from "./command.ts";
import { type BuildResult, buildMemory, runBuild } from "./run-build.ts";
import { findRuntime } from "./runtime.ts";

/** A package's files are laid over a copy of the bot's own `folder`, if it has one. */
export interface Sources extends BotPackage {
  folder?: string;
  /** What must not be copied, though it lies in the folder. */
  hidden?: string[];
}

export interface Built extends BuildResult {
  folder: string;
}

const REMEMBERED_BUILDS: number = 4096;
const MAX_SOURCE_BYTES: number = 256 * 2 ** 20;
const FAILURE_HOLDS_MS: number = 10 * 60 * 1000;

/** By what the sources look like from outside, so that a tournament does not read them for every match. */
const known: Map<string, Promise<Built>> = new Map();

const hashFile = (path: string): string => createHash("sha256").update(readFileSync(path)).digest("hex");

function eachFile({ folder = "" }: Sources, tree: readonly BotFile[], look: (path: string) => unknown): unknown[] {
  return tree.map(({ kind, path }) => kind === "file" && look(join(folder, path)));
}

/** A failure may be the machine's, so it holds only for a while, and for runs that were under way when it happened. */
function readResult(path: string): BuildResult | undefined {
  try {
    const result = JSON.parse(readFileSync(path, "utf8")) as BuildResult;
    const oldest = Math.max(performance.timeOrigin, Date.now() - FAILURE_HOLDS_MS);
    return result.failure && statSync(path).mtimeMs < oldest ? undefined : result;
  } catch {
    return undefined;
  }
}

function layOut(sources: Sources, tree: readonly BotFile[], folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  if (sources.folder) copyBotFiles(sources.folder, tree, folder);
  else mkdirSync(folder);
  for (const [name, text] of Object.entries(sources.files)) {
    // The bot's folder may have a link of that name.
    rmSync(join(folder, name), { recursive: true, force: true });
    writeFileSync(join(folder, name), text);
  }
}

async function buildIn(folder: string, sources: Sources, settings: MatchSettings): Promise<BuildResult> {
  if (!sources.build) return { log: "" };
  try {
    const command = commandForLine(folder, sources.build, buildMemory(settings));
    // A Makefile or a script may call any compiler.
    return await runBuild(folder, sources.folder ? withAllRuntimes(command) : command, settings);
  } catch (error) {
    if (error instanceof InputError) return { log: "", failure: error.message };
    throw error;
  }
}

function cacheFolder(key: string): string {
  const home = cachePath("builds", key);
  try {
    mkdirSync(home, { recursive: true });
    return realpathSync(home);
  } catch (error) {
    throw new MachineError(`Bots cannot be built in ${home}: ${messageOf(error)}. Set SKY_CACHE to another folder.`);
  }
}

async function buildOnce(sources: Sources, tree: readonly BotFile[], settings: MatchSettings): Promise<Built> {
  const tool = sources.build?.[0] === undefined ? undefined : findRuntime(sources.build[0])?.executable;
  const machine = [
    process.arch,
    tool,
    tool && statSync(tool).mtimeMs,
    settings.sandbox,
    settings.timeouts.build,
    buildMemory(settings),
  ];
  const key = digest(tree, eachFile(sources, tree, hashFile), sources.files, sources.build, machine);
  const home = cacheFolder(key);
  // It is built where it will run, since a build may write its own path into what it makes.
  const [folder, record] = [join(home, "bot"), join(home, "result.json")];
  const build = async (): Promise<BuildResult> => {
    const done = readResult(record);
    if (done) return done;
    layOut(sources, tree, folder);
    const result = await buildIn(folder, sources, settings);
    if (result.failure) rmSync(folder, { recursive: true, force: true });
    writeFileSync(`${record}.part`, JSON.stringify(result));
    renameSync(`${record}.part`, record);
    return result;
  };
  return { ...(readResult(record) ?? (await withLock(`build-${digest(home)}`, build))), folder };
}

/** Builds a bot, or finds it in the cache by its content. It is built once, however many matches want it together. */
export async function build(sources: Sources, settings: MatchSettings): Promise<Built> {
  const tree = sources.folder ? listBotFiles(sources.folder, sources.hidden ?? [], MAX_SOURCE_BYTES) : [];
  const look = digest(
    sources,
    tree,
    eachFile(sources, tree, (path) => statSync(path).ctimeMs),
    settings,
    cachePath(),
  );
  const earlier = await known.get(look)?.catch(() => undefined);
  if (earlier && existsSync(earlier.folder)) return earlier;
  if (known.size >= REMEMBERED_BUILDS) known.clear();
  const building = buildOnce(sources, tree, settings);
  known.set(look, building);
  return await building;
}
