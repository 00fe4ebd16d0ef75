"""Mines, fights and wins. With HOST PORT [NAME] it is a TCP client; with no arguments it speaks Sky's protocol."""
import json
import sys

import tcp
from strategy import Unit, plan


def play_over_sky() -> None:
    for line in sys.stdin:
        message = json.loads(line)
        if message["call"] == "init_bot":
            options = message["options"]
            print("OK", flush=True)
        elif message["call"] == "update_game_state":
            seen = message["state"]["game_stuff"]
        elif message["call"] == "get_move":
            armies = [[Unit(u["id"], (u["x"], u["y"]), u["hp"]) for u in player["units"]] for player in seen["players"]]
            own = armies.pop(message["bot_id"])
            enemies = [unit for army in armies for unit in army]
            resources = {(r["x"], r["y"]): r["hp"] for r in seen["resources"]}
            orders = plan(own, enemies, resources, (options["boardX"], options["boardY"]), options["unitDamage"])
            print(json.dumps({"turn": message["turn"], "move": orders}), flush=True)


if len(sys.argv) == 1:
    play_over_sky()
elif len(sys.argv) in (3, 4) and sys.argv[2].isdigit():
    try:
        tcp.play(sys.argv[1], int(sys.argv[2]), sys.argv[3] if len(sys.argv) == 4 else "miner")
    except OSError as error:
        sys.exit(f"{sys.argv[1]}:{sys.argv[2]}: {error}")
else:
    sys.exit("Usage: main.py [HOST PORT [NAME]]")
