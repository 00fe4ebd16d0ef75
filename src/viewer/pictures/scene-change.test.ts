import fc from "fast-check";
import { expect, test } from "vitest";
import type { Scene } from "../../game/scene.ts";
import { packPage, unpackPage } from "./scene-change.ts";

const asSent = (value: unknown) => JSON.parse(JSON.stringify(value));

test("a page of scenes comes back as it was", () => {
  const few = fc.nat(2);
  const shape = fc.oneof(
    fc.record(
      { kind: fc.constant("circle"), x: few, y: few, color: few, size: fc.option(few, { nil: undefined }) },
      { requiredKeys: ["kind", "x", "y", "color"] },
    ),
    fc.record({ kind: fc.constant("line"), color: few, points: fc.array(fc.tuple(few, few), { maxLength: 2 }) }),
  );
  const tiles = fc.record({ rows: fc.array(fc.constantFrom("a", "b"), { maxLength: 2 }), legend: fc.constant({}) });
  const scene = fc.record(
    { width: few, height: few, shapes: fc.array(shape, { maxLength: 40, size: "max" }), tiles },
    { requiredKeys: ["width", "height", "shapes"] },
  );
  const picture = fc.oneof(
    { arbitrary: fc.record({ scene }), weight: 5 },
    { arbitrary: fc.record({ view: few }), weight: 1 },
  );
  fc.assert(
    fc.property(fc.array(picture), (page) => {
      expect(asSent(unpackPage(asSent(packPage(page))))).toEqual(asSent(page));
    }),
    { seed: 1 },
  );
});

test("what stays the same is not sent again", () => {
  const shapes: Scene["shapes"] = Array.from({ length: 1000 }, (_, x) => ({ kind: "square", x, y: 0, color: "gray" }));
  const scene: Scene = { width: 1000, height: 1, tiles: { rows: ["#"], legend: {} }, shapes };
  const added = { kind: "circle", x: 5, y: 0, color: 0 } as const;
  const after = structuredClone({ ...scene, shapes: shapes.toSpliced(100, 300, added) });
  expect(packPage([{ scene }, { scene: after }])[1]).toEqual({
    change: { width: 1000, height: 1, tiles: "same", shapes: [[0, 100], added, [400, 600]] },
  });
});
