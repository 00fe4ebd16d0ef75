import { resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { printable } from "../base/text.ts";
import { readTextFile } from "../base/text-file.ts";
import type { Game } from "../game/game.ts";
import type { HostContext, WatchContext } from "../game/hosting.ts";
import { findGame, loadGame } from "../match/games/game-source.ts";
import type { GameSource } from "../match/plan.ts";
import { hostedGames } from "../match/play/hosted.ts";

type Shared = "args" | "env" | "signal" | "print" | "warn";

export type HostOptions = Partial<Pick<HostContext, Shared | "address" | "logs" | "seed">>;

export type WatchOptions = Partial<Pick<WatchContext, Shared>> & Pick<WatchContext, "show">;

function withDefaults(options: Partial<Pick<HostContext, Shared>>): Pick<HostContext, Shared> {
  return {
    args: options.args ?? [],
    env: options.env ?? process.env,
    signal: options.signal ?? new AbortController().signal,
    print: options.print ?? ((line) => console.log(printable(line))),
    warn: options.warn ?? ((line) => console.error(printable(line))),
  };
}

/**
 * Does what `sky host` does. `args` are the original server's arguments, and it returns the exit status that the
 * original would.
 */
export async function hostGame(name: string, options: HostOptions = {}): Promise<number> {
  return await hostFoundGame(await findGame(name, process.cwd()), options);
}

export async function hostFoundGame(source: GameSource, options: HostOptions): Promise<number> {
  const game = await loadGame(source);
  if (!game.host) throw new InputError(`${game.name} has no network server that Sky can host. Play it with sky run.`);
  const serve = await game.host();
  const shared = withDefaults(options);
  const stop = new AbortController();
  const abort = (): void => stop.abort(shared.signal.reason);
  if (shared.signal.aborted) abort();
  shared.signal.addEventListener("abort", abort);
  const place = { logs: resolve(options.logs ?? "logs"), seed: options.seed, signal: stop.signal };
  const games = hostedGames({ ...place, source, onError: (error) => stop.abort(error) });
  const readFile = (path: string): string => readTextFile(path).text;
  try {
    const status = await serve({ ...shared, ...place, ...games, address: options.address, readFile });
    if (stop.signal.aborted && !shared.signal.aborted) throw stop.signal.reason;
    return status;
  } finally {
    shared.signal.removeEventListener("abort", abort);
  }
}

/** `sky watch`: follows a game's server, and calls `show` whenever the game changes. */
export async function watchGame(name: string, options: WatchOptions): Promise<number> {
  return await watchLoadedGame(await loadGame(await findGame(name, process.cwd())), name, options);
}

export async function watchLoadedGame(game: Game, name: string, options: WatchOptions): Promise<number> {
  if (!game.watch) throw new InputError(`${game.name} has no protocol for spectators. Try: sky host ${name} --web`);
  return await (await game.watch())({ ...withDefaults(options), show: options.show });
}
