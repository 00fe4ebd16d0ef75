// What a seat can do from its view: the controls for a person, and a random move.
import type { Context, Control, Scene, ViewContext } from "sky-arena/game";
import { draw } from "./draw.ts";
import type { Options } from "./options.ts";
import { type Action, agentOf } from "./packets.ts";
import type { View } from "./play.ts";
import { readState } from "./read-state.ts";
import { isStunned } from "./rules/actions.ts";
import { blocksMoves, cellAt, DIRECTIONS, isOnMap, STEPS, type Unit, type World } from "./rules/world.ts";
import { makeSpectacle } from "./spectacle.ts";

/** For each of the first three units. */
const KEYS: readonly Record<string, string>[] = [
  { up: "w", left: "a", down: "s", right: "d", bomb: "q", detonate: "e" },
  { up: "t", left: "f", down: "g", right: "h", bomb: "r", detonate: "y" },
  { up: "i", left: "j", down: "k", right: "l", bomb: "u", detonate: "o" },
];

/** An action that can have an effect, and the cell that stands for it. */
interface Choice {
  action: Action;
  x: number;
  y: number;
}

function choicesOf(world: World, options: Options, unit: Unit): Choice[] {
  if (unit.hp <= 0 || isStunned(unit.stunned, world.tick, options)) return [];
  const choices: Choice[] = [];
  for (const move of DIRECTIONS) {
    const [x, y] = [unit.x + STEPS[move][0], unit.y + STEPS[move][1]];
    const entity = world.entities.get(cellAt(world, x, y));
    if (!isOnMap(world, x, y) || (entity && blocksMoves(entity))) continue;
    choices.push({ action: { type: "move", move, unit_id: unit.id }, x, y });
  }
  const bombs = [...world.entities.values()].filter(({ type, agent_id }) => type === "b" && agent_id === unit.agent);
  const isOnBomb = world.entities.get(cellAt(world, unit.x, unit.y))?.type === "b";
  if (unit.bombs > 0 && !isOnBomb && bombs.length < (options.maximum_concurrent_bombs ?? Infinity)) {
    choices.push({ action: { type: "bomb", unit_id: unit.id }, x: unit.x, y: unit.y });
  }
  for (const { x, y, created, owner_unit_id } of bombs) {
    if (owner_unit_id !== unit.id || world.tick + 1 - created <= options.bomb_armed_ticks) continue;
    choices.push({ action: { type: "detonate", coordinates: [x, y], unit_id: unit.id }, x, y });
  }
  return choices;
}

const unitsOf = (world: World, seat: number): Unit[] => world.units.filter(({ agent }) => agent === agentOf(seat));

function controlsOf(world: World, options: Options, seat: number): Control[] {
  return unitsOf(world, seat).flatMap((unit, index) => {
    const unusedKeys = { ...KEYS[index] };
    return choicesOf(world, options, unit).map(({ action, x, y }): Control => {
      const name = action.type === "move" ? action.move : action.type;
      const key = unusedKeys[name];
      delete unusedKeys[name];
      return {
        label: action.type === "detonate" ? `detonate ${x},${y}` : name,
        move: action,
        group: `Unit ${unit.id}`,
        area: { x, y: world.height - 1 - y, width: 1, height: 1 },
        ...(key && { key }),
      };
    });
  });
}

export function drawSeat(view: View, seat: number, context: ViewContext<Options>): Scene {
  const world = readState(view);
  const scene = draw(makeSpectacle(world), { ...context, turn: view.tick });
  const controls = controlsOf(world, context.options, seat);
  // Without it a person whose units are all stunned, as on the first tick under v4, would have nothing to press.
  return { ...scene, controls: [...controls, { label: "wait", move: [], key: "." }] };
}

export function randomMove(view: View, seat: number, { options, random }: Context<Options>): Action[] {
  const world = readState(view);
  return unitsOf(world, seat).flatMap((unit) => {
    // Units that bomb whenever they can are dead before anything else happens.
    const isDaring = random.next() < 0.1;
    const choices = choicesOf(world, options, unit).filter(({ action }) => isDaring || action.type === "move");
    return choices.length > 0 ? [random.pick(choices).action] : [];
  });
}
