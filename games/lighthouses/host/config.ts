import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { HostContext } from "sky-arena/game";
import { didYouMean, excerpt, foldSpelling, InputError, readFlags, readPort, readWholeNumber } from "sky-arena/host";
import { bundledName, MAX_PLAYERS, MAX_ROUNDS } from "../options.ts";
import { type Entry, parseConfigFile } from "./config-file.ts";

/** Times are seconds. */
export interface HostConfig {
  /** Default: loopback. */
  address: string | undefined;
  port: number;
  joinTimeout: number;
  turnTimeout: number;
  rounds: number;
  /** A bundled map's name, or a path. */
  map: string;
  verbose: boolean;
  betweenRounds: number;
  /** Joining closes as soon as there are this many. */
  players: number | undefined;
  output: string;
}

/** The original's keys, with its published defaults. Each is a variable, a flag and a key of a file. */
const DEFAULTS = {
  listen_address: "50051",
  join_timeout: "5s",
  turn_request_timeout: "100ms",
  turns: "15",
  board_path: "cove",
  verbosity: "true",
  time_between_rounds: "1s",
} as const;

type Key = keyof typeof DEFAULTS;

const KEYS: Key[] = Object.keys(DEFAULTS) as Key[];
const LAUNCHER_FILE: string = "game.cfg";
const SECONDS: Record<string, number> = { ns: 1e-9, us: 1e-6, µs: 1e-6, μs: 1e-6, ms: 1e-3, s: 1, m: 60, h: 3600 };
const DURATION_PART: RegExp = /(\d+(?:\.\d*)?|\.\d+)(ns|[uµμ]s|ms|s|m|h)/gy;
const LONGEST_SECONDS: number = 24 * 3600;

/** A value, and its name in error messages. */
type Setting = [name: string, text: string];

const flagOf = (key: Key): string => `--${key.replaceAll("_", "-")}`;

/** Go's form: `100ms`, `1m30s`. */
function readDuration([name, text]: Setting, mayBeZero: boolean): number {
  const plain = text
    .slice(0, 100)
    .toLowerCase()
    .replace(/\s+/g, "")
    .replace(/,(?!\d{3})/, ".")
    .replace(/^0$/, "0s");
  const parts = [...plain.matchAll(DURATION_PART)];
  const seconds = parts.reduce((sum, [, count, unit]) => sum + Number(count) * (SECONDS[unit as string] as number), 0);
  if (parts.length === 0 || parts.map(([part]) => part).join("") !== plain) {
    throw new InputError(
      `${name} must be a time with its unit, such as 100ms, 5s or 1m30s, not "${excerpt(text, 40)}".`,
    );
  }
  if (seconds > LONGEST_SECONDS || (seconds === 0 && !mayBeZero)) {
    throw new InputError(`${name} must be ${mayBeZero ? "" : "above 0 and "}at most 24h, not "${excerpt(text, 40)}".`);
  }
  return seconds;
}

function readBoolean([name, text]: Setting): boolean {
  if (/^(1|t|true|y|yes|on)$/i.test(text)) return true;
  if (/^(0|f|false|n|no|off)$/i.test(text)) return false;
  throw new InputError(`${name} must be true or false, not "${excerpt(text, 40)}".`);
}

/** `PORT`, `HOST:PORT`, or Go's `:PORT` for every interface. */
function readAddress([name, text]: Setting): Pick<HostConfig, "address" | "port"> {
  const colon = text.lastIndexOf(":");
  const port = readPort(`The port of ${name}`, text.slice(colon + 1));
  return { address: colon === -1 ? undefined : text.slice(0, colon).replace(/^\[|\]$/g, "") || "0.0.0.0", port };
}

/** The launcher's `map` is a file in `maps/`. */
function findMap(name: string, folder: string): string {
  const candidates = [join(folder, "maps", name), resolve(folder, name)];
  return candidates.find(existsSync) ?? bundledName(name) ?? (candidates[0] as string);
}

function settingsOfFile(entries: Entry[], folder: string, warn: HostContext["warn"]): Partial<Record<Key, Setting>> {
  const settings: Partial<Record<Key, Setting>> = {};
  for (const entry of entries) {
    const word = foldSpelling(entry.key).replace(/^game\./, "");
    const key = KEYS.find((each) => foldSpelling(each) === word);
    const [name, value] = [`${entry.place}: ${entry.key}`, entry.value.trim()];
    if (word === "bots") warn(`${entry.place}: Sky does not start containers. Start the bots yourself.`);
    else if (word !== "map" && !key) {
      const hint = didYouMean(word, [...KEYS, "map", "bots"]) || ` The keys are: ${KEYS.join(", ")}, map, bots.`;
      throw new InputError(`${entry.place}: there is no key "${excerpt(entry.key, 40)}".${hint}`);
    } else if (value === "") continue;
    else if (!key) settings.board_path = [name, findMap(value, folder)];
    else settings[key] = [name, key === "board_path" ? (bundledName(value) ?? resolve(folder, value)) : value];
  }
  return settings;
}

/** A flag overrides a variable, which overrides the file. Returns nothing if help is asked for. */
export function readConfig(
  context: Pick<HostContext, "args" | "env" | "address" | "readFile" | "warn">,
): HostConfig | undefined {
  const valueFlags = [...KEYS.map(flagOf), "--map", "--config", "--players", "--output"];
  const kinds = { ...Object.fromEntries(valueFlags.map((flag) => [flag, "value" as const])) };
  const args = context.args.map((word) => word.replace(/^--[\w-]+/, (flag) => flag.replaceAll("_", "-")));
  if (args.includes("--help") || args.includes("-h")) return undefined;
  const { flags, words } = readFlags(args, kinds);
  const files = flags["--config"] === undefined ? words : [flags["--config"], ...words];
  if (files.length > 1) throw new InputError(`Give one configuration file, not "${excerpt(files.join(" "))}".`);
  const file = files[0] ?? (existsSync(LAUNCHER_FILE) ? LAUNCHER_FILE : undefined);
  const filed = file ? settingsOfFile(parseConfigFile(context.readFile(file), file), dirname(file), context.warn) : {};

  function setting(key: Key): Setting {
    const flagged = flags[flagOf(key)] ?? (key === "board_path" ? flags["--map"] : undefined);
    const variable = context.env[key.toUpperCase()]?.trim();
    if (flagged !== undefined) return [flagOf(key), flagged];
    return variable ? [key.toUpperCase(), variable] : (filed[key] ?? [key, DEFAULTS[key]]);
  }
  const { address, port } = readAddress(setting("listen_address"));
  const players = flags["--players"];
  return {
    address: context.address ?? address,
    port,
    joinTimeout: readDuration(setting("join_timeout"), false),
    turnTimeout: readDuration(setting("turn_request_timeout"), false),
    rounds: readWholeNumber(...setting("turns"), 1, MAX_ROUNDS),
    map: setting("board_path")[1],
    verbose: readBoolean(setting("verbosity")),
    betweenRounds: readDuration(setting("time_between_rounds"), true),
    players: players === undefined ? undefined : readWholeNumber("--players", players, 1, MAX_PLAYERS),
    output: flags["--output"] ?? "output",
  };
}
