import { finishCommand, runQueue } from "./commands.ts";
import { checkVictory, digest } from "./life.ts";
import { endRitual } from "./ritual.ts";
import { REFILL_UNITS } from "./tables.ts";
import type { Dice, Player, Ritual, World } from "./types.ts";
import { refill } from "./world.ts";

/** One time unit: rituals end, commands end in order of player id, hunger, refill, victory. */
export function passUnit(world: World, dice: Dice): void {
  world.time++;
  const thawed = new Set<Player>();
  while (world.rituals[0]?.endsAt === world.time) {
    for (const player of endRitual(world, world.rituals.shift() as Ritual)) thawed.add(player);
  }
  for (const player of world.players.values()) {
    if (player.unitsToReply > 0) {
      if (--player.unitsToReply > 0) continue;
      finishCommand(world, player);
    } else if (thawed.size === 0 || !thawed.has(player)) continue;
    runQueue(world, player);
  }
  if (!world.noFood) for (const player of world.players.values()) digest(world, player);
  if (!world.noRefill && world.time % REFILL_UNITS === 0) refill(world, dice);
  checkVictory(world);
}
