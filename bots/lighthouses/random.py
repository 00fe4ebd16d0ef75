"""Wanders, and now and then attacks the lighthouse that it happens to stand on."""
import sys

# Before Python 3.11 this file's folder comes first on the import path, so `import random` would find this file.
sys.path.append(sys.path.pop(0))

import json
import random


def choose(view: dict) -> dict:
    x, y = view["position"]
    if any(light["position"] == [x, y] for light in view["lighthouses"]) and random.random() < 0.6:
        return {"command": "attack", "energy": random.randint(0, view["energy"])}
    steps = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if view["map"][y + dy][x + dx]]
    dx, dy = random.choice(steps)
    return {"command": "move", "x": dx, "y": dy}


for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        random.seed(message["bot_seed"])
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        latest = message["state"]["game_stuff"]
    elif message["call"] == "get_move":
        print(json.dumps({"turn": message["turn"], "move": choose(latest)}), flush=True)
