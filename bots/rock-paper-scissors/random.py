"""Shows any hand. Nothing beats it in the long run, and it beats nothing."""
import json
import random
import sys

for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        random.seed(message["bot_seed"])
        print("OK", flush=True)
    elif message["call"] == "get_move":
        move = random.choice(["rock", "paper", "scissors"])
        print(json.dumps({"turn": message["turn"], "move": move}), flush=True)
