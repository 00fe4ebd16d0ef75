import type { Random } from "sky-arena/game";
import {
  type Board,
  cellsWith,
  type Direction,
  EMPTY,
  FOOD,
  neighbour,
  put,
  type Snake,
  sizeOf,
  valueAt,
} from "./board.ts";
import type { Cell } from "./setup.ts";

const FOOD_PICKS: number = 100;
const CHANCE_OF_REMAINS: number = 0.3;
const SURVIVAL_POINTS: number = 5;
const QUIET_LIMIT: number = 50;
const TURNS_ALONE: number = 10;

interface Advance {
  id: number;
  snake: Snake;
  target: Cell;
}

const isAlive = (snake: Snake): boolean => snake.fate === null;

export function addFood(board: Board, random: Random): void {
  const [rows, cols] = sizeOf(board.grid);
  let missing = board.wantedFood - cellsWith(board.grid, FOOD).length;
  for (let picks = 0; missing > 0 && picks < FOOD_PICKS; picks++) {
    const cell: Cell = [random.int(rows), random.int(cols)];
    if (valueAt(board.grid, cell) !== EMPTY) continue;
    put(board.grid, cell, FOOD);
    board.quiet = 0;
    missing--;
  }
}

/** Kills the snakes that have no move, leave the board or move into the same cell, and returns the others. */
function aim({ grid, snakes }: Board, moves: readonly (Direction | null)[]): Advance[] {
  const advances: Advance[] = [];
  for (const [seat, snake] of snakes.entries()) {
    if (!isAlive(snake)) continue;
    const move = moves[seat];
    const target = move && neighbour(snake.head, move);
    if (!target) snake.fate = "made no move";
    else if (valueAt(grid, target) === undefined) snake.fate = "hit the wall";
    else advances.push({ id: seat + 1, snake, target });
  }
  for (const { id, snake, target } of advances) {
    const rival = advances.find(
      (other) => other.id !== id && other.target.every((part, axis) => part === target[axis]),
    );
    if (rival) snake.fate = `met snake ${rival.id} head on`;
  }
  return advances.filter(({ snake }) => isAlive(snake));
}

/** All tails move before any head, so that following a tail is safe. */
function advance({ grid, snakes }: Board, advances: Advance[]): void {
  for (const { snake, target } of advances) {
    const tail = valueAt(grid, target) === FOOD ? undefined : snake.body.shift();
    if (tail) put(grid, tail, EMPTY);
    else snake.score++;
  }
  for (const { id, snake, target } of advances) {
    const ownerId = valueAt(grid, target) ?? EMPTY;
    const owner = ownerId > EMPTY ? snakes[ownerId - 1] : undefined;
    if (owner) {
      owner.score++;
      snake.fate = owner === snake ? "ran into itself" : `ran into snake ${ownerId}`;
    } else {
      snake.body.push(target);
      snake.head = target;
      put(grid, target, id);
    }
  }
}

function bury(board: Board, dead: Snake, random: Random): void {
  for (const cell of dead.body) put(board.grid, cell, random.next() < CHANCE_OF_REMAINS ? FOOD : EMPTY);
  dead.body = [];
  for (const snake of board.snakes) if (isAlive(snake)) snake.score += SURVIVAL_POINTS;
  board.quiet = 0;
}

/** Plays one turn, and returns the snakes that died in it. */
export function moveSnakes(board: Board, moves: readonly (Direction | null)[], random: Random): Snake[] {
  const living = board.snakes.filter(isAlive);
  if (living.length === 1) board.alone++;
  advance(board, aim(board, moves));
  const died = living.filter((snake) => !isAlive(snake));
  for (const snake of died) bury(board, snake, random);
  board.quiet++;
  return died;
}

/** Why the game is over, or nothing. */
export function ending(board: Board): string | undefined {
  if (!board.snakes.some(isAlive)) return "No snake is alive.";
  if (board.alone >= TURNS_ALONE) return `The last snake has played ${TURNS_ALONE} turns alone.`;
  if (board.quiet > QUIET_LIMIT) return `No food has appeared and no snake has died for over ${QUIET_LIMIT} turns.`;
  return undefined;
}
