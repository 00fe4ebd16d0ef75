import type { Random } from "sky-arena/game";
import { cellCount, cellOf, distance, nearestFreePlace, onBoard, type Place, randomFreePlace } from "./board.ts";
import type { Command } from "./command.ts";
import { MAX_RESOURCES, type Settings } from "./options.ts";

export interface Unit extends Place {
  readonly id: number;
  readonly seat: number;
  hp: number;
  /** Where it stood at the last tick. It can still be hit there. */
  anchor: Place;
  /** What it has spent this tick's action on. */
  action: Command["kind"] | undefined;
  lastAction: Command["kind"] | undefined;
}

export type WorldEvent =
  | { kind: "entered" | "left" | "won"; seat: number }
  | { kind: "born"; seat: number; id: number; x: number; y: number }
  | { kind: "moved"; id: number; x: number; y: number }
  | { kind: "attacked"; id: number; target: number; hp: number; at: Place }
  | { kind: "mined"; id: number; hp: number }
  | { kind: "spawned"; x: number; y: number; hp: number }
  | { kind: "ticked" };

/** The board and all that can happen on it. */
export class World {
  readonly settings: Settings;
  readonly units: Map<number, Unit> = new Map();
  /** The units of each seat that is in the room, in order of entry and of birth. */
  readonly armies: Map<number, Set<Unit>> = new Map();
  /** Hit points by cell. */
  readonly resources: Map<number, number> = new Map();
  /** What has happened since the owner last emptied this. */
  events: WorldEvent[] = [];
  winner: number | undefined;
  readonly #occupied: Set<number> = new Set();
  #nextId: number = 0;

  constructor(settings: Settings, random: Random) {
    this.settings = settings;
    while (this.resources.size < settings.startResources && this.#hasRoomForResource) this.#addResource(random);
  }

  get freeCells(): number {
    return cellCount(this.settings) - this.#occupied.size;
  }

  /** Needs a free cell. The unit is put on `avoid` only if there is no other. */
  enter(seat: number, random: Random, avoid?: Place): void {
    const avoided = avoid && this.freeCells > 1 ? cellOf(this.settings, avoid) : -1;
    const place = randomFreePlace(this.settings, (cell) => cell === avoided || this.#occupied.has(cell), random);
    this.armies.set(seat, new Set());
    this.events.push({ kind: "entered", seat });
    this.#addUnit(seat, place);
  }

  leave(seat: number): void {
    const army = this.armies.get(seat);
    if (!army) return;
    for (const unit of army) this.#removeUnit(unit);
    this.armies.delete(seat);
    this.events.push({ kind: "left", seat });
  }

  /** Why a command would have no effect, or nothing if it would work. */
  refusal(seat: number, command: Command): string | undefined {
    const unit = this.units.get(command.id);
    if (unit?.seat !== seat) return `you have no unit ${command.id}`;
    if (unit.action) return "the unit has already acted in this tick";
    if (command.kind === "mine") {
      return this.resources.has(cellOf(this.settings, unit)) ? undefined : "there is no resource under the unit";
    }
    if (command.kind === "attack") {
      const target = this.units.get(command.target);
      if (!target) return `there is no unit ${command.target}`;
      return distance(unit, target) <= 1 || distance(unit, target.anchor) <= 1
        ? undefined
        : "the target is out of reach";
    }
    if (!onBoard(this.settings, command)) return "that cell is off the board";
    if (distance(unit, command) !== 1) return "that cell is not next to the unit";
    return this.#occupied.has(cellOf(this.settings, command)) ? "a unit stands on that cell" : undefined;
  }

  /** Carries out a command, or returns why it is refused. */
  act(seat: number, command: Command): string | undefined {
    const why = this.refusal(seat, command);
    if (why) return why;
    const unit = this.units.get(command.id) as Unit;
    unit.action = command.kind;
    if (command.kind === "move") this.#move(unit, command);
    else if (command.kind === "attack") this.#attack(unit, this.units.get(command.target) as Unit);
    else this.#mine(unit);
    return undefined;
  }

  tick(random: Random): void {
    const { maxResourceSpawn, resourceChance, resourceHp } = this.settings;
    for (let attempt = 0; attempt < maxResourceSpawn && this.#hasRoomForResource; attempt++) {
      if (random.next() >= resourceChance) continue;
      this.events.push({ kind: "spawned", ...this.#addResource(random), hp: resourceHp });
    }
    for (const unit of this.units.values()) {
      unit.anchor = { x: unit.x, y: unit.y };
      unit.lastAction = unit.action;
      unit.action = undefined;
    }
    this.events.push({ kind: "ticked" });
  }

  #move(unit: Unit, { x, y }: Place): void {
    this.#occupied.delete(cellOf(this.settings, unit));
    unit.x = x;
    unit.y = y;
    this.#occupied.add(cellOf(this.settings, unit));
    this.events.push({ kind: "moved", id: unit.id, x, y });
  }

  #attack(unit: Unit, target: Unit): void {
    target.hp = Math.max(0, target.hp - this.settings.unitDamage);
    const at = { x: target.x, y: target.y };
    this.events.push({ kind: "attacked", id: unit.id, target: target.id, hp: target.hp, at });
    if (target.hp > 0) return;
    this.#removeUnit(target);
    if (this.armies.get(target.seat)?.size === 0) this.leave(target.seat);
  }

  #mine(unit: Unit): void {
    const cell = cellOf(this.settings, unit);
    const hp = Math.max(0, (this.resources.get(cell) as number) - this.settings.unitDamage);
    this.events.push({ kind: "mined", id: unit.id, hp });
    if (hp > 0) {
      this.resources.set(cell, hp);
      return;
    }
    this.resources.delete(cell);
    const place = nearestFreePlace(this.settings, this.#occupied, unit);
    if (!place) return;
    this.#addUnit(unit.seat, place);
    if ((this.armies.get(unit.seat)?.size ?? 0) < this.settings.unitsToWin) return;
    this.winner = unit.seat;
    this.events.push({ kind: "won", seat: unit.seat });
  }

  get #hasRoomForResource(): boolean {
    return this.resources.size < Math.min(cellCount(this.settings), MAX_RESOURCES);
  }

  #addResource(random: Random): Place {
    const place = randomFreePlace(this.settings, (cell) => this.resources.has(cell), random);
    this.resources.set(cellOf(this.settings, place), this.settings.resourceHp);
    return place;
  }

  #addUnit(seat: number, { x, y }: Place): void {
    const id = this.#nextId++;
    const hp = this.settings.unitHp;
    const unit: Unit = { id, seat, x, y, hp, anchor: { x, y }, action: undefined, lastAction: undefined };
    this.units.set(id, unit);
    this.armies.get(seat)?.add(unit);
    this.#occupied.add(cellOf(this.settings, unit));
    this.events.push({ kind: "born", seat, id, x, y });
  }

  #removeUnit(unit: Unit): void {
    this.units.delete(unit.id);
    this.armies.get(unit.seat)?.delete(unit);
    this.#occupied.delete(cellOf(this.settings, unit));
  }
}
