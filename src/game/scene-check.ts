import { z } from "zod";
import { excerpt } from "../base/text.ts";
import type { Color, Scene } from "./scene.ts";

const MAX_SIDE: number = 10_000;
/** The limit on shapes, their points, rows of tiles, legend entries, notes and controls, counted together. */
const MAX_PARTS: number = 200_000;

// biome-ignore format: a word list
const COLOR_NAMES = [
  "ground", "ink", "gray", "white", "black", "red", "orange", "yellow", "green", "teal", "blue", "purple", "pink",
  "brown", "water", "sand",
] as const satisfies Color[];

function sceneSchema(): z.ZodType<Scene> {
  const color = z.union([z.int().min(0), z.enum(COLOR_NAMES)], {
    error: `expected a seat or the name of a colour: ${COLOR_NAMES.join(", ")}`,
  });
  const [number, text] = [z.number(), z.string()];
  const look = z.object({ color, opacity: number.optional(), glyph: text.optional(), title: text.optional() });
  const placed = look.extend({ x: number, y: number, size: number.optional(), label: text.optional() });
  const shape = z.discriminatedUnion(
    "kind",
    [
      placed.extend({ kind: z.enum(["square", "circle", "diamond"]), hollow: z.boolean().optional() }),
      placed.extend({ kind: z.literal("arrow"), facing: z.enum(["up", "right", "down", "left"]) }),
      placed.extend({ kind: z.literal("text"), text }),
      look.extend({
        kind: z.enum(["line", "polygon"]),
        points: z.array(z.tuple([number, number])),
        size: number.optional(),
      }),
    ],
    { error: "expected a shape whose kind is square, circle, diamond, arrow, text, line or polygon" },
  );
  const area = z.object({ x: number, y: number, width: number, height: number }).optional();
  const control = z.object({
    label: text,
    move: z.unknown(),
    group: text.optional(),
    key: text.optional(),
    area,
    from: area,
  });
  return z.object({
    width: number.min(0).max(MAX_SIDE),
    height: number.min(0).max(MAX_SIDE),
    tiles: z.object({ rows: z.array(text), legend: z.record(text, look) }).optional(),
    shapes: z.array(shape),
    notes: z.array(z.object({ text, color: color.optional() })).optional(),
    controls: z.array(control).optional(),
  });
}

/** Made on first use, since most runs draw nothing. */
let schema: z.ZodType<Scene> | undefined;

function countParts(scene: Partial<Scene> | null | undefined): number {
  const lengthOf = (list: unknown): number => (Array.isArray(list) ? list.length : 0);
  let count = lengthOf(scene?.tiles?.rows) + lengthOf(scene?.notes) + lengthOf(scene?.controls);
  if (typeof scene?.tiles?.legend === "object") count += Object.keys(scene.tiles.legend ?? {}).length;
  if (!Array.isArray(scene?.shapes)) return count;
  for (const shape of scene.shapes) count += 1 + lengthOf((shape as { points?: unknown } | null)?.points);
  return count;
}

/** Why `value` is not a valid scene, or nothing if it is. It may come from an untrusted replay. */
export function sceneProblem(value: unknown): string | undefined {
  if (countParts(value as Partial<Scene>) > MAX_PARTS) return `it has more than ${MAX_PARTS} parts`;
  schema ??= sceneSchema();
  const issue = schema.safeParse(value).error?.issues[0];
  return issue && excerpt(`${["scene", ...issue.path].join(".")}: ${issue.message}`, 300);
}
