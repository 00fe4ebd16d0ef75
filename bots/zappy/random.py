"""Gives each idle player a command at random. Its team dies out, mostly at level 1."""
import sys

# Before Python 3.11 this file's folder comes first on the import path, so `import random` would find this file.
sys.path.append(sys.path.pop(0))

import json
import random
from typing import List

COMMANDS: List[str] = ["Forward", "Forward", "Left", "Right", "Look", "Take food", "Take linemate", "Set food",
                       "Set linemate", "Eject", "Incantation", "Broadcast hello"]

players: List[dict] = []
for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        random.seed(message["bot_seed"])
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        players = message["state"]["game_stuff"]["players"]
    elif message["call"] == "get_move":
        move = [{"player": p["player"], "command": random.choice(COMMANDS)} for p in players if p["queued"] == 0]
        print(json.dumps({"turn": message["turn"], "move": move}), flush=True)
