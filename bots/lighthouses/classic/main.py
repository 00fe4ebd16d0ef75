"""The classic protocol. Heads for the nearest lighthouse that is not its own, and takes it."""
import json
import random
import sys


def say(reply: dict) -> None:
    print(json.dumps(reply), flush=True)


def choose(state: dict) -> dict:
    x, y = state["position"]
    wanted = [light for light in state["lighthouses"] if light["owner"] != me and light["energy"] + 50 < state["energy"]]
    targets = [light["position"] for light in wanted]
    if [x, y] in targets:
        return {"command": "attack", "energy": state["energy"]}
    steps = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if land[y + dy][x + dx]]
    dx, dy = random.choice(steps)
    if targets and random.random() < 0.8:
        dx, dy = min(steps, key=lambda s: min(abs(x + s[0] - tx) + abs(y + s[1] - ty) for tx, ty in targets))
    return {"command": "move", "x": dx, "y": dy}


greeting = json.loads(sys.stdin.readline())
me, land = greeting["player_num"], greeting["map"]
random.seed(me)
say({"name": "classic example"})
for line in sys.stdin:
    message = json.loads(line)
    if "success" not in message:
        say(choose(message))
    elif not message["success"]:
        print(message["message"], file=sys.stderr)
