"""The sky protocol: one process is the whole team, and Sky hatches its eggs."""
import json
import random
import sys
from typing import Dict, List

from player import Player


def move_for(view: dict, players: Dict[int, Player], dice: random.Random, key: str) -> List[dict]:
    move = []
    for shown in view["players"]:
        number = shown["player"]
        if number not in players:
            players[number] = Player(key, view["width"] + view["height"], dice)
        commands = [command for line in shown["lines"] for command in players[number].hear(line)]
        # A newly hatched player, or a player whose last commands came too late to count.
        if not commands and shown["queued"] == 0:
            commands = players[number].wake()
        move += [{"player": number, "command": command} for command in commands]
    return move


def play() -> None:
    players: Dict[int, Player] = {}
    dice = random.Random()
    key = ""
    view: dict = {}
    answered_time = None
    move: List[dict] = []
    for line in sys.stdin:
        message = json.loads(line)
        if message["call"] == "init_bot":
            players, answered_time = {}, None
            dice.seed(message["bot_seed"])
            key = str(message["bot_seed"])
            print("OK", flush=True)
        elif message["call"] == "update_game_state":
            view = message["state"]["game_stuff"]
        elif message["call"] == "get_move":
            # In real time a view comes again if the answer to it was lost.
            if view["time"] != answered_time:
                answered_time, move = view["time"], move_for(view, players, dice, key)
            print(json.dumps({"turn": message["turn"], "move": move}), flush=True)
