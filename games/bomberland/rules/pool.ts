/** Where a random pickup may appear. */
export interface FreeCells {
  /** Removes the cell's first copy, and returns whether there was one. */
  take(cell: number): boolean;
  takeEvery(cell: number): void;
  giveBack(cell: number): void;
  /** The next cell for a pickup among those that pass the test. */
  find(test: (cell: number) => boolean): number | undefined;
}

/** Draws a random number for the first item too, as the original does. */
export function shuffle<Item>(items: Item[], draw: () => number): Item[] {
  for (let index = items.length - 1; index >= 0; index--) {
    const other = Math.floor(draw() * (index + 1));
    [items[index], items[other]] = [items[other] as Item, items[index] as Item];
  }
  return items;
}

/** The original's shuffled list of free cells, which first lays out the map. A cell can be in it more than once. */
export class Pool implements FreeCells {
  readonly cells: number[];
  readonly #draw: () => number;

  constructor(cellCount: number, draw: () => number) {
    this.cells = shuffle([...Array(cellCount).keys()], draw);
    this.#draw = draw;
  }

  take(cell: number): boolean {
    const index = this.cells.indexOf(cell);
    if (index >= 0) this.cells.splice(index, 1);
    return index >= 0;
  }

  takeEvery(cell: number): void {
    while (this.take(cell));
  }

  giveBack(cell: number): void {
    this.cells.splice(Math.floor(this.#draw() * this.cells.length), 0, cell);
  }

  find(test: (cell: number) => boolean): number | undefined {
    return this.cells.find(test);
  }
}
