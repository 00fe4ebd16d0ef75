import type { Options } from "../options.ts";
import type { PickupType } from "../packets.ts";
import type { FreeCells } from "./pool.ts";
import type { Unit } from "./world.ts";

/** Every random decision that a tick makes. */
export interface Randomness {
  /** Called for every cell that is filled or cleared. */
  readonly free: FreeCells;
  /** This tick's random pickup. */
  spawn(hasUnit: (cell: number) => boolean): { cell: number; type: PickupType } | undefined;
  /** What the wood or ore that was in this cell leaves behind. */
  drop(cell: number): PickupType | undefined;
  /** Picks which of these units is frozen. The list is never empty. */
  freeze(enemies: readonly Unit[]): Unit;
}

/**
 * Draws random numbers exactly when the original does: one more or one fewer would change the rest of a seeded game.
 */
export function createRandomness(options: Options, free: FreeCells, draw: () => number): Randomness {
  function drawType(): PickupType {
    const drawn = draw();
    if (drawn < options.ammo_spawn_weighting) return "a";
    const isBlast = drawn < options.ammo_spawn_weighting + options.blast_powerup_spawn_weighting;
    return isBlast || options.freeze_powerup_spawn_weighting === 0 ? "bp" : "fp";
  }
  return {
    free,
    spawn(hasUnit: (cell: number) => boolean): ReturnType<Randomness["spawn"]> {
      if (draw() >= options.entity_spawn_probability_per_tick) return undefined;
      const cell = free.find((candidate) => !hasUnit(candidate));
      if (cell !== undefined) return { cell, type: drawType() };
      if (options.rules === "2021") drawType();
      return undefined;
    },
    drop(): PickupType | undefined {
      const probability = options.object_destruction_item_drop_probability;
      return probability !== null && draw() < probability ? drawType() : undefined;
    },
    freeze: (enemies) => enemies[Math.floor(draw() * enemies.length)] as Unit,
  };
}
