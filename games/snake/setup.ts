import { InvalidOptions, z } from "sky-arena/game";

export type Cell = [row: number, col: number];

export interface Options {
  size?: [rows: number, cols: number];
  food?: number;
  /** For each snake its cells, tail first. */
  snakes?: Cell[][];
  max_turns: number;
}

export type Setup = Required<Omit<Options, "max_turns">>;

export const MAX_SNAKES: number = 8;
const MAX_SIDE: number = 200;

const side: z.ZodInt = z.int().min(1).max(MAX_SIDE);

export const optionsSchema: z.ZodType<Options> = z.strictObject({
  size: z
    .tuple([side, side])
    .optional()
    .describe("Rows and columns, at most 200 each. By default [10, 10] for two snakes, and [25, 25] for more."),
  food: z
    .int()
    .min(0)
    .optional()
    .describe("How much food is kept on the board. By default 3 for two snakes, and 8 for more."),
  snakes: z
    .array(z.array(z.tuple([z.int(), z.int()])).min(1))
    .max(MAX_SNAKES)
    .optional()
    .describe(
      "For each seat, its [row, col] cells, tail first. Spare entries are not used. By default two snakes have length 3, and more have length 4.",
    ),
  max_turns: z.int().min(1).default(1000).describe("The turn limit."),
});

/** One cell in from the walls: four by the corners, then four by the middles of the sides. */
function usualSnakes([rows, cols]: Setup["size"], count: number): Cell[][] {
  const [bottom, right, middleRow, middleCol] = [rows - 2, cols - 2, Math.floor(rows / 2), Math.floor(cols / 2)];
  const starts: [row: number, col: number, down: number, across: number][] = [
    [1, 1, 1, 0],
    [bottom, right, -1, 0],
    [bottom, 1, 0, 1],
    [1, right, 0, -1],
    [1, middleCol, 1, 0],
    [bottom, middleCol, -1, 0],
    [middleRow, 1, 0, 1],
    [middleRow, right, 0, -1],
  ];
  const length = count > 2 ? 4 : 3;
  return starts
    .slice(0, count)
    .map(([row, col, down, across]) => Array.from({ length }, (_, i): Cell => [row + i * down, col + i * across]));
}

function snakesProblem({ size: [rows, cols], snakes }: Setup): string | undefined {
  const taken = new Set<number>();
  for (const [seat, body] of snakes.entries()) {
    for (const [index, [row, col]] of body.entries()) {
      const place = `snake ${seat + 1} has the cell [${row}, ${col}]`;
      const [lastRow, lastCol] = body[index - 1] ?? [row, col - 1];
      if (row < 0 || row >= rows || col < 0 || col >= cols) return `${place}, which is off the board`;
      if (taken.has(row * cols + col)) return `${place}, which is taken already`;
      if (Math.abs(row - lastRow) + Math.abs(col - lastCol) !== 1)
        return `${place}, which is not next to the previous cell`;
      taken.add(row * cols + col);
    }
  }
  return undefined;
}

/** Fills in what the options leave out, which depends on the number of seats. */
export function resolveSetup(options: Options, players: number): Setup {
  const size: Setup["size"] = options.size ?? (players > 2 ? [25, 25] : [10, 10]);
  const snakes = options.snakes ?? usualSnakes(size, players);
  if (snakes.length < players)
    throw new InvalidOptions(`options.snakes places ${snakes.length} of the ${players} snakes`);
  const setup = { size, food: options.food ?? (players > 2 ? 8 : 3), snakes: snakes.slice(0, players) };
  const problem = snakesProblem(setup);
  if (!problem) return setup;
  if (options.snakes) throw new InvalidOptions(`options.snakes: ${problem}`);
  throw new InvalidOptions(
    `options.size: ${size.join(" by ")} is too small for ${players} snakes in their usual places`,
  );
}
