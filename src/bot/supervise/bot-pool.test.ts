import { expect, test } from "vitest";
import { reuseKey } from "./bot-pool.ts";

const keyOf = (keys, depth) =>
  reuseKey({
    spec: { path: "/engine", args: [], params: { depth }, ...keys },
    protocol: { reusable: "any-params" },
    settings: { reuse: true },
  });

test.for([
  [{}, true],
  [{ args: ["{depth}"] }, false],
  [{ env: { DEPTH: "{depth}" } }, false],
  [{ run: ["./engine", "--depth={depth}"] }, false],
])("a process with %j takes other params: %s", ([keys, isShared]) => {
  expect(keyOf(keys, 1) === keyOf(keys, 2)).toBe(isShared);
});
