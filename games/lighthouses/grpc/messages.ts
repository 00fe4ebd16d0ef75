// The gRPC engine counts X down from the map's first line and Y along it, numbers players from 1, and has 1 for water.
import type { Command } from "../actions.ts";
import type { Position } from "../geometry.ts";
import { isLand } from "../island.ts";
import { type LighthouseView, rememberingNeutral, SIGHT, type View } from "../view.ts";
import {
  type NewAction,
  type NewPlayerInitialState,
  type NewTurn,
  SERVICE,
  type WireLighthouse,
  type WirePosition,
} from "./service.ts";

const [PASS, MOVE, ATTACK, CONNECT]: readonly number[] = [0, 1, 2, 3];
const MAX_INT32: number = 2 ** 31 - 1;

export const wireId = (seat: number | null): number => (seat === null ? -1 : seat + 1);

export function wirePosition(position: Position, height: number): WirePosition {
  return { X: height - 1 - position[1], Y: position[0] };
}

/** Top line first, and left to right within it. */
export function byWireOrder(a: Position, b: Position): number {
  return b[1] - a[1] || a[0] - b[0];
}

/** By map. Its lighthouses never move, so they are sorted once. */
const wireOrders: WeakMap<View["map"], number[]> = new WeakMap();

function inWireOrder({ map, lighthouses }: View): LighthouseView[] {
  const at = (index: number): LighthouseView => lighthouses[index] as LighthouseView;
  const order =
    wireOrders.get(map) ?? [...lighthouses.keys()].sort((a, b) => byWireOrder(at(a).position, at(b).position));
  wireOrders.set(map, order);
  return order.map(at);
}

export function makeInitialState(view: View): NewPlayerInitialState {
  const height = view.map.length;
  return {
    PlayerID: wireId(view.player_num),
    PlayerCount: view.player_count,
    Position: wirePosition(view.position, height),
    Map: view.map.map((row) => ({ Row: row.map((cell) => 1 - cell) })).reverse(),
    Lighthouses: inWireOrder(view).map(({ position }) => ({
      Position: wirePosition(position, height),
      Owner: wireId(null),
    })),
  };
}

/** Zero values are left out, as the original leaves them out on the wire. */
function wirePlayer({ position, score, energy, view, map }: View): Omit<NewTurn, "Lighthouses"> {
  const [left, bottom] = [position[0] - SIGHT, position[1] - SIGHT];
  return {
    Position: wirePosition(position, map.length),
    Score: Math.min(score, MAX_INT32) || undefined,
    Energy: energy || undefined,
    View: view
      .map((row, dy) => ({ Row: row.map((cell, dx) => (isLand(map, left + dx, bottom + dy) ? cell : -1)) }))
      .reverse(),
  };
}

function wireLighthouse(
  { position, owner, energy, connections, have_key }: LighthouseView,
  height: number,
): WireLighthouse {
  return {
    Position: wirePosition(position, height),
    Owner: wireId(owner),
    Energy: energy || undefined,
    Connections: connections.toSorted(byWireOrder).map((far) => wirePosition(far, height)),
    HaveKey: have_key || undefined,
  };
}

/**
 * Returns the bytes of each `NewTurn` of one game. Concatenated protobuf messages parse as one, so encoded parts are
 * reused.
 */
export function createTurnEncoder(): (view: View) => Buffer {
  const serialize = SERVICE.Turn.requestSerialize;
  let height = 0;
  const encodeLighthouse = rememberingNeutral((each) => serialize({ Lighthouses: [wireLighthouse(each, height)] }));
  return (view) => {
    height = view.map.length;
    return Buffer.concat([serialize(wirePlayer(view)), ...inWireOrder(view).map(encodeLighthouse)]);
  };
}

/** The classic command for the action of a player at `from`, or why there is none. */
export function parseAction(
  { Action, Destination, Energy }: NewAction,
  from: Position,
  height: number,
): Command | string {
  if (Action === PASS) return { command: "pass" };
  if (Action === ATTACK) return { command: "attack", energy: Energy };
  if (Action !== MOVE && Action !== CONNECT) return `There is no Action ${Action}`;
  if (!Destination) return `${Action === MOVE ? "MOVE" : "CONNECT"} needs a Destination`;
  const [x, y] = [Destination.Y, height - 1 - Destination.X];
  return Action === MOVE
    ? { command: "move", x: x - from[0], y: y - from[1] }
    : { command: "connect", destination: [x, y] };
}
