// The original's JSON. Fields were renamed between its versions and each starter kit reads one spelling, so all are sent.
import { z } from "sky-arena/game";

export type AgentId = "a" | "b";
/** By seat. */
export const AGENT_IDS: readonly [AgentId, AgentId] = ["a", "b"];
export const agentOf = (seat: number): AgentId => (seat === 0 ? "a" : "b");

/** From the bottom left. */
export type Coordinates = [x: number, y: number];
export type Direction = "up" | "down" | "left" | "right";

export type Action =
  | { type: "move"; move: Direction; unit_id: string }
  | { type: "bomb"; unit_id: string }
  | { type: "detonate"; coordinates: Coordinates; unit_id: string };

export interface AgentAction {
  agent_id: AgentId;
  action: Action;
}

export const actionSchema: z.ZodType<Action> = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("move"), move: z.enum(["up", "down", "left", "right"]), unit_id: z.string() }),
  z.strictObject({ type: z.literal("bomb"), unit_id: z.string() }),
  z.strictObject({ type: z.literal("detonate"), coordinates: z.tuple([z.number(), z.number()]), unit_id: z.string() }),
]);

export interface UnitPacket {
  coordinates: Coordinates;
  hp: number;
  inventory: { bombs: number };
  blast_diameter: number;
  unit_id: string;
  agent_id: AgentId;
  owner_id: AgentId;
  invulnerability: number;
  invulnerable: number;
  stunned: number;
}

/** Ammunition, a wider blast, a freeze. */
export type PickupType = "a" | "bp" | "fp";
/** Metal, wood, ore. */
export type BlockType = "m" | "w" | "o";

export interface Entity {
  created: number;
  x: number;
  y: number;
  /** `b` is a bomb. `x` is a blast or, without `expires`, the end-game fire. */
  type: BlockType | PickupType | "b" | "x";
  owner_unit_id?: string;
  unit_id?: string;
  agent_id?: AgentId;
  expires?: number;
  hp?: number;
  blast_diameter?: number;
}

export type TickEvent =
  | { type: "unit"; agent_id: AgentId; data: Action }
  | { type: "unit_state"; data: UnitPacket }
  | { type: "entity_spawned"; data: Entity }
  | { type: "entity_expired"; data: Coordinates }
  | { type: "entity_state"; coordinates: Coordinates; updated_entity: Entity };

export interface TickPacket {
  tick: number;
  events: TickEvent[];
}

export interface StatePacket {
  game_id: string;
  agents: Record<AgentId, { agent_id: AgentId; unit_ids: string[] }>;
  unit_state: Record<string, UnitPacket>;
  entities: Entity[];
  world: { width: number; height: number };
  tick: number;
  config: { tick_rate_hz: number; game_duration_ticks: number; fire_spawn_interval_ticks: number };
}

export type Role = "agent" | "spectator" | "admin";

export interface Connection {
  id: number;
  role: Role;
  agent_id: AgentId | null;
}
