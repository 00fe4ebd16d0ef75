import { InvalidOptions, type Random } from "sky-arena/game";
import { type Position, STEPS } from "./geometry.ts";
import { type Island, isLand } from "./island.ts";

export interface IslandSize {
  width: number;
  height: number;
  lighthouses: number;
}

/** How much of the area within the border is land. */
const LAND_SHARE: number = 0.7;

/** A height map that falls towards the border, with 180° rotational symmetry. */
function makeRelief(width: number, height: number, random: Random): (x: number, y: number) => number {
  const scale = Math.sqrt(width * height);
  const bumps = Array.from({ length: 22 }, (_, index) => ({
    x: random.next() * width,
    y: random.next() * height,
    radius: scale * (0.08 + 0.14 * random.next()),
    lift: (index % 2 === 0 ? 1 : -1.3) * (0.5 + random.next()),
  }));
  // Plain arithmetic only: a replay must give the same island on every machine.
  const square = (value: number): number => value * value;
  function oneSide(x: number, y: number): number {
    let level = -0.9 * square(square((2 * x + 1) / width - 1) + square((2 * y + 1) / height - 1));
    for (const bump of bumps) {
      level += bump.lift * square(Math.max(0, 1 - (square(x - bump.x) + square(y - bump.y)) / square(bump.radius)));
    }
    return level;
  }
  return (x, y) => oneSide(x, y) + oneSide(width - 1 - x, height - 1 - y);
}

/** Grows land from the middle, always onto the highest cell of its shore, so that it is in one piece. */
function raiseLand(width: number, height: number, random: Random): number[][] {
  const relief = makeRelief(width, height, random);
  const land = Array.from({ length: height }, () => new Array<number>(width).fill(0));
  const shore: { x: number; y: number; level: number }[] = [];
  const seen = new Set<number>();
  function reach(x: number, y: number): void {
    if (x < 1 || y < 1 || x > width - 2 || y > height - 2 || seen.has(y * width + x)) return;
    seen.add(y * width + x).add((height - 1 - y) * width + width - 1 - x);
    const level = relief(x, y);
    shore.splice(shore.findLastIndex((cell) => cell.level <= level) + 1, 0, { x, y, level });
  }
  function raise(x: number, y: number): void {
    (land[y] as number[])[x] = 1;
    (land[height - 1 - y] as number[])[width - 1 - x] = 1;
    for (const [dx, dy] of STEPS) if (dx === 0 || dy === 0) reach(x + dx, y + dy);
  }
  // A block, since an even side has no middle cell to join the two halves.
  for (const x of [(width - 1) >> 1, width >> 1]) raise(x, height >> 1);
  for (let area = 0; area < LAND_SHARE * (width - 2) * (height - 2); area += 2) {
    const highest = shore.pop();
    if (highest) raise(highest.x, highest.y);
  }
  return land;
}

/** A connected island with 180° rotational symmetry, so that seats 0 and 1, 2 and 3, and so on have equal starts. */
export function generateIsland(size: IslandSize, players: number, random: Random): Island {
  const { width, height } = size;
  const land = raiseLand(width, height, random);
  const opposite = ([x, y]: Position): Position => [width - 1 - x, height - 1 - y];
  const half: Position[] = [];
  for (let cell = 0; 2 * cell < width * height - 1; cell++) {
    const [x, y] = [cell % width, Math.floor(cell / width)];
    if (isLand(land, x, y)) half.push([x, y]);
  }
  if (Math.ceil(size.lighthouses / 2) + Math.ceil(players / 2) > half.length) {
    throw new InvalidOptions(
      `an island of ${width} by ${height} has no room for ${size.lighthouses} lighthouses and ${players} starting positions.`,
    );
  }

  const free = random.shuffle(half);
  const taken: Position[] = [];
  /** Each pair goes to the most isolated of a few free cells, which spreads them without putting them on a grid. */
  function place(count: number): Position[] {
    const first = taken.length;
    while (taken.length < first + count) {
      const room = free
        .splice(-6)
        .map((cell) => ({ cell, gap: Math.min(...[opposite(cell), ...taken].map((other) => gap(cell, other))) }))
        .sort((a, b) => b.gap - a.gap);
      const [best, ...rest] = room.map(({ cell }) => cell) as [Position, ...Position[]];
      free.unshift(...rest);
      taken.push(...random.shuffle([best, opposite(best)]));
    }
    return taken.slice(first, first + count);
  }
  const middle: Position = [(width - 1) / 2, (height - 1) / 2];
  const hasMiddle = size.lighthouses % 2 === 1 && isLand(land, ...middle);
  if (hasMiddle) taken.push(middle);
  const lighthouses = hasMiddle ? [middle, ...place(size.lighthouses - 1)] : place(size.lighthouses);
  lighthouses.sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  return { width, height, land, lighthouses, starts: place(players) };
}

function gap(a: Position, b: Position): number {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]);
}
