import type { Random } from "sky-arena/game";
import type { Facing, Pose, Position, Size } from "./geometry.ts";

/** Seven counts, by resource index. */
export type Items = number[];

export interface Tile extends Position {
  items: Items;
  players: number;
  eggs: number;
}

export interface Egg extends Position {
  id: number;
  team: number;
  /** -1 if no player laid it. */
  parent: number;
}

export type Command = { units: number; line: string } & (
  | { name: "Forward" | "Right" | "Left" | "Look" | "Inventory" | "Fork" | "Eject" | "Incantation" }
  | { name: "Connect_nbr" | "Help" }
  /** The resource is -1 for a word that names none. */
  | { name: "Take" | "Set"; resource: number }
  | { name: "Broadcast"; text: string }
  | { name: "unknown" }
);

export interface Player extends Pose {
  id: number;
  team: number;
  facing: Facing;
  level: number;
  items: Items;
  unitsToMeal: number;
  queue: Command[];
  /** Until the head of the queue ends; 0 while none runs. */
  unitsToReply: number;
  frozen: boolean;
  /** When it last broadcast, for the drawing. */
  calledAt: number | null;
}

export interface Ritual extends Position {
  level: number;
  endsAt: number;
  /** Absent if an admin began it. Its `Incantation` stays in its queue until the end. */
  initiator: Player | undefined;
  participants: Player[];
}

export interface Team {
  name: string;
  /** Its free slots, oldest first. */
  eggs: Egg[];
  players: number;
  /** The highest sum of levels that six of its players have held at once. */
  score: number;
}

/** Text in a world is as on the wire: one character for each byte. */
export interface World extends Size {
  time: number;
  /** Row by row. */
  tiles: Tile[];
  /** What lies on all tiles together. */
  ground: Items;
  teams: Team[];
  /** The living, in order of id. */
  players: Map<number, Player>;
  /** In order of ending. */
  rituals: Ritual[];
  nextPlayer: number;
  nextEgg: number;
  /** Living players of one team. */
  maxPlayers: number;
  displayEggs: boolean;
  noFood: boolean;
  noRefill: boolean;
  /** Set when a score may have risen. */
  unscored: boolean;
  winner: number | null;
  /** What the latest step has for AI clients and for GUIs. The next turn or order starts new lists. */
  told: { player: Player; line: string }[];
  events: string[];
}

export type Dice = Pick<Random, "int">;
