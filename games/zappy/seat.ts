// A team as a bot on the `sky` protocol sees it: the lines that its players' clients would have read.
import { type Random, z } from "sky-arena/game";
import { fromWire } from "./rules/lines.ts";
import { MAX_BROADCAST_LINE } from "./rules/parse.ts";
import { RESOURCES } from "./rules/tables.ts";
import type { Player, World } from "./rules/types.ts";
import { teamOf } from "./rules/world.ts";

export type Move = { player: number; command: string }[];

export interface PlayerView {
  player: number;
  level: number;
  /** Commands that have no reply yet. */
  queued: number;
  /** What it was sent since the team's last turn. A player is listed for the last time with `dead`. */
  lines: string[];
  /** Its latest replies to `Look` and `Inventory`. */
  look: string | null;
  inventory: string | null;
}

export interface View {
  time: number;
  team: string;
  width: number;
  height: number;
  players: PlayerView[];
}

export interface Seat {
  /** The same from the moment that the seat is asked until it has answered, which in real time is many turns. */
  view: View;
  asked: boolean;
  /** Lines for the next view. */
  unread: Map<Player, string[]>;
  unreadBytes: number;
  toldOfMaxPlayers: boolean;
}

/** A team with an idle player is asked at least this often, so that it gets another chance after passing. */
const IDLE_UNITS: number = 7;
/** Past this, a view takes no more broadcasts. */
const MAX_UNREAD_BYTES: number = 16 * 1024 * 1024;

export const MOVE: z.ZodType<Move> = z
  .array(
    z.object({
      player: z.int().min(0),
      command: z
        .string()
        .max(MAX_BROADCAST_LINE)
        .regex(/^[^\n]*$/, "a command must be a single line, without a newline"),
    }),
  )
  .max(10_000);

export function createSeat(world: World, team: number): Seat {
  const { width, height } = world;
  const view = { time: 0, team: fromWire(teamOf(world, team).name), width, height, players: [] };
  return { view, asked: false, unread: new Map(), unreadBytes: 0, toldOfMaxPlayers: false };
}

export function deliver(seat: Seat, player: Player, line: string): void {
  if (seat.unreadBytes > MAX_UNREAD_BYTES && line.startsWith("message ")) return;
  seat.unreadBytes += line.length;
  const lines = seat.unread.get(player);
  if (lines) lines.push(fromWire(line));
  else seat.unread.set(player, [fromWire(line)]);
}

export function hasNews(world: World, seat: Seat, team: number): boolean {
  if (seat.unread.size > 0) return true;
  const newest = seat.view.players.at(-1)?.player ?? -1;
  const waited = world.time - seat.view.time >= IDLE_UNITS;
  for (const player of world.players.values()) {
    if (player.team !== team) continue;
    if (player.id > newest || (waited && player.queue.length === 0 && !player.frozen)) return true;
  }
  return false;
}

const isInventory = (line: string): boolean => line.startsWith("[ food ");
const isLook = (line: string): boolean => line.startsWith("[ player");

/** Moves the unread lines into a new view. */
export function refreshView(world: World, seat: Seat, team: number): void {
  const before = new Map(seat.view.players.map((shown) => [shown.player, shown]));
  const members = new Set(seat.unread.keys());
  for (const player of world.players.values()) if (player.team === team) members.add(player);
  const players = [...members]
    .sort((a, b) => a.id - b.id)
    .map((player): PlayerView => {
      const lines = seat.unread.get(player) ?? [];
      return {
        player: player.id,
        level: player.level,
        queued: player.queue.length,
        lines,
        look: lines.findLast(isLook) ?? before.get(player.id)?.look ?? null,
        inventory: lines.findLast(isInventory) ?? before.get(player.id)?.inventory ?? null,
      };
    });
  seat.view = { ...seat.view, time: world.time, players };
  seat.unread.clear();
  seat.unreadBytes = 0;
}

/** A player that the view lists may have died since; its commands are then dropped. */
export function moveProblem({ view }: Seat, move: Move): string | undefined {
  const own = new Set(view.players.map(({ player }) => player));
  const foreign = move.find(({ player }) => !own.has(player));
  return foreign && `Player ${foreign.player} is not in your team, whose players are ${[...own].join(", ")}.`;
}

const COMMON_COMMANDS: readonly string[] = ["Forward", "Forward", "Left", "Right", "Look", "Inventory", "Take food"];
const RARE: readonly string[] = ["Incantation", "Eject", "Connect_nbr", "Broadcast hello"];

function randomCommand(random: Random): string {
  const roll = random.next();
  // Seldom enough that a team of random players dies out.
  if (roll < 0.001) return "Fork";
  if (roll < 0.1) return random.pick(RARE);
  return roll < 0.4 ? `${random.pick(["Take", "Set"])} ${random.pick(RESOURCES)}` : random.pick(COMMON_COMMANDS);
}

export function randomMove(view: View, random: Random): Move {
  return view.players
    .filter(({ queued }) => queued === 0)
    .map(({ player }) => ({ player, command: randomCommand(random) }));
}
