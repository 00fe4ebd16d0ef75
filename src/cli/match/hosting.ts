import { InputError } from "../../base/errors.ts";
import type { WatchContext } from "../../game/hosting.ts";
import { readPort } from "../../host/flags.ts";
import { hostFoundGame, watchLoadedGame } from "../../library/hosts.ts";
import { BUILT_IN_GAMES, loadBuiltInGame } from "../../match/games/built-in-games.ts";
import { findGame, listUserGames, loadGame } from "../../match/games/game-source.ts";
import type { LiveOptions, LiveServer } from "../../viewer/serve-live.ts";
import { seedArgument } from "../arguments.ts";
import { interruption } from "../interruption.ts";
import { notice } from "../output.ts";
import { warnOfEndlessLoops } from "./game-frames.ts";
import { liveView } from "./watch.ts";

/** Takes Sky's flags out of a command line that is otherwise the original server's. `--web` alone needs no value. */
function takeFlags(args: readonly string[], names: readonly string[]): [Map<string, string>, string[]] {
  const flags = new Map<string, string>();
  const rest: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const argument = args[index] as string;
    const [, name = "", joined] = /^--(\w+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (!names.includes(name)) {
      rest.push(argument);
      continue;
    }
    const value = joined ?? (name === "web" ? "" : args[++index]);
    if (!value && name !== "web") throw new InputError(`--${name} needs a value.`);
    flags.set(name, value ?? "");
  }
  return [flags, rest];
}

async function serveWeb(port: string | undefined, options: LiveOptions): Promise<LiveServer | undefined> {
  if (port === undefined) return undefined;
  const { serveLive } = await import("../../viewer/serve-live.ts");
  const web = await serveLive({ ...options, port: port === "" ? undefined : readPort("--web", port) });
  notice(`Watch at ${web.url}`);
  return web;
}

/** For the Tab key. A user's games are all named, since only running them would tell. */
export async function gamesThatOffer(command: "host" | "watch"): Promise<string[]> {
  const games = await Promise.all(BUILT_IN_GAMES.map(loadBuiltInGame));
  return [...listUserGames(".").keys(), ...games.filter((game) => game[command]).map(({ name }) => name)];
}

export async function host(name: string, given: string[]): Promise<void> {
  const [flags, args] = takeFlags(given, ["host", "logs", "seed", "web"]);
  const [address, logs = "logs", seedText] = [flags.get("host"), flags.get("logs"), flags.get("seed")];
  const seed = seedText === undefined ? undefined : seedArgument(seedText);
  const source = await findGame(name, process.cwd());
  await warnOfEndlessLoops(source);
  const signal = interruption();
  const web = await serveWeb(flags.get("web"), { logs, address });
  try {
    process.exitCode = await hostFoundGame(source, { args, signal, address, logs, seed });
  } finally {
    await web?.close();
  }
}

export async function watch(name: string, given: string[]): Promise<void> {
  const game = await loadGame(await findGame(name, process.cwd()));
  const [flags, args] = takeFlags(given, ["web"]);
  const signal = interruption();
  const web = await serveWeb(flags.get("web"), {});
  const view = web ? undefined : liveView(process.stdout);
  const show: WatchContext["show"] = (frame) => {
    web?.show(game, frame);
    view?.offer(frame, { game: game.name, options: frame.options, bots: frame.names, draw: game.draw });
  };
  // The picture covers the terminal, so messages are printed after it closes.
  const said: string[] = [];
  const hold = (line: string): void => void (said.length < 100 && said.push(line));
  const heldOutput = view && process.stdout.isTTY ? { print: hold, warn: hold } : {};
  try {
    process.exitCode = await watchLoadedGame(game, name, { ...heldOutput, args, signal, show });
  } finally {
    view?.close();
    for (const line of said) notice(line);
    await web?.close();
  }
  signal.throwIfAborted();
}
