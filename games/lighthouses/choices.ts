import type { Random } from "sky-arena/game";
import { obstacle } from "./actions.ts";
import { type Position, STEPS } from "./geometry.ts";
import { isLand } from "./island.ts";
import type { View } from "./view.ts";
import type { Action } from "./world.ts";

/** What a seat can do, as far as its own view tells. */
export interface Choices {
  steps: Position[];
  canAttack: boolean;
  destinations: Position[];
}

export function choicesOf({ player_num: seat, position: [x, y], energy, lighthouses, map }: View): Choices {
  const here = lighthouses.find(({ position }) => position[0] === x && position[1] === y);
  const linkable = lighthouses.filter(
    (far) =>
      here?.owner === seat &&
      far !== here &&
      far.owner === seat &&
      far.have_key &&
      !far.connections.some((end) => end[0] === x && end[1] === y) &&
      !obstacle(here, far, lighthouses, (each) => each.connections),
  );
  return {
    steps: STEPS.filter(([dx, dy]) => isLand(map, x + dx, y + dy)),
    canAttack: here !== undefined && energy > 0,
    destinations: linkable.map((far) => far.position),
  };
}

export function randomAction(view: View, random: Random): Action {
  const { steps, canAttack, destinations } = choicesOf(view);
  if (destinations.length > 0) return { command: "connect", destination: random.pick(destinations) };
  if (canAttack && random.next() < 0.6) return { command: "attack", energy: 1 + random.int(view.energy) };
  if (steps.length === 0) return { command: "pass" };
  const [x, y] = random.pick(steps);
  return { command: "move", x, y };
}
