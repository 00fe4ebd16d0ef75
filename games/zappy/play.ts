// The world as a game of seats and turns.
import { type Context, type GameState, InvalidOptions, type LogEntry, type Step } from "sky-arena/game";
import { type Options, teamName, teamNamesProblem } from "./options.ts";
import { passUnit } from "./rules/clock.ts";
import { enqueue } from "./rules/commands.ts";
import { checkVictory, freeSlots, hatch, isFull, kill } from "./rules/life.ts";
import { toWire } from "./rules/lines.ts";
import { type Order, obey } from "./rules/orders.ts";
import type { World } from "./rules/types.ts";
import { createWorld, forgetNews, setEggCount, teamOf } from "./rules/world.ts";
import { createSeat, deliver, hasNews, type Move, refreshView, type Seat } from "./seat.ts";

export type State = GameState<World, null, Seat>;

export const isRealTime = (options: Options): boolean => options.tcp_seats.length > 0;
const speaksSky = (options: Options, team: number): boolean => !options.tcp_seats.includes(team);

function isOut(world: World, team: number, options: Options): boolean {
  const { players, eggs } = teamOf(world, team);
  return players === 0 && eggs.length === 0 && !options.hosted;
}

function isOver(world: World, options: Options): boolean {
  if (world.winner !== null || world.time >= options.max_units) return true;
  return world.teams.every((_, team) => isOut(world, team, options));
}

export function initialize(options: Options, { players, random }: Context<Options>): State {
  const names = Array.from({ length: players }, (_, seat) => teamName(options, seat));
  const problem = teamNamesProblem(names);
  if (problem) throw new InvalidOptions(`options.teams: ${problem}`);
  const { width, height, clients: eggsPerTeam, display_eggs: displayEggs } = options;
  const world = createWorld({ width, height, teams: names.map(toWire), eggsPerTeam, displayEggs }, random);
  world.noFood = options.no_food;
  world.maxPlayers = options.max_players;
  return { private: world, public: null, players: names.map((_, team) => createSeat(world, team)) };
}

/** Fills the free slots of the teams that have no clients to do it: one each in turn, since ids decide who acts first. */
function hatchAll(world: World, { options, random }: Context<Options>): void {
  for (let hatched = true; hatched; ) {
    hatched = false;
    for (const team of world.teams.keys()) {
      if (freeSlots(world, team) === 0 || !speaksSky(options, team)) continue;
      hatch(world, team, random);
      hatched = true;
    }
  }
  checkVictory(world);
}

/** Hands the lines that were told from index `first` on to the seats that read them in views. */
function post({ private: world, players: seats }: State, options: Options, first: number = 0): void {
  if (options.tcp_seats.length === seats.length) return;
  for (const { player, line } of world.told.slice(first)) {
    if (speaksSky(options, player.team)) deliver(seats[player.team] as Seat, player, line);
  }
}

function stepOf(state: State, options: Options): Step<State> {
  const { private: world, players: seats } = state;
  const over = isOver(world, options);
  const next: number[] = [];
  const defeated: number[] = [];
  const logs: LogEntry[] = [];
  seats.forEach((seat, team) => {
    if (!seat.toldOfMaxPlayers && isFull(world, team)) {
      seat.toldOfMaxPlayers = true;
      const text = `No more eggs can hatch for now: the team has ${options.max_players} players. Raise \`options.max_players\` to allow more.`;
      logs.push({ seat: team, text });
    }
    const out = isOut(world, team, options);
    if (out) defeated.push(team);
    if (!speaksSky(options, team)) return;
    if (over || out) refreshView(world, seat, team);
    else if (seat.asked) next.push(team);
  });
  const scores = world.teams.map((team) => team.score);
  if (!over) return { status: "await_turn", state, scores, defeated, next, logs };
  if (world.winner === null) {
    if (world.time >= options.max_units) {
      logs.push({
        text: `No team has won after ${world.time} time units. Raise \`options.max_units\` to allow a longer game.`,
      });
    }
    return { status: "complete", state, scores, defeated, logs };
  }
  const ranks = scores.map((score, team) => (team === world.winner ? -score - 1 : -score));
  logs.push({ text: `${teamName(options, world.winner)} has six players at level 8 after ${world.time} time units.` });
  return { status: "complete", state, scores, defeated, ranks, logs };
}

/** Returns a new view to each free seat that has new lines, and returns whether there was one. */
function askSeats({ private: world, players: seats }: State, options: Options): boolean {
  let any = false;
  seats.forEach((seat, team) => {
    if (seat.asked || !speaksSky(options, team) || isOut(world, team, options) || !hasNews(world, seat, team)) return;
    refreshView(world, seat, team);
    seat.asked = true;
    any = true;
  });
  return any;
}

export function start(state: State, context: Context<Options>): Step<State> {
  hatchAll(state.private, context);
  askSeats(state, context.options);
  return stepOf(state, context.options);
}

function takeMove(world: World, seat: Seat, team: number, move: Move | null, options: Options): void {
  // In real time no move means only that the answer is still on its way.
  if (move !== null || !isRealTime(options)) seat.asked = false;
  for (const { player: id, command } of move ?? []) {
    const player = world.players.get(id);
    if (player?.team === team) enqueue(world, player, toWire(command));
  }
}

/** In real time a turn is one unit. In lockstep it lasts until a seat has something to answer. */
export function turn(state: State, moves: (Move | null)[], context: Context<Options>): Step<State> {
  const { private: world, players: seats } = state;
  const { options } = context;
  forgetNews(world);
  for (const place of seats.keys()) {
    const team = (place + context.turn - 1) % seats.length;
    takeMove(world, seats[team] as Seat, team, moves[team] ?? null, options);
  }
  for (let posted = 0; ; posted = world.told.length) {
    passUnit(world, context.random);
    hatchAll(world, context);
    post(state, options, posted);
    if (isOver(world, options) || askSeats(state, options) || isRealTime(options)) return stepOf(state, options);
  }
}

export function order(state: State, given: Order, { options, random }: Context<Options>): Step<State> {
  forgetNews(state.private);
  obey(state.private, given, random);
  post(state, options);
  return stepOf(state, options);
}

export function playerLeave(state: State, team: number, { options, random }: Context<Options>): Step<State> {
  const world = state.private;
  // A seat may leave right after a turn whose output the server has not sent yet.
  const posted = world.told.length;
  for (const player of world.players.values()) if (player.team === team) kill(world, player);
  setEggCount(world, team, 0, random);
  post(state, options, posted);
  return stepOf(state, options);
}
