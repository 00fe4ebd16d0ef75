import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { digest } from "../../base/digest.ts";
import { codeOf, InputError } from "../../base/errors.ts";
import { withLock } from "../../base/lock.ts";
import { cachePath } from "../../base/package.ts";
import { removeTree } from "../../base/remove-tree.ts";
import { excerpt } from "../../base/text.ts";
import type { MatchSettings } from "../../game/settings.ts";
import { type BotFile, copyBotFiles, listBotFiles, MAX_NAME_BYTES } from "../find/bot-files.ts";
import { cacheError, withBotFiles } from "./blame.ts";
import { type Command, commandForBuild } from "./command.ts";
import type { Scope } from "./find-program.ts";
import { staleOutput } from "./projects.ts";
import { type BuildResult, buildMemory, runBuild } from "./run-build.ts";
import { findRuntime } from "./runtime.ts";

/**
 * `files` are written over a copy of the bot's own `folder`, if it has one. None of their paths passes through a link.
 */
export interface Sources {
  folder?: string;
  files: Record<string, string>;
  build?: string[];
}

export interface Built extends BuildResult {
  folder: string;
}

/** One bot's build, and the settings that it runs with. */
interface Job {
  sources: Sources;
  tree: readonly BotFile[];
  scope: Scope;
  settings: MatchSettings;
  hidden: readonly string[];
}

const REMEMBERED_BUILDS: number = 4096;
const MAX_SOURCE_BYTES: number = 256 * 2 ** 20;
const FAILURE_HOLDS_MS: number = 10 * 60 * 1000;

/** Keyed by the sources' file metadata, so that a tournament does not read them for every match. */
const known: Map<string, Promise<Built>> = new Map();

const hashFile = (path: string): string => createHash("sha256").update(readFileSync(path)).digest("hex");

function eachFile({ sources: { folder = "" }, tree }: Job, look: (path: string) => unknown): unknown[] {
  return withBotFiles(() => tree.map(({ kind, path }) => kind === "file" && look(join(folder, path))));
}

/**
 * A failure may be the machine's fault, so it is cached only briefly, and for runs that were in progress when it
 * happened.
 */
function readResult(path: string, folder: string): BuildResult | undefined {
  try {
    const result = JSON.parse(readFileSync(path, "utf8")) as BuildResult;
    const oldest = Math.max(performance.timeOrigin, Date.now() - FAILURE_HOLDS_MS);
    const holds = result.failure ? statSync(path).mtimeMs >= oldest : existsSync(folder);
    return holds ? result : undefined;
  } catch {
    return undefined;
  }
}

function layOut({ sources, tree }: Job, folder: string): void {
  removeTree(folder);
  if (sources.folder) copyBotFiles(sources.folder, tree, folder);
  else mkdirSync(folder);
  for (const [name, text] of Object.entries(sources.files)) {
    // The bot's folder may have a link of that name.
    removeTree(join(folder, name));
    writeFileSync(join(folder, name), text, { flag: "wx" });
  }
}

async function buildIn(folder: string, { sources, scope, settings, hidden }: Job): Promise<BuildResult> {
  const line = sources.build;
  if (!line) return { log: "" };
  let command: Command;
  try {
    const inCopy = { ...scope, root: folder, memory: buildMemory(settings) };
    command = withBotFiles(() => commandForBuild(line, inCopy, sources.folder !== undefined));
  } catch (error) {
    if (error instanceof InputError) return { log: "", failure: error.message.replaceAll(folder, "its folder") };
    throw error;
  }
  return await runBuild(folder, command, settings, { hidden, own: scope.spec.read ?? [] });
}

function cacheKey(job: Job): string {
  const { sources, tree, settings, scope } = job;
  const [word = ""] = sources.build ?? [];
  const tool = scope.spec.programs?.find((path) => path === word) ?? findRuntime(word, scope.path)?.executable;
  const changed = tool && statSync(tool, { throwIfNoEntry: false })?.mtimeMs;
  const machine = [process.arch, tool, changed, settings.sandbox, settings.timeouts.build, buildMemory(settings)];
  // What a build made from an extra path must not reach a bot that was not given it.
  const given = [scope.spec.env, scope.spec.read, scope.spec.programs];
  return digest(tree, eachFile(job, hashFile), sources.files, sources.build, machine, given);
}

async function buildOnce(job: Job, key: string): Promise<Built> {
  mkdirSync(cachePath("builds", key), { recursive: true });
  const home = realpathSync(cachePath("builds", key));
  // It is built where it will run, since a build may write its own path into what it makes.
  const [folder, record] = [join(home, "bot"), join(home, "result.json")];
  const build = async (): Promise<BuildResult> => {
    const done = readResult(record, folder);
    if (done) return done;
    removeTree(record);
    try {
      layOut(job, folder);
      const result = await buildIn(folder, job);
      if (result.failure) removeTree(folder);
      writeFileSync(`${record}.part`, JSON.stringify(result));
      renameSync(`${record}.part`, record);
      return result;
    } catch (error) {
      removeTree(folder);
      throw error;
    }
  };
  return { ...(readResult(record, folder) ?? (await withLock(`build-${digest(home)}`, build))), folder };
}

/** Builds a bot, or finds it in the cache by its content. It is built once, however many matches want it together. */
export async function build(
  sources: Sources,
  scope: Scope,
  settings: MatchSettings,
  hidden: readonly string[],
): Promise<Built> {
  const { folder } = sources;
  const longName = Object.keys(sources.files).find((name) => Buffer.byteLength(basename(name)) > MAX_NAME_BYTES);
  if (longName)
    throw new InputError(`Its source would be compiled as ${excerpt(longName)}, but that name is too long.`);
  const tree = folder ? listBotFiles(folder, [...hidden, ...staleOutput(folder, sources)], MAX_SOURCE_BYTES) : [];
  const job = { sources, tree, scope, settings, hidden };
  const changed = eachFile(job, (path) => statSync(path).ctimeMs);
  const look = digest(sources, tree, changed, scope, settings, cachePath());
  const earlier = await known.get(look)?.catch(() => undefined);
  if (earlier && existsSync(earlier.folder)) return earlier;
  if (known.size >= REMEMBERED_BUILDS) known.clear();
  const building = buildOnce(job, cacheKey(job)).catch((error: unknown) => {
    throw codeOf(error) ? cacheError(error) : error;
  });
  known.set(look, building);
  return await building;
}
