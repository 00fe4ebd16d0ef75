import type { LockstepProtocol } from "sky-arena/game";
import { typedProtocol } from "sky-arena/typed";
import { type Direction, type State, sizeOf, type View } from "./board.ts";
import type { Options } from "./setup.ts";
import snakeInterface, { type Move } from "./snake.game.ts";

const DIRECTION_OF: Record<Move, Direction> = { Up: "up", Down: "down", Left: "left", Right: "right" };

export const typed: LockstepProtocol<Options, State, View> = typedProtocol(snakeInterface, {
  init: (bot, { view }, { names }) => bot.init(view.snake_id, ...sizeOf(view.grid), names.length),
  move: async (bot, { view }) => DIRECTION_OF[await bot.get_move(view.grid, view.head)],
});
