import type { Control, Point, Scene, Shape, ViewContext } from "sky-arena/game";
import { choicesOf } from "./choices.ts";
import { drawGround, UNSEEN } from "./draw-ground.ts";
import { type Position, STEPS } from "./geometry.ts";
import type { Options } from "./options.ts";
import { type Spectacle, shadeOf, WATER } from "./spectacle.ts";
import { SIGHT, type View } from "./view.ts";
import { DECAY } from "./world.ts";

/** In the order of `STEPS`. */
const STEP_NAMES: readonly string[] = ["↖", "↑", "↗", "←", "→", "↙", "↓", "↘"];
const STEP_KEYS: readonly string[] = ["q", "ArrowUp", "e", "ArrowLeft", "ArrowRight", "z", "ArrowDown", "c"];

/** A scene counts rows from the top. */
function pointOf([x, y]: Position, height: number): Point {
  return [x, height - 1 - y];
}

function drawLink(points: Point[], owner: number): Shape[] {
  return [
    { kind: "line", points, color: owner, size: 0.45, opacity: 0.25, glyph: "" },
    { kind: "line", points, color: owner, size: 0.14 },
  ];
}

/** The halo grows with the energy, so that a lighthouse about to go out is recognisable from across a room. */
function drawLighthouse([x, y]: Point, owner: number | null, energy: number): Shape[] {
  if (owner === null) {
    return [
      { kind: "diamond", x, y, size: 0.9, color: "black", glyph: "" },
      { kind: "diamond", x, y, size: 0.62, color: "white", glyph: "◇", title: "Unowned lighthouse" },
    ];
  }
  const halo = 1.2 + Math.round(18 * Math.sqrt(Math.min(1, energy / 1500))) / 10;
  const title = `Lighthouse with ${energy} energy: ${Math.ceil(energy / DECAY)} rounds of light`;
  return [
    { kind: "circle", x, y, size: halo, color: owner, opacity: 0.3, glyph: "" },
    { kind: "diamond", x, y, size: 1.25, color: "white", glyph: "" },
    { kind: "diamond", x, y, size: 1, color: owner, glyph: owner < 10 ? `◆${owner}` : "◆", title },
    { kind: "circle", x, y, size: 0.26, color: "white", glyph: "" },
  ];
}

function drawPlayer([x, y]: Point, seat: number, energy: number, size: number): Shape[] {
  const label = String(seat);
  return [
    { kind: "circle", x, y, size: size * 1.2, color: "white", glyph: "" },
    {
      kind: "circle",
      x,
      y,
      size,
      color: seat,
      label,
      glyph: seat < 10 ? `@${seat}` : "@",
      title: `Player with ${energy} energy`,
    },
  ];
}

function drawPlayers({ players, last }: Spectacle, height: number): Shape[] {
  return players.flatMap((player, seat) => {
    const { position, energy } = player;
    const [x, y] = pointOf(position, height);
    const crowd = players.filter((other) => other.position[0] === position[0] && other.position[1] === position[1]);
    // Players on one cell stand side by side within it.
    const shift = crowd.length === 1 ? 0 : (crowd.indexOf(player) / (crowd.length - 1) - 0.5) * 0.6;
    const shapes = drawPlayer([x + shift, y], seat, energy, crowd.length === 1 ? 1.1 : 0.8);
    if (last?.seat === seat && last.action?.command === "attack") {
      shapes.unshift({ kind: "circle", x, y, size: 1.9, hollow: true, color: seat, glyph: "" });
    }
    return shapes;
  });
}

export function draw(spectacle: Spectacle, { options }: ViewContext<Options>): Scene {
  const rows = spectacle.ground.split("\n");
  const lights = spectacle.lighthouses.map(([x, y, owner, energy]) => ({
    point: pointOf([x, y], rows.length),
    owner,
    energy,
  }));
  const pointsOf = (ends: number[]): Point[] => ends.map((end) => lights[end]?.point as Point);
  const ownerOf = (index: number): number => lights[index]?.owner as number;
  const triangles = spectacle.triangles.map(
    ([a, b, c, cells]): Shape => ({
      kind: "polygon",
      points: pointsOf([a, b, c]),
      color: ownerOf(a),
      opacity: 0.4,
      title: `Triangle: ${cells} per round`,
    }),
  );
  const ground = drawGround(rows);
  return {
    ...ground,
    shapes: [
      ...ground.shapes,
      ...triangles,
      ...spectacle.links.flatMap((ends) => drawLink(pointsOf(ends), ownerOf(ends[0]))),
      ...lights.flatMap(({ point, owner, energy }) => drawLighthouse(point, owner, energy)),
      ...drawPlayers(spectacle, rows.length),
    ],
    notes: [
      { text: `Round ${spectacle.round} of ${options.rounds}` },
      ...spectacle.players.map(({ energy, keys, income }, seat) => ({
        text: `${seat}: +${income} per round, energy ${energy}, keys ${keys.length}`,
        color: seat,
      })),
    ],
  };
}

function controlsOf(view: View): Control[] {
  const { steps, canAttack, destinations } = choicesOf(view);
  function area(position: Position): NonNullable<Control["area"]> {
    const [x, y] = pointOf(position, view.map.length);
    return { x, y, width: 1, height: 1 };
  }
  const attack = (energy: number): unknown => ({ command: "attack", energy });
  return [
    ...steps.map((step) => ({
      label: STEP_NAMES[STEPS.indexOf(step)] as string,
      key: STEP_KEYS[STEPS.indexOf(step)] as string,
      move: { command: "move", x: step[0], y: step[1] },
      area: area([view.position[0] + step[0], view.position[1] + step[1]]),
    })),
    ...(canAttack
      ? [
          { label: "Attack with all energy", key: "a", move: attack(view.energy), area: area(view.position) },
          { label: "Attack with half energy", key: "s", move: attack(Math.ceil(view.energy / 2)) },
        ]
      : []),
    ...destinations.map((destination) => ({
      label: `Link to ${destination.join(", ")}`,
      move: { command: "connect", destination },
      area: area(destination),
    })),
    { label: "Pass", key: " ", move: { command: "pass" } },
  ];
}

export function drawSeat(view: View, seat: number): Scene {
  const height = view.map.length;
  function tile(isLand: number, x: number, y: number): string {
    const energy = view.view[y - view.position[1] + SIGHT]?.[x - view.position[0] + SIGHT] ?? -1;
    if (!isLand) return WATER;
    return energy === -1 ? UNSEEN : String(shadeOf(energy));
  }
  const rows = view.map.map((row, y) => row.map((isLand, x) => tile(isLand, x, y)).join("")).reverse();
  const links = view.lighthouses.flatMap(({ position, owner, connections }) =>
    connections
      .filter((far) => (far[1] - position[1] || far[0] - position[0]) > 0)
      .flatMap((far) => drawLink([pointOf(position, height), pointOf(far, height)], owner as number)),
  );
  const lights = view.lighthouses.flatMap(({ position, owner, energy, have_key }): Shape[] => {
    const [x, y] = pointOf(position, height);
    const key: Shape = { kind: "circle", x, y, size: 1.7, hollow: true, color: "ink", glyph: "", title: "Key" };
    return [...(have_key ? [key] : []), ...drawLighthouse([x, y], owner, energy)];
  });
  const ground = drawGround(rows);
  return {
    ...ground,
    shapes: [
      ...ground.shapes,
      ...links,
      ...lights,
      ...drawPlayer(pointOf(view.position, height), seat, view.energy, 1.1),
    ],
    notes: [{ text: `Energy ${view.energy}`, color: seat }, { text: "A ring marks a lighthouse whose key you hold." }],
    controls: controlsOf(view),
  };
}
