// Most of a scene is the same as the one before, so scenes travel as changes. The browser app imports this file too.
import type { Scene, Shape } from "../../game/scene.ts";
import type { PackedPicture, Picture, SceneChange } from "../api.ts";

/** How many shapes in one place are tried. It keeps the work linear for a scene that has all of them there. */
const MAX_CANDIDATES: number = 16;

function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  const [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  for (const key in left) if (!isSame(left[key], right[key])) return false;
  for (const key in right) if (!(key in left)) return false;
  return true;
}

function placeOf(shape: Shape): number {
  const point = "x" in shape ? [shape.x, shape.y] : shape.points?.[0];
  return ((point?.[0] ?? 0) * 1009 + (point?.[1] ?? 0) * 1_000_003) | 0;
}

function byPlace(shapes: readonly Shape[]): Map<number, number[]> {
  const places = new Map<number, number[]>();
  for (const [index, shape] of shapes.entries()) {
    const place = placeOf(shape);
    const there = places.get(place);
    if (!there) places.set(place, [index]);
    else if (there.length < MAX_CANDIDATES) there.push(index);
  }
  return places;
}

function changeFrom(before: Scene, scene: Scene): SceneChange {
  const shapes: SceneChange["shapes"] = [];
  let places: Map<number, number[]> | undefined;
  let next = 0;
  for (const shape of scene.shapes) {
    let found: number | undefined = next;
    if (!isSame(shape, before.shapes[next])) {
      places ??= byPlace(before.shapes);
      found = places.get(placeOf(shape))?.find((index) => isSame(shape, before.shapes[index]));
    }
    const run = shapes.at(-1);
    if (found === undefined) shapes.push(shape);
    else if (found === next && Array.isArray(run)) run[1]++;
    else shapes.push([found, 1]);
    if (found !== undefined) next = found + 1;
  }
  return { ...scene, shapes, tiles: scene.tiles && isSame(scene.tiles, before.tiles) ? "same" : scene.tiles };
}

export function packPicture(picture: Picture, before: Scene | undefined): PackedPicture {
  const { scene, ...rest } = picture;
  return scene && before ? { ...rest, change: changeFrom(before, scene) } : picture;
}

export function unpackPicture({ change, ...picture }: PackedPicture, before: Scene | undefined): Picture {
  if (!change || !before) return picture;
  const shapes = change.shapes.flatMap((part) =>
    Array.isArray(part) ? before.shapes.slice(part[0], part[0] + part[1]) : part,
  );
  return { ...picture, scene: { ...change, shapes, tiles: change.tiles === "same" ? before.tiles : change.tiles } };
}

/** In a page, each scene is a change to the one before it. */
export function packPage(pictures: readonly Picture[]): PackedPicture[] {
  return pictures.map((picture, index) => packPicture(picture, pictures[index - 1]?.scene));
}

export function unpackPage(page: readonly PackedPicture[]): Picture[] {
  const pictures: Picture[] = [];
  for (const packed of page) pictures.push(unpackPicture(packed, pictures.at(-1)?.scene));
  return pictures;
}
