import type { Options } from "../options.ts";
import type { AgentId, Entity, PickupType, TickEvent } from "../packets.ts";
import type { Randomness } from "./randomness.ts";
import { cellAt, makeUnitPacket, placeOf, type Unit, type World } from "./world.ts";

type Owner = Pick<Entity, "owner_unit_id" | "agent_id">;

/** An entity with no fields but the common ones and its owner, if it has one. */
export function makeEntity(type: Entity["type"], created: number, x: number, y: number, owner: Owner = {}): Entity {
  const { owner_unit_id, agent_id } = owner;
  if (owner_unit_id === undefined) return { created, x, y, type };
  return { created, x, y, type, owner_unit_id, unit_id: owner_unit_id, agent_id };
}

/** The world during one tick. Every change to it goes through here and leaves its event. */
export class Board {
  readonly world: World;
  readonly options: Options;
  readonly randomness: Randomness;
  readonly events: TickEvent[] = [];
  /** By cell. */
  readonly occupants: Map<number, Unit> = new Map();

  constructor(world: World, options: Options, randomness: Randomness) {
    this.world = world;
    this.options = options;
    this.randomness = randomness;
    for (const unit of world.units) this.occupants.set(this.cellOf(unit), unit);
  }

  cellOf(thing: { x: number; y: number }): number {
    return cellAt(this.world, thing.x, thing.y);
  }

  /** Overwrites what is in the cell, silently. `copies` is how many of the cell's copies leave the pool. */
  add(entity: Entity, copies: "first" | "every"): void {
    const cell = this.cellOf(entity);
    this.world.entities.set(cell, entity);
    if (copies === "every") this.randomness.free.takeEvery(cell);
    else this.randomness.free.take(cell);
    this.events.push({ type: "entity_spawned", data: entity });
  }

  /** Returns what was there. */
  remove(cell: number): Entity | undefined {
    const entity = this.world.entities.get(cell);
    if (!entity) return undefined;
    this.world.entities.delete(cell);
    this.randomness.free.giveBack(cell);
    this.events.push({ type: "entity_expired", data: [entity.x, entity.y] });
    return entity;
  }

  /** Takes one hp, and returns whether that destroyed it. */
  damage(entity: Entity, hp: number): boolean {
    const cell = this.cellOf(entity);
    const damaged = { ...entity, hp: hp - 1 };
    this.world.entities.set(cell, damaged);
    this.events.push({ type: "entity_state", coordinates: [entity.x, entity.y], updated_entity: damaged });
    if (hp <= 1) this.remove(cell);
    return hp <= 1;
  }

  hurt(cell: number): void {
    const unit = this.occupants.get(cell);
    if (!unit || unit.invulnerable >= this.world.tick) return;
    unit.hp--;
    unit.invulnerable = this.world.tick + this.options.invulnerability_ticks;
    this.report(unit);
  }

  report(unit: Unit): void {
    this.events.push({ type: "unit_state", data: makeUnitPacket(unit) });
  }

  /** A blast, or the fire that never goes out. */
  makeFlame(cell: number, kind: "blast" | "fire", owner?: Owner): Entity {
    const flame = makeEntity("x", this.world.tick, ...placeOf(this.world, cell), owner);
    if (kind === "blast") flame.expires = this.world.tick + this.options.blast_duration_ticks;
    return flame;
  }

  makePickup(cell: number, type: PickupType): Entity {
    const life = {
      a: this.options.ammo_duration_ticks,
      bp: this.options.blast_powerup_duration_ticks,
      fp: this.options.freeze_powerup_duration_ticks,
    }[type];
    const [x, y] = placeOf(this.world, cell);
    return { created: this.world.tick, x, y, type, expires: this.world.tick + life, hp: 1 };
  }

  countBombs(agent: AgentId): number {
    let count = 0;
    for (const entity of this.world.entities.values()) if (entity.type === "b" && entity.agent_id === agent) count++;
    return count;
  }
}
