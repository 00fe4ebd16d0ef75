import { rmSync } from "node:fs";
import type { Game } from "../../game/game.ts";
import { GameRun, parseOptions } from "../../game/game-run.ts";
import type { Guest, HostContext, HostedGame } from "../../game/hosting.ts";
import type { LiveGame } from "../../game/protocol.ts";
import { deriveSeed, freshSeed, type Seed } from "../../game/random.ts";
import { type GameDefaults, resolveSettings } from "../../game/settings.ts";
import { createRunFolder, inRunFolder } from "../output/run-folder.ts";
import type { GameSource } from "../plan.ts";
import { liveGame } from "./live-game.ts";
import { Match } from "./match.ts";
import { playLiveMatch } from "./play-match.ts";

export interface HostSetUp {
  source: GameSource;
  logs: string;
  seed: Seed | undefined;
  signal: AbortSignal;
  /** A failure between calls, such as a full disk. */
  onError(error: unknown): void;
}

function openGame(host: HostSetUp, game: Game, setUp: { options: unknown; names: string[] }, seed: Seed): HostedGame {
  const run = new GameRun(game, parseOptions(game, setUp.options), setUp.names.length, seed);
  const folder = createRunFolder(host.logs, game.name);
  const match = new Match({
    run,
    gamePath: host.source.kind === "module" ? host.source.path : null,
    seed,
    settings: resolveSettings(game.defaults, { clock: "wall", suspend: false, sandbox: false }),
    names: setUp.names.map((name, seat) => name || `seat ${seat + 1}`),
    realTime: { tick: null },
    folder,
    occupant: () => ({ start: async () => undefined, unasked: true }),
    onError: host.onError,
  });
  match.begin();
  const untaken = new Set(match.seats.filter(({ index }) => setUp.names[index] === ""));
  let closed = false;
  return liveGame(match, {
    folder,
    tick(): void {
      if (!match.over) void match.record(match.playTurn([]));
    },
    rename(seat: number, name: string): void {
      match.rename(seat, name);
      untaken.delete(match.seat(seat));
    },
    close(): void {
      if (closed) return;
      closed = true;
      // A room may have a thousand seats, and one that nobody took needs neither a final message nor a log.
      for (const { bot, log } of untaken) {
        bot.abandon();
        log.close([]);
      }
      match.stop();
      run.finish();
      match.close();
      // Any client can open a game and walk away, which must not fill the disk.
      if (run.turn === 0 && !run.complete) rmSync(folder, { recursive: true, force: true });
    },
  });
}

interface GuestSetUp {
  options: unknown;
  guests: Guest[];
  settings?: GameDefaults;
  onStep?(live: LiveGame): void | Promise<void>;
}

async function playGame(host: HostSetUp, game: Game, setUp: GuestSetUp, seed: Seed): Promise<string> {
  const settings = resolveSettings(game.defaults, { ...setUp.settings, clock: "wall", suspend: false, sandbox: false });
  const plan = { game: host.source, options: parseOptions(game, setUp.options), bots: setUp.guests, seed, settings };
  return await inRunFolder(host.logs, game.name, async (folder) => {
    await playLiveMatch(plan, { folder, signal: host.signal }, setUp.onStep);
    return folder;
  });
}

/** How a game's host begins its games. Each leaves a folder as a match does. */
export function hostedGames(host: HostSetUp): Pick<HostContext, "openGame" | "playGame"> {
  let games = 0;
  function nextSeed(): Seed {
    if (host.seed === undefined) return freshSeed();
    return games++ === 0 ? host.seed : deriveSeed(host.seed, "hosted", games);
  }
  const open = (game: Game, setUp: { options: unknown; names: string[]; seed?: Seed }): HostedGame =>
    openGame(host, game, setUp, setUp.seed ?? nextSeed());
  const play = (game: Game, setUp: GuestSetUp): Promise<string> => playGame(host, game, setUp, nextSeed());
  // The engine handles every game alike; the types are for the game's own host.
  return { openGame: open as HostContext["openGame"], playGame: play as HostContext["playGame"] };
}
