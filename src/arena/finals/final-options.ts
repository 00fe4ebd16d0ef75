import { resolve } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { isInside, realPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import { decodeText, readTextFile } from "../../base/text-file.ts";
import { YamlFile } from "../../base/yaml-file.ts";
import { InvalidOptions } from "../../game/game.ts";
import { GameRun } from "../../game/game-run.ts";
import { freshSeed } from "../../game/random.ts";
import { readyOptions } from "../../game/set-up.ts";
import type { ArenaGame } from "../config/config.ts";
import type { FinalRequest } from "./final-api.ts";

/** The ladder's options, with a final's own over them. `folder` is the configuration's. */
export function finalOptions(arenaGame: ArenaGame, { options, files }: FinalRequest, folder: string): unknown {
  const { game, givenOptions, seats } = arenaGame;
  const own =
    typeof options === "string" ? new YamlFile("options", options).read(z.record(z.string(), z.unknown())) : options;
  const unused = new Set(Object.keys(files));
  if (!own && unused.size === 0) return arenaGame.options;
  function readFile(name: string): string {
    unused.delete(name);
    if (Object.hasOwn(files, name)) return decodeText(Buffer.from(files[name] ?? ""), name).text;
    const path = resolve(folder, name.replaceAll("\\", "/"));
    // Being an admin of the arena does not grant access to the machine's files.
    const isConfigured = JSON.stringify(givenOptions).includes(JSON.stringify(name));
    if (isConfigured || isInside(realPath(path), realPath(folder))) return readTextFile(path).text;
    throw new InputError(`${excerpt(name)} is outside the configuration's folder. Send the file with the request.`);
  }
  try {
    const ready = readyOptions(game, { ...(givenOptions as object), ...own }, readFile);
    if (unused.size > 0) throw new InputError(`No option refers to the file ${excerpt([...unused].join(", "))}.`);
    // A referee judges them when the first match starts it.
    if (!game.refereeProgram) new GameRun(game, ready, seats, freshSeed());
    return ready;
  } catch (error) {
    throw error instanceof InvalidOptions ? new InputError(error.message) : error;
  }
}
