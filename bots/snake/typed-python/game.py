"""Steps to the free cell that is nearest to food, as the crow flies."""
from typing import List

from game_types import Move, Pos

STEPS = {Move.Up: (-1, 0), Move.Down: (1, 0), Move.Left: (0, -1), Move.Right: (0, 1)}
FOOD, EMPTY = -1, 0


def init(snake_id: int, num_rows: int, num_cols: int, num_snakes: int):
    print(f"I am snake {snake_id} of {num_snakes}.")  # Prints go to the bot's log.


def get_move(grid: List[List[int]], head: Pos) -> Move:
    board = {(row, col): cell for row, cells in enumerate(grid) for col, cell in enumerate(cells)}
    food = [place for place, cell in board.items() if cell == FOOD]
    targets = {move: (head.row + down, head.col + across) for move, (down, across) in STEPS.items()}

    def distance(move):
        row, col = targets[move]
        return min((abs(row - r) + abs(col - c) for r, c in food), default=0)

    free = [move for move in Move if board.get(targets[move]) in (FOOD, EMPTY)]
    return min(free, key=distance, default=Move.Up)
