import { turned } from "./geometry.ts";
import { pin, pnw } from "./lines.ts";
import { BIRTH_FOOD, FOOD, MEAL_UNITS, PLAYERS_TO_WIN, TOP_LEVEL } from "./tables.ts";
import type { Dice, Player, World } from "./types.ts";
import { addItems, noItems, teamOf, tell, tileAt } from "./world.ts";

/** How many clients could join the team now. */
export function freeSlots(world: World, team: number): number {
  const { eggs, players } = teamOf(world, team);
  return world.winner === null ? Math.min(eggs.length, world.maxPlayers - players) : 0;
}

/** Whether the team has eggs that must wait for a player's death. */
export function isFull(world: World, team: number): boolean {
  const { eggs, players } = teamOf(world, team);
  return eggs.length > 0 && players >= world.maxPlayers;
}

/** Turns a random egg of the team into the player with the id `world.nextPlayer`. */
export function hatch(world: World, team: number, dice: Dice): void {
  const { eggs } = teamOf(world, team);
  const [egg] = eggs.length > 0 ? eggs.splice(dice.int(eggs.length), 1) : [];
  if (!egg) return;
  const player: Player = {
    id: world.nextPlayer++,
    team,
    x: egg.x,
    y: egg.y,
    facing: turned(1, dice.int(4)),
    level: 1,
    items: noItems(),
    unitsToMeal: MEAL_UNITS,
    queue: [],
    unitsToReply: 0,
    frozen: false,
    calledAt: null,
  };
  player.items[FOOD] = BIRTH_FOOD;
  world.players.set(player.id, player);
  teamOf(world, team).players++;
  tileAt(world, egg).eggs--;
  tileAt(world, egg).players++;
  world.unscored = true;
  world.events.push(pnw(world, player), pin(player), `ebo #${egg.id}`);
}

export function kill(world: World, player: Player): void {
  world.players.delete(player.id);
  teamOf(world, player.team).players--;
  tileAt(world, player).players--;
  player.queue = [];
  tell(world, player, "dead");
  world.events.push(`pdi #${player.id}`);
}

/** One unit of hunger. */
export function digest(world: World, player: Player): void {
  if (--player.unitsToMeal > 0) return;
  if (player.items[FOOD] === 0) {
    kill(world, player);
    return;
  }
  addItems(player.items, FOOD, -1);
  player.unitsToMeal = MEAL_UNITS;
  world.events.push(pin(player));
}

/** What a team with players of these levels scores. */
export function sumOfBest(levels: number[]): number {
  const best = levels.toSorted((a, b) => b - a).slice(0, PLAYERS_TO_WIN);
  return best.reduce((total, level) => total + level, 0);
}

export function checkVictory(world: World): void {
  if (!world.unscored || world.winner !== null) return;
  world.unscored = false;
  const levels: number[][] = world.teams.map(() => []);
  for (const { team, level } of world.players.values()) levels[team]?.push(level);
  world.teams.forEach((team, index) => {
    const sum = sumOfBest(levels[index] ?? []);
    team.score = Math.max(team.score, sum);
    if (sum < PLAYERS_TO_WIN * TOP_LEVEL || world.winner !== null) return;
    world.winner = index;
    world.events.push(`seg ${team.name}`);
  });
}
