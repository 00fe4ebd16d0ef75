"""Movement: to the best tile in sight, and towards a sound."""
import math
import random
from collections import Counter
from typing import Dict, List

# The steps to the neighbouring tile from which a sound came, by its number.
TOWARDS: Dict[int, List[str]] = {
    1: ["Forward"],
    2: ["Forward", "Left", "Forward"],
    3: ["Left", "Forward"],
    4: ["Left", "Forward", "Left", "Forward"],
    5: ["Left", "Left", "Forward"],
    6: ["Right", "Forward", "Right", "Forward"],
    7: ["Right", "Forward"],
    8: ["Forward", "Right", "Forward"],
}


def path_to(tile: int) -> List[str]:
    ahead = int(math.sqrt(tile))
    right = tile - ahead * ahead - ahead
    turn = [] if right == 0 else ["Right" if right > 0 else "Left"]
    return ["Forward"] * ahead + turn + ["Forward"] * abs(right)


def forage(tiles: List[Counter], wanted: Counter, worth: Dict[str, float], room: int, dice: random.Random) -> List[str]:
    """At most `room` commands, to collect the visible items that are worth most for the time they take."""
    best_rate, best = 0.0, [*dice.choice([[], [], ["Left"], ["Right"]]), "Forward", "Forward"]
    for index, tile in enumerate(tiles):
        path = path_to(index)
        haul = sorted((tile & wanted).elements(), key=worth.__getitem__, reverse=True)[:max(0, room - len(path))]
        # Players on one tile see the same things, so randomness keeps them from making the same moves forever.
        rate = sum(worth[item] for item in haul) / (len(path) + len(haul) + 1) * dice.uniform(0.7, 1)
        if rate > best_rate:
            best_rate, best = rate, path + [f"Take {item}" for item in haul]
    return best
