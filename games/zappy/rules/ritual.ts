import type { Position } from "./geometry.ts";
import { bct, plv } from "./lines.ts";
import { RECIPES, RITUAL_UNITS } from "./tables.ts";
import type { Player, Ritual, World } from "./types.ts";
import { addToTile, playersAt, sameTile, tell, tileAt } from "./world.ts";

function hasStones(world: World, place: Position, level: number): boolean {
  const { items } = tileAt(world, place);
  return RECIPES[level]?.items.every((count, resource) => (items[resource] ?? 0) >= count) ?? false;
}

const enoughPlayers = (players: Player[], level: number): boolean =>
  players.length >= (RECIPES[level]?.players ?? Infinity);

/** Who would take part in a ritual begun now, or nothing if there are too few players or stones. */
export function ritualParty(world: World, place: Position, level: number): Player[] | undefined {
  if (!hasStones(world, place, level)) return undefined;
  const party = playersAt(world, place).filter((player) => player.level === level && !player.frozen);
  return enoughPlayers(party, level) ? party : undefined;
}

/** Returns whether it began. */
export function beginRitual(world: World, { x, y }: Position, level: number, initiator?: Player): boolean {
  const party = ritualParty(world, { x, y }, level);
  if (!party) return false;
  const participants = initiator ? [initiator, ...party.filter((player) => player !== initiator)] : party;
  for (const player of participants) {
    player.frozen = true;
    player.unitsToReply = 0;
    tell(world, player, "Elevation underway");
  }
  world.rituals.push({ x, y, level, endsAt: world.time + RITUAL_UNITS, initiator, participants });
  world.events.push(`pic ${x} ${y} ${level} ${participants.map(({ id }) => `#${id}`).join(" ")}`);
  return true;
}

/** Returns the players that it unfreezes. */
export function endRitual(world: World, ritual: Ritual): Player[] {
  const { x, y, level } = ritual;
  const living = ritual.participants.filter(({ id }) => world.players.has(id));
  const present = living.filter((player) => sameTile(player, ritual) && player.level === level);
  const succeeded = enoughPlayers(present, level) && hasStones(world, ritual, level);
  const risen = new Set(succeeded ? present : []);
  ritual.initiator?.queue.shift();
  for (const player of living) {
    player.frozen = false;
    if (risen.has(player)) {
      player.level++;
      tell(world, player, `Current level: ${player.level}`);
      world.events.push(plv(player));
    } else tell(world, player, "ko");
  }
  world.events.push(`pie ${x} ${y} ${succeeded ? 1 : 0}`);
  if (succeeded) {
    const tile = tileAt(world, ritual);
    for (const [resource, count] of RECIPES[level]?.items.entries() ?? []) addToTile(world, tile, resource, -count);
    world.events.push(bct(tile));
    world.unscored = true;
  }
  return living;
}
