import { crosses, liesOn, type Position } from "./geometry.ts";
import { isLand } from "./island.ts";
import { type Action, drain, type Lighthouse, lighthouseAt, link, playerOf, type World } from "./world.ts";

/**
 * A command as a bot sent it. Only the rules validate it, since the order of their checks decides which error the bot
 * gets.
 */
export interface Command {
  command: unknown;
  [key: string]: unknown;
}

/** An action that will succeed, or the protocol's own message for why it fails. */
export type Ruling = Action | string;

const isDelta = (value: unknown): value is number => value === -1 || value === 0 || value === 1;
const isNested = (value: unknown): boolean => typeof value === "object" && value !== null;

function ruleOnMove(world: World, seat: number, { x, y }: Command): Ruling {
  if (x === undefined || y === undefined) return "Move command requires x, y";
  if (!isDelta(x) || !isDelta(y)) return "Delta must be 1 cell away";
  const { position } = playerOf(world, seat);
  if (!isLand(world.island.land, position[0] + x, position[1] + y)) return "Target pos is not in island";
  return { command: "move", x, y };
}

function ruleOnAttack(world: World, seat: number, { energy }: Command): Ruling {
  if (typeof energy !== "number" || !Number.isInteger(energy)) return "Attack command requires integer energy";
  const player = playerOf(world, seat);
  if (!lighthouseAt(world, player.position)) return "Player must be located at target lighthouse";
  if (energy < 0) return "Strength must be positive";
  return { command: "attack", energy: Math.min(energy, player.energy) };
}

/** What is in the way of a link between two of `lighthouses`, if anything. */
export function obstacle<Each extends { position: Position }>(
  from: Each,
  to: Each,
  lighthouses: readonly Each[],
  farEnds: (lighthouse: Each) => readonly Position[],
): string | undefined {
  const [a, b] = [from.position, to.position];
  if (lighthouses.some((other) => other !== from && other !== to && liesOn(a, b, other.position))) {
    return "Connection cannot intersect a lighthouse";
  }
  const crossed = lighthouses.some((other) => farEnds(other).some((end) => crosses(a, b, other.position, end)));
  return crossed ? "Connection cannot intersect another connection" : undefined;
}

export function farEndsOf(lighthouse: Lighthouse): Position[] {
  return lighthouse.links.map((far) => far.position);
}

function ruleOnConnect(world: World, seat: number, { destination }: Command): Ruling {
  if (destination === undefined) return "Connect command requires destination";
  const isList = Array.isArray(destination);
  if (isList ? destination.some(isNested) : !isNested(destination) && typeof destination !== "string") {
    return "Destination must be a coordinate pair";
  }
  const player = playerOf(world, seat);
  const from = lighthouseAt(world, player.position);
  if (!from) return "Player must be located at the origin lighthouse";
  const isPair = isList && destination.length === 2 && destination.every(Number.isInteger);
  const to = isPair ? lighthouseAt(world, [destination[0], destination[1]]) : undefined;
  if (!to) return "Destination must be an existing lighthouse";
  if (from.owner !== seat || to.owner !== seat) return "Both lighthouses must be player-owned";
  if (!player.keys.has(to)) return "Player does not have the destination key";
  if (from === to) return "Cannot connect lighthouse to itself";
  if (from.links.includes(to)) return "Connection already exists";
  return obstacle(from, to, world.lighthouses, farEndsOf) ?? { command: "connect", destination: to.position };
}

/** Validates a command without changing anything. */
export function ruleOn(world: World, seat: number, sent: Command): Ruling {
  switch (sent.command) {
    case "pass":
      return { command: "pass" };
    case "move":
      return ruleOnMove(world, seat, sent);
    case "attack":
      return ruleOnAttack(world, seat, sent);
    case "connect":
      return ruleOnConnect(world, seat, sent);
    default:
      return typeof sent.command === "string" ? `Invalid command '${sent.command.slice(0, 60)}'` : "Invalid command";
  }
}

function attack(world: World, seat: number, target: Lighthouse, strength: number): void {
  playerOf(world, seat).energy -= strength;
  const damage = target.owner === seat ? 0 : Math.min(strength, target.energy);
  if (damage > 0) drain(world, target, damage);
  if (strength === damage) return;
  target.owner = seat;
  target.energy += strength - damage;
}

/** Carries out what `ruleOn` gave. */
export function act(world: World, seat: number, action: Action): void {
  const player = playerOf(world, seat);
  if (action.command === "move") {
    player.position = [player.position[0] + action.x, player.position[1] + action.y];
  } else if (action.command === "attack") {
    attack(world, seat, lighthouseAt(world, player.position) as Lighthouse, action.energy);
  } else if (action.command === "connect") {
    const far = lighthouseAt(world, action.destination) as Lighthouse;
    player.keys.delete(far);
    link(world, lighthouseAt(world, player.position) as Lighthouse, far);
  }
}
