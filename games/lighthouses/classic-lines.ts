// Some bots parse these lines by hand, so the order of keys and every space are part of the protocol.
import type { Position } from "./geometry.ts";
import { type LighthouseView, rememberingNeutral, type View } from "./view.ts";

const list = <Item>(items: readonly Item[], make: (item: Item) => string): string => `[${items.map(make).join(", ")}]`;
const pair = (position: Position): string => `[${position[0]}, ${position[1]}]`;
const row = (cells: readonly number[]): string => `[${cells.join(", ")}]`;

const lighthouse: (seen: LighthouseView) => string = rememberingNeutral(
  ({ position, owner, energy, connections, have_key }) =>
    [
      `{"position": ${pair(position)}, "owner": ${owner}, "energy": ${energy}`,
      `"connections": ${list(connections, pair)}, "have_key": ${have_key}}`,
    ].join(", "),
);

export function makeGreeting({ player_num, player_count, position, map, lighthouses }: View): string {
  return (
    `{"player_num": ${player_num}, "player_count": ${player_count}, "position": ${pair(position)}, ` +
    `"map": ${list(map, row)}, "lighthouses": ${list(lighthouses, (each) => pair(each.position))}}\n`
  );
}

export function makeState({ position, score, energy, view, lighthouses }: View): string {
  return (
    `{"position": ${pair(position)}, "score": ${score}, "energy": ${energy}, ` +
    `"view": ${list(view, row)}, "lighthouses": ${list(lighthouses, lighthouse)}}\n`
  );
}

export function makeResult(failure: string | undefined): string {
  return failure === undefined ? '{"success": true}\n' : `{"success": false, "message": ${JSON.stringify(failure)}}\n`;
}

/** The object on a bot's line, or nothing if the line holds anything else. */
export function parseReply(line: string): Record<string, unknown> | undefined {
  try {
    const reply: unknown = JSON.parse(line);
    return typeof reply === "object" && reply !== null ? (reply as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}
