// What a team knows: for each player, the cone of its last `Look`, pointing up, and what it holds.
import type { Control, Scene, Shape } from "sky-arena/game";
import { drawCrowd, drawStones, type Figure, glyphOf, grassOpacity } from "./draw-things.ts";
import type { Position } from "./rules/geometry.ts";
import { QUEUE_LENGTH, RESOURCES } from "./rules/tables.ts";
import type { PlayerView, View } from "./seat.ts";

const KEYS: Record<string, string> = { Forward: "ArrowUp", Left: "ArrowLeft", Right: "ArrowRight", Look: "l" };
const ALWAYS: readonly string[] = [...Object.keys(KEYS), "Inventory", "Incantation", "Fork", "Eject", "Broadcast here"];

const isAlive = ({ lines }: PlayerView): boolean => !lines.includes("dead");

function tilesSeen({ look }: PlayerView): string[][] {
  return look?.split(",").map((tile) => tile.match(/[a-z]+/g) ?? []) ?? [];
}

function held({ inventory }: PlayerView): string[] {
  return inventory?.match(/[a-z]+ [1-9]\d*/g) ?? [];
}

const UNKNOWN = { color: "gray", opacity: 0.15, glyph: "? " } as const;

function meadow(food: number): Pick<Shape, "color" | "opacity" | "glyph" | "title"> {
  const glyph = food > 0 ? glyphOf("food", food) : ". ";
  return { color: "green", opacity: grassOpacity(food) + 0.05, glyph, title: `${food} food` };
}

function drawCone(player: PlayerView, seat: number, origin: Position): Shape[] {
  const seen = tilesSeen(player);
  const own: Figure = { color: seat, facing: 1, label: String(player.level), title: `Player ${player.player}` };
  return Array.from({ length: (player.level + 1) ** 2 }).flatMap((_, index): Shape[] => {
    const ahead = Math.floor(Math.sqrt(index));
    const at = { x: origin.x + index - ahead * ahead - ahead, y: origin.y - ahead };
    const words = seen[index];
    const amount = (thing: string): number => words?.filter((word) => word === thing).length ?? 0;
    const others = amount("player") - (index === 0 ? 1 : 0);
    const title = "Players of any team";
    const company: Shape[] = [{ kind: "circle", ...at, size: 0.45, color: "gray", label: String(others), title }];
    return [
      { kind: "square", ...at, size: 0.96, ...(words ? meadow(amount("food")) : UNKNOWN) },
      ...drawStones(at, RESOURCES.map(amount), true),
      ...(index === 0 ? drawCrowd(at, [own]) : others > 0 ? company : []),
    ];
  });
}

function controlsOf(player: PlayerView, withKeys: boolean): Control[] {
  const underfoot = tilesSeen(player)[0] ?? [];
  const takes = RESOURCES.filter((name) => underfoot.includes(name)).map((name) => `Take ${name}`);
  const sets = held(player).map((entry) => `Set ${entry.split(" ")[0]}`);
  return [...ALWAYS, ...takes, ...sets].map((command) => ({
    label: command,
    move: { player: player.player, command },
    group: `Player ${player.player}`,
    ...(withKeys && KEYS[command] !== undefined && { key: KEYS[command] }),
  }));
}

function noteOf(player: PlayerView): string {
  const parts = [`level ${player.level}`, ...held(player)];
  const news = player.lines.findLast((line) => !line.startsWith("["));
  return `Player ${player.player}: ${parts.join(", ")}${news === undefined ? "" : ` (${news.slice(0, 40)})`}`;
}

export function drawSeat(view: View, seat: number): Scene {
  const living = view.players.filter(isAlive);
  const reach = Math.max(1, ...living.map(({ level }) => level));
  const panel = { width: 2 * reach + 2, height: reach + 2 };
  const columns = Math.max(1, Math.ceil(Math.sqrt(living.length)));
  const shapes = living.flatMap((player, index): Shape[] => {
    const origin = {
      x: (index % columns) * panel.width + reach,
      y: Math.floor(index / columns) * panel.height + reach,
    };
    const caption: Shape = {
      kind: "text",
      x: origin.x,
      y: origin.y + 0.8,
      size: 0.5,
      text: `#${player.player}`,
      color: "ink",
    };
    return [...drawCone(player, seat, origin), caption];
  });
  const free = living.filter(({ queued }) => queued < QUEUE_LENGTH);
  return {
    width: columns * panel.width - 1,
    height: Math.max(1, Math.ceil(living.length / columns)) * panel.height,
    shapes,
    notes: [
      { text: `${view.team}, time ${view.time}`, color: seat },
      ...view.players.map((player) => ({ text: noteOf(player) })),
    ],
    controls: free.flatMap((player, index) => controlsOf(player, index === 0)),
  };
}
