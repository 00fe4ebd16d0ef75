import { Console } from "node:console";
import { createRequire } from "node:module";
import { dirname, extname } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import type { BuildFailure, Plugin } from "esbuild";
import * as zod from "zod";
import { GameError, InputError, messageOf } from "../../base/errors.ts";
import { isRecord } from "../../base/json.ts";
import { plainIssues } from "../../base/schema-shape.ts";
import { readTextFile } from "../../base/text-file.ts";
import { noteBundle, placeOf } from "../../game/error-place.ts";
import type { Game } from "../../game/game.ts";
import * as gameApi from "../../game/index.ts";
import { isGameName } from "../../game/set-up.ts";
import * as hostApi from "../../host/index.ts";
import * as typedApi from "../../interface/index.ts";
import { parseInterface } from "../../interface/parse.ts";
import { defaultsShape } from "../config/match-schema.ts";
import type { GameSource } from "../plan.ts";
import { rememberModule } from "./known-modules.ts";

const MAX_SOURCE_BYTES: number = 64 * 1024 * 1024;
const CACHED_GAMES: number = 16;

/** What a game may import without installing it. */
const PROVIDED: Record<string, unknown> = {
  "sky-arena": gameApi,
  "sky-arena/game": gameApi,
  "sky-arena/host": hostApi,
  "sky-arena/typed": typedApi,
  zod,
};

const readAsSaved: Plugin = {
  name: "read-as-saved",
  setup(build): void {
    build.onLoad({ filter: /\.[cm]?[jt]s$/ }, ({ path }) => {
      if (path.includes("/node_modules/")) return undefined;
      return {
        contents: readTextFile(path, MAX_SOURCE_BYTES).text,
        loader: extname(path).endsWith("ts") ? "ts" : "js",
      };
    });
    build.onLoad({ filter: /\.[Gg][Aa][Mm][Ee]$/ }, ({ path }) => {
      const { text } = readTextFile(path);
      // Only here can an error be reported with the file's name.
      parseInterface(text, path);
      return { contents: text, loader: "text" };
    });
  },
};

function gameProblem(game: unknown): string | undefined {
  if (!isRecord(game)) return "its default export must come from defineGame";
  if (!isGameName(game.name)) {
    return "it needs a name of letters, digits, spaces, dots and dashes";
  }
  const { min, max } = isRecord(game.players) ? game.players : { min: undefined, max: undefined };
  if (!Number.isInteger(min) || typeof max !== "number" || (min as number) < 1 || max < (min as number)) {
    return "it needs a range of players, such as { min: 2, max: 4 }";
  }
  const schema = ["options", "move"].find((key) => typeof (game[key] as zod.ZodType)?.safeParse !== "function");
  if (schema) return `it needs a schema for ${schema}, such as z.object({})`;
  const callback = ["initialize", "start", "turn"].find((key) => typeof game[key] !== "function");
  return callback && `it needs the callback ${callback}()`;
}

/** Nothing has checked their types, and they may be written as in a match file. */
function readDefaults(path: string, defaults: unknown): Game["defaults"] {
  const result = zod.strictObject(defaultsShape).optional().safeParse(defaults, plainIssues);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError(`${path} is not a game: ${["defaults", ...(issue?.path ?? [])].join(".")}: ${issue?.message}.`);
}

const evaluated: Map<string, Game> = new Map();

/** Runs a bundle that `bundleGame` made, once. */
export function evaluateGame(path: string, code: string): Game {
  noteBundle(path, code);
  const known = evaluated.get(code);
  if (known) return known;
  const module: { exports: { default?: unknown } } = { exports: {} };
  const requireBeside = createRequire(path);
  const require = (name: string): unknown => (Object.hasOwn(PROVIDED, name) ? PROVIDED[name] : requireBeside(name));
  try {
    // Standard output may be reserved for a JSON document.
    const scope = { module, exports: module.exports, require, console: new Console(process.stderr) };
    compileFunction(code, Object.keys(scope), { filename: path })(...Object.values(scope));
  } catch (error) {
    throw new GameError(`The game in ${path} failed to load: ${messageOf(error)}${placeOf(error)}`, {
      cause: error,
    });
  }
  const game = module.exports.default ?? ("name" in module.exports ? module.exports : undefined);
  const problem = gameProblem(game);
  if (problem) throw new InputError(`${path} is not a game: ${problem}.`);
  if (evaluated.size >= CACHED_GAMES) evaluated.clear();
  const checked = { ...(game as Game), defaults: readDefaults(path, (game as Game).defaults) };
  evaluated.set(code, checked);
  return checked;
}

/** Bundles a user's module with all that it imports, and checks that it is a game. */
export async function bundleGame(path: string): Promise<GameSource> {
  const { build } = await import("esbuild");
  const result = await build({
    entryPoints: [path],
    absWorkingDir: dirname(path),
    bundle: true,
    write: false,
    sourcemap: "inline",
    sourcesContent: false,
    format: "cjs",
    platform: "node",
    target: "node20",
    external: Object.keys(PROVIDED),
    define: {
      "import.meta.url": JSON.stringify(pathToFileURL(path).href),
      "import.meta.filename": JSON.stringify(path),
      "import.meta.dirname": JSON.stringify(dirname(path)),
    },
    loader: { ".md": "text" },
    plugins: [readAsSaved],
    logLevel: "silent",
  }).catch((error: BuildFailure) => {
    const { location, text = messageOf(error) } = error.errors?.[0] ?? {};
    const place = location ? `${dirname(path)}/${location.file}:${location.line}:${location.column + 1}` : path;
    throw new InputError(`${place}: ${text}${location ? `\n  ${location.lineText.trim().slice(0, 200)}` : ""}`);
  });
  rememberModule(path);
  const code = result.outputFiles[0]?.text ?? "";
  return { kind: "module", name: evaluateGame(path, code).name, path, code };
}
