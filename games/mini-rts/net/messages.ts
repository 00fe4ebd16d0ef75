// What the server sends.
import type { Settings } from "../options.ts";
import { resourceList } from "../views.ts";
import type { World, WorldEvent } from "../world.ts";

export const ACCEPTED: string = "y\n";
export const REFUSED: string = "n\n";
export const QUEUED: string = "q\n";

export type NameOf = (seat: number) => string;

export function makeGreeting(settings: Settings): string {
  const { millis, maxPlayers, boardX, boardY, unitsToWin, startResources, resourceHp, unitHp, unitDamage } = settings;
  const numbers = [millis, maxPlayers, boardX, boardY, unitsToWin, startResources, resourceHp, unitHp, unitDamage];
  return `c${numbers.join(" ")} ${settings.allowedNameCharacters}\n`;
}

export function makeSnapshot(world: World, nameOf: NameOf): string {
  const players = Array.from(world.armies, ([seat, army]) => {
    const units = Array.from(army, ({ id, x, y, hp }) => `${id} ${x} ${y} ${hp},`);
    return `${nameOf(seat)} ${army.size},${units.join("")};`;
  });
  const resources = resourceList(world).map(({ x, y, hp }) => `${x} ${y} ${hp};`);
  return `p${players.length};${players.join("")}\nr${resources.length};${resources.join("")}\n`;
}

/** The events as the player in the seat `reader` gets them: up to its own `l`, if it is eliminated. */
export function makeEvents(events: readonly WorldEvent[], reader: number, nameOf: NameOf): string {
  let text = "";
  for (const event of events) {
    text += makeEvent(event, reader, nameOf);
    if (event.kind === "left" && event.seat === reader) break;
  }
  return text;
}

function makeEvent(event: WorldEvent, reader: number, nameOf: NameOf): string {
  switch (event.kind) {
    case "moved":
      return `m${event.id} ${event.x} ${event.y}\n`;
    case "attacked":
      return `a${event.id} ${event.target} ${event.hp}\n`;
    case "mined":
      return `d${event.id} ${event.hp}\n`;
    case "ticked":
      return "t\n";
    case "spawned":
      return `f${event.x} ${event.y} ${event.hp}\n`;
    case "born":
      return `u${nameOf(event.seat)} ${event.id} ${event.x} ${event.y}\n`;
    case "entered":
      return `j${nameOf(event.seat)}\n`;
    case "left":
      return `l${nameOf(event.seat)}\n`;
    case "won":
      return `${event.seat === reader ? "W" : "L"}${nameOf(event.seat)}\n`;
  }
}
