"""Learns what the rival tends to show after the last few rounds, and beats that.

There is one predictor for each length of memory. The bot follows the one that has lately
been right most often, and plays at random while none of them is ahead.
"""
import json
import random
import sys
from collections import Counter, defaultdict

BEATEN_BY = {"rock": "paper", "paper": "scissors", "scissors": "rock"}
MEMORY = 3
FADE = 0.9


class Predictor:
    def __init__(self, length):
        self.length = length
        self.followers = defaultdict(Counter)
        self.merit = 0

    def seen_after(self, rounds):
        return self.followers[rounds[-self.length:] if self.length else ()]

    def advise(self, rounds):
        seen = self.seen_after(rounds)
        return BEATEN_BY[max(seen, key=seen.get)] if seen else None

    def learn(self, rounds, theirs):
        advice = self.advise(rounds)
        if advice:
            self.merit = FADE * self.merit + (advice == BEATEN_BY[theirs]) - (theirs == BEATEN_BY[advice])
        seen = self.seen_after(rounds)
        for hand in seen:
            seen[hand] *= FADE
        seen[theirs] += 1


for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        predictors = [Predictor(length) for length in range(MEMORY + 1)]
        rounds = ()
        me = message["bot_id"]
        random.seed(message["bot_seed"])
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        last = message["state"]["game_stuff"]["last"]
        if last and last[1 - me]:
            for predictor in predictors:
                predictor.learn(rounds, last[1 - me])
            rounds = (*rounds, tuple(last))[-MEMORY:]
    elif message["call"] == "get_move":
        trusted = [p for p in predictors if p.merit > 0 and p.advise(rounds)]
        move = max(trusted, key=lambda p: p.merit).advise(rounds) if trusted else random.choice(list(BEATEN_BY))
        print(json.dumps({"turn": message["turn"], "move": move}), flush=True)
