import { fieldOfView, offset, pushDirection, turned } from "./geometry.ts";
import { freeSlots } from "./life.ts";
import { bct, itemList, pin, ppo, tileWords } from "./lines.ts";
import { parseCommand } from "./parse.ts";
import { beginRitual } from "./ritual.ts";
import { MAX_EGGS, QUEUE_LENGTH } from "./tables.ts";
import type { Command, Player, World } from "./types.ts";
import {
  addItems,
  addToTile,
  breakEggs,
  layEgg,
  movePlayer,
  playersAt,
  sameTile,
  spreadSound,
  teamOf,
  tell,
  tileAt,
} from "./world.ts";

const HELP: string =
  "Commands: Forward, Right, Left, Look, Inventory, Broadcast TEXT, Connect_nbr, Fork, Eject, Take NAME, Set NAME, Incantation, Help";

export const hasQueueRoom = (player: Player): boolean => player.queue.length < QUEUE_LENGTH;

export function enqueue(world: World, player: Player, line: string): void {
  if (!hasQueueRoom(player)) return;
  player.queue.push(parseCommand(line));
  runQueue(world, player);
}

/** Answers the commands that take no time, and starts the first that does. */
export function runQueue(world: World, player: Player): void {
  while (!player.frozen && player.unitsToReply === 0) {
    const [command] = player.queue;
    if (!command) return;
    if (command.units > 0) {
      player.unitsToReply = command.units;
      if (command.name === "Fork") world.events.push(`pfk #${player.id}`);
    } else if (command.name !== "Incantation" || !beginRitual(world, player, player.level, player)) {
      finishCommand(world, player);
    }
  }
}

export function finishCommand(world: World, player: Player): void {
  const command = player.queue.shift();
  if (command) tell(world, player, perform(world, player, command));
}

/** Returns the reply. */
function perform(world: World, player: Player, command: Command): string {
  switch (command.name) {
    case "Forward":
      movePlayer(world, player, offset(world, player, 1, 0));
      return "ok";
    case "Right":
    case "Left":
      player.facing = turned(player.facing, command.name === "Right" ? 1 : -1);
      world.events.push(ppo(player));
      return "ok";
    case "Look": {
      const cone = fieldOfView(world, player, player.level);
      return `[${cone.map((place) => tileWords(tileAt(world, place), world.displayEggs)).join(",")} ]`;
    }
    case "Inventory":
      return `[ ${itemList(player.items)} ]`;
    case "Broadcast":
      spreadSound(world, player, command.text, player);
      player.calledAt = world.time;
      world.events.push(`pbc #${player.id} ${command.text}`);
      return "ok";
    case "Connect_nbr":
      return String(freeSlots(world, player.team));
    case "Help":
      return HELP;
    case "Fork":
      if (teamOf(world, player.team).eggs.length >= MAX_EGGS) return "ko";
      layEgg(world, player.team, player, player.id);
      return "ok";
    case "Eject":
      return eject(world, player);
    case "Take":
    case "Set":
      return carry(world, player, command.resource, command.name === "Take");
    case "Incantation":
    case "unknown":
      return "ko";
  }
}

function carry(world: World, player: Player, resource: number, taking: boolean): string {
  const tile = tileAt(world, player);
  if (!(taking ? tile : player).items[resource]) return "ko";
  addItems(player.items, resource, taking ? 1 : -1);
  addToTile(world, tile, resource, taking ? -1 : 1);
  world.events.push(`${taking ? "pgt" : "pdr"} #${player.id} ${resource}`, pin(player), bct(tile));
  return "ok";
}

function eject(world: World, pusher: Player): string {
  const tile = tileAt(world, pusher);
  if (tile.players === 1 && tile.eggs === 0) return "ko";
  const landing = offset(world, pusher, 1, 0);
  for (const victim of playersAt(world, tile)) {
    if (victim === pusher) continue;
    movePlayer(world, victim, landing);
    tell(world, victim, `eject: ${pushDirection(victim.facing, pusher.facing)}`);
  }
  if (tile.eggs > 0) {
    const eggs = world.teams.flatMap((team) => team.eggs.filter((egg) => sameTile(egg, tile)));
    eggs.sort((a, b) => a.id - b.id);
    breakEggs(world, eggs);
  }
  world.events.push(`pex #${pusher.id}`);
  return "ok";
}
