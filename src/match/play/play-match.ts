import { InputError } from "../../base/errors.ts";
import { type Prepared, prepareBot } from "../../bot/build/prepare.ts";
import { distinctNames } from "../../bot/find/names.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { BotProcess } from "../../bot/supervise/bot-process.ts";
import { ClientTeam } from "../../bot/supervise/client-team.ts";
import { guestOccupant, type Journal, type Occupant } from "../../bot/supervise/occupant.ts";
import type { BotSetUp } from "../../bot/supervise/start-program.ts";
import type { Game } from "../../game/game.ts";
import { GameRun, parseOptions } from "../../game/game-run.ts";
import type { Guest } from "../../game/hosting.ts";
import { jsonProblem } from "../../game/json-check.ts";
import type { Protocol, RealTimeProtocol, RealTimeServer } from "../../game/protocol.ts";
import { checkSeats } from "../../game/set-up.ts";
import { HAS_SCHEDULER_COUNTERS } from "../../sandbox/usage/proc-files.ts";
import { loadGame } from "../games/game-source.ts";
import { loadProtocol } from "../games/protocols.ts";
import { openRefereeLog } from "../output/match-files.ts";
import type { Summary } from "../output/summary.ts";
import type { MatchPlan, PlayOptions } from "../plan.ts";
import { type OnStep, playInLockstep } from "./lockstep.ts";
import { Match } from "./match.ts";
import { RealTimePace } from "./real-time.ts";

type Entrant = { guest: Guest; protocol?: undefined } | { spec: BotSpec; protocol: Protocol; prepared: Prepared };

const DEFAULT_TURN_LIMIT: number = 10_000_000;

type AnyPlan = MatchPlan<BotSpec | Guest>;

/** A game that has started, and who is to play it. */
interface Table {
  run: GameRun;
  entrants: Entrant[];
  names: string[];
  realTime: RealTimeProtocol | undefined;
}

async function enter(
  player: BotSpec | Guest,
  game: Game,
  plan: AnyPlan,
  { recentBots }: PlayOptions,
): Promise<Entrant> {
  if ("open" in player) return { guest: player };
  const protocol = await loadProtocol(game, player.protocol);
  const prepare = recentBots?.prepare ?? prepareBot;
  return { spec: player, protocol, prepared: await prepare(player, plan.settings, protocol, plan.hidden) };
}

function realTimeProtocolOf(entrants: readonly Entrant[]): RealTimeProtocol | undefined {
  const spoken = entrants.flatMap((entrant) =>
    "spec" in entrant && entrant.protocol.pace === "real-time"
      ? [{ name: entrant.spec.protocol, protocol: entrant.protocol }]
      : [],
  );
  if (new Set(spoken.map(({ name }) => name.toLowerCase())).size > 1) {
    throw new InputError("One match can have only one real-time protocol.");
  }
  return spoken[0]?.protocol;
}

/** A Map or a NaN would reach the bots as something else, and nothing has checked a user's types. */
function checkFirstViews(run: GameRun): void {
  const shown = { viewOptions: run.viewOptions(), view: run.view(0), spectate: run.spectate() };
  for (const [callback, value] of Object.entries(shown)) {
    const problem = jsonProblem(value, "its result");
    if (problem) throw run.blame(callback, problem);
  }
}

function failedBuild(detail: string): Occupant {
  return { start: async (reports) => void reports.disqualify({ reason: "build-failed", detail }) };
}

/** Settles with `work`, or rejects as soon as `signal` is aborted. */
function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort);
  });
}

async function play(plan: AnyPlan, options: PlayOptions, stop: AbortController, onStep?: OnStep): Promise<Summary> {
  const game = await loadGame(plan.game);
  checkSeats(game, plan.bots.length);
  const entering = Promise.all(plan.bots.map((player) => enter(player, game, plan, options)));
  const entrants = await unlessAborted(entering, stop.signal);
  const realTime = realTimeProtocolOf(entrants);
  const clientSeats = [...entrants.keys()].filter((seat) => entrants[seat]?.protocol?.pace === "real-time");
  const parsed = parseOptions(game, plan.options);
  const names = distinctNames(plan.bots.map(({ name }) => name));
  const { folder } = options;
  const run = await GameRun.open(
    game,
    realTime?.realTimeOptions?.(parsed, clientSeats) ?? parsed,
    entrants.length,
    plan.seed,
    {
      sandbox: plan.settings.sandbox,
      hidden: plan.hidden,
      openLog: folder === null ? undefined : (limit) => openRefereeLog(folder, names, limit),
      signal: stop.signal,
    },
  );
  try {
    return await playRun({ run, entrants, names, realTime }, plan, options, stop, onStep);
  } finally {
    await run.close();
  }
}

async function playRun(
  { run, entrants, names, realTime }: Table,
  plan: AnyPlan,
  options: PlayOptions,
  stop: AbortController,
  onStep?: OnStep,
): Promise<Summary> {
  if (plan.game.kind === "module") checkFirstViews(run);
  const settings = realTime ? { ...plan.settings, suspend: false } : plan.settings;
  const teams = new Map<number, ClientTeam>();
  const fail = (error: unknown): void => stop.abort(error);
  let pace: RealTimePace | undefined;

  function occupant(seat: number, journal: Journal): Occupant {
    const entrant = entrants[seat] as Entrant;
    if ("guest" in entrant) return guestOccupant(entrant.guest, seat);
    const { spec, protocol, prepared } = entrant;
    if (prepared.buildLog !== "") journal.add("build", prepared.buildLog);
    if ("failure" in prepared) return failedBuild(prepared.failure);
    const info = { seat, names, options: run.options, params: spec.params, search: spec.search };
    const setUp: Omit<BotSetUp, "protocol"> = {
      spec,
      runnable: prepared.runnable,
      info,
      settings,
      hidden: plan.hidden ?? [],
      journal,
    };
    if (options.keepFiles) setUp.newKeepFolder = () => match.files.newKeepFolder(seat);
    if (protocol.pace === "lockstep") return new BotProcess({ protocol, ...setUp }, options.pool);
    const team = new ClientTeam({ protocol, ...setUp }, () => pace?.server as RealTimeServer);
    teams.set(seat, team);
    return team;
  }

  const tick = realTime?.tickSeconds(run.options);
  const match: Match = new Match({
    run,
    ...options,
    gamePath: plan.game.kind === "built-in" ? null : plan.game.path,
    seed: plan.seed,
    settings,
    names,
    realTime: tick === undefined ? undefined : { tick },
    // A host has guests alone, and may run for as long as it likes.
    turnLimit:
      settings.limits.turns ?? (entrants.some((entrant) => "spec" in entrant) ? DEFAULT_TURN_LIMIT : undefined),
    occupant,
    onError: fail,
  });
  if (settings.clock !== "wall" && !HAS_SCHEDULER_COUNTERS) {
    match.warn(`This kernel has no /proc/PID/schedstat, so the ${settings.clock} clock could not time the bots.`);
  }
  const starts: Promise<void>[] = [];
  try {
    pace = realTime && new RealTimePace(match, realTime, teams, fail);
    for (const seat of match.seats) {
      const timeout = Math.max(settings.timeouts.init, entrants[seat.index]?.protocol?.initSeconds ?? 0);
      starts.push(match.initBot(seat, timeout));
    }
    await unlessAborted(Promise.all(starts), stop.signal);
    match.begin();
    const playing = pace
      ? pace.play(stop.signal)
      : playInLockstep(match, stop.signal, { onStep, oneAtATime: options.oneAtATime });
    await unlessAborted(playing, stop.signal);
    stop.signal.throwIfAborted();
    pace?.close();
    run.finish();
    await run.close();
    // The replay is complete, so it is written while the bots exit.
    match.files.replay?.flush();
    await unlessAborted(match.botsEnded(), stop.signal);
    return match.close();
  } catch (error) {
    stop.abort(error);
    pace?.close();
    await match.abandon(error, Promise.allSettled(starts));
    throw error;
  }
}

/** Like `playMatch`, for a host: `onStep` sees the game itself at the start and after every turn. */
export async function playLiveMatch(plan: AnyPlan, options: PlayOptions, onStep?: OnStep): Promise<Summary> {
  const { signal } = options;
  signal?.throwIfAborted();
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    return await play(plan, options, stop, onStep);
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

/** Plays one match. A bot's failure is part of the result; only the game, the machine or the plan can make it reject. */
export function playMatch(plan: AnyPlan, options: PlayOptions): Promise<Summary> {
  return playLiveMatch(plan, options);
}
