import { setTimeout as sleep } from "node:timers/promises";
import { type Guest, type HostCommand, type HostContext, InvalidOptions, type LiveGame } from "sky-arena/game";
import { InputError, plural } from "sky-arena/host";
import type { LighthousesGame } from "../game-type.ts";
import { BotClient } from "../grpc/bot-client.ts";
import { fixedIsland, loadMap, MAX_PLAYERS, type Options } from "../options.ts";
import type { View } from "../view.ts";
import type { State } from "../world.ts";
import { type HostConfig, readConfig } from "./config.ts";
import { type Entrant, gatherEntrants } from "./lobby.ts";
import { ResultFile } from "./result-file.ts";

const INITIAL_STATE_SECONDS: number = 5;
const MAX_REPLY_BYTES: number = 64 * 1024;

const HELP: string = `\
Usage: sky host lighthouses [FILE] [flags]

Serves one game to gRPC bots. A flag overrides the variable of the same name (JOIN_TIMEOUT),
which overrides the key in FILE (join_timeout). FILE is ./game.cfg, if there is one.

  --listen-address ADDRESS     PORT, HOST:PORT, or :PORT for every interface (50051)
  --join-timeout TIME          how long to wait for bots to join (5s)
  --turn-request-timeout TIME  an answer that takes longer counts as a pass (100ms)
  --turns N                    rounds to play (15)
  --board-path MAP, --map MAP  a file, or cove, atoll, skerries or random (cove)
  --verbosity BOOLEAN          print each round's scores and each failed turn (true)
  --time-between-rounds TIME   the pause after each round (1s)
  --players N                  begin as soon as N bots have joined
  --output FOLDER              where the result file goes (output)
  --config FILE                the same as FILE

Example:
  TURNS=500 TIME_BETWEEN_ROUNDS=0s sky host lighthouses --map skerries --players 2`;

async function play(
  game: LighthousesGame,
  entrants: Entrant[],
  map: string,
  config: HostConfig,
  context: HostContext,
): Promise<void> {
  let result: ResultFile | undefined;
  let standings = "";
  let answered = false;
  const onAnswer = (inTime: boolean): void => {
    answered = inTime;
  };
  const unready = new Set(entrants);
  const guests = entrants.map((entrant): Guest<State, View> => {
    const onReady = (): void => void unready.delete(entrant);
    const calling = { target: `dns:${entrant.address}`, maxReplyBytes: MAX_REPLY_BYTES, deadlines: true };
    return { name: entrant.name, open: (reports) => new BotClient(reports, { ...calling, onReady, onAnswer }) };
  });

  async function onStep({ step, names }: LiveGame<Options, State, never>): Promise<void> {
    const { private: world, public: shown } = step.state;
    result ??= new ResultFile(
      config.output,
      world.island,
      entrants.map(({ name }) => name),
    );
    standings = names.map((name, each) => `${name} ${step.scores[each]}`).join(", ");
    if (!shown.last) {
      for (const { name, address } of unready) {
        context.warn(
          `${name} was dropped: its InitialState call to ${address} failed or timed out. See its log for details.`,
        );
      }
      return;
    }
    const { seat, action } = shown.last;
    result.addTurn(seat, action, answered);
    if (config.verbose && !action)
      context.print(`${names[seat]} ${answered ? "made an illegal move" : "gave no answer"}.`);
    answered = false;
    if (seat < names.length - 1) return;
    const isOver = step.status === "complete";
    if (config.verbose) context.print(`Round ${isOver ? world.round : world.round - 1}: ${standings}`);
    if (!isOver && config.betweenRounds > 0) {
      await sleep(config.betweenRounds * 1000, undefined, { signal: context.signal }).catch(() => {});
    }
  }

  const options = { map, rounds: config.rounds };
  const settings = { timeouts: { init: INITIAL_STATE_SECONDS, move: config.turnTimeout } };
  const folder = await context.playGame(game, { options, guests, settings, onStep }).finally(() => result?.close());
  context.print(`Final scores: ${standings}\nResult file: ${result?.path}\nReplay and logs: ${folder}`);
}

/** Read before anyone joins, since its starting positions determine the number of seats. */
function readBoard(name: string, context: HostContext): { map: string; seats: number } {
  try {
    const map = loadMap(name, context.readFile);
    return { map, seats: Math.min(fixedIsland(map)?.starts.length ?? MAX_PLAYERS, MAX_PLAYERS) };
  } catch (error) {
    throw error instanceof InvalidOptions ? new InputError(error.message) : error;
  }
}

async function host(game: LighthousesGame, context: HostContext): Promise<number> {
  const config = readConfig(context);
  if (!config) {
    context.print(HELP);
    return 0;
  }
  const { map, seats } = readBoard(config.map, context);
  if (config.players !== undefined && config.players > seats) {
    throw new InputError(`${config.map} has ${plural(seats, "starting position")} for ${config.players} players.`);
  }
  const entrants = await gatherEntrants(config, config.players ?? seats, context);
  if (entrants.length === 0) {
    context.warn(`No bot joined within ${config.joinTimeout} s.`);
    return 1;
  }
  await play(game, entrants, map, config, context);
  return 0;
}

export function hostOf(game: LighthousesGame): HostCommand {
  return (context) => host(game, context);
}
