"""Moves to any free cell next to its head."""
import json
import random
import sys

STEPS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}


def is_free(grid, row, col):
    return 0 <= row < len(grid) and 0 <= col < len(grid[0]) and grid[row][col] <= 0


for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        random.seed(message["bot_seed"])
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        view = message["state"]["game_stuff"]
    elif message["call"] == "get_move":
        row, col = view["head"]["row"], view["head"]["col"]
        free = [move for move, (down, across) in STEPS.items() if is_free(view["grid"], row + down, col + across)]
        print(json.dumps({"turn": message["turn"], "move": random.choice(free or ["up"])}), flush=True)
