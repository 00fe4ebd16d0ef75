import { createRandom, type Random } from "sky-arena/game";

/** A scripted random source. `cells` are the next cells drawn, as x, y, x, y; `spawns` is how many attempts succeed. */
export function scriptedRandom(cells: number[] = []) {
  const script = { cells, spawns: 0 };
  const random: Random = {
    ...createRandom(1),
    next: () => (script.spawns-- > 0 ? 0 : 1 - Number.EPSILON),
    int() {
      const value = script.cells.shift();
      if (value === undefined) throw new Error("The game drew a cell that the test did not script");
      return value;
    },
  };
  return { script, random };
}
