"""Drops its disc in any open column."""
import json
import random
import sys

for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        random.seed(message["bot_seed"])
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        top_row = message["state"]["game_stuff"]["board"][0]
    elif message["call"] == "get_move":
        move = random.choice([column for column, disc in enumerate(top_row) if disc is None])
        print(json.dumps({"turn": message["turn"], "move": move}), flush=True)
