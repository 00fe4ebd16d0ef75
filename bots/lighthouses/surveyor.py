"""Picks the triangle with the most points for the distance to walk, builds it, keeps it lit, and looks for the next."""
import json
import sys
from itertools import combinations
from typing import Optional, Tuple

STEPS = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
DECAY = 10
HARVEST = 60  # roughly the energy gained per step through unvisited cells
FAR = 10_000
Cell = Tuple[int, int]


def side(a: Cell, b: Cell, p: Cell) -> int:
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])


def crosses(a: Cell, b: Cell, c: Cell, d: Cell) -> bool:
    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def distances_to(goal: Cell, land: list) -> dict:
    steps, queue = {goal: 0}, [goal]
    for x, y in queue:
        for dx, dy in STEPS:
            if land[y + dy][x + dx] and (x + dx, y + dy) not in steps:
                steps[x + dx, y + dy] = steps[x, y] + 1
                queue.append((x + dx, y + dy))
    return steps


class Surveyor:
    def __init__(self, view: dict) -> None:
        self.me, start = view["player_num"], tuple(view["position"])
        reachable = distances_to(start, view["map"])
        places = [tuple(light["position"]) for light in view["lighthouses"]]
        nearest = sorted((p for p in places if p in reachable), key=reachable.get)[:24]
        self.steps_to = {place: distances_to(place, view["map"]) for place in nearest}
        self.clear = {
            (a, b)
            for a in nearest
            for b in nearest
            if a != b and not any(side(a, b, p) == 0 and min(a, b) < p < max(a, b) for p in places)
        }
        triples = [t for t in combinations(nearest, 3) if self.clear.issuperset(combinations(t, 2))]
        self.triangles = sorted(triples, key=self.worth, reverse=True)[:300]
        self.plan: tuple = ()

    def lap(self, corners: tuple) -> int:
        return sum(self.steps_to[a][b] + 2 for a, b in combinations(corners, 2)) or 4

    def worth(self, corners: tuple) -> float:
        """Points per round, reduced for a triangle so large that it is hard to keep."""
        return (12 + abs(side(*corners)) / 2) / (1 + (self.lap(corners) / 55) ** 2)

    def can_link(self, a: Cell, b: Cell) -> bool:
        return (a, b) in self.clear and not any(crosses(a, b, c, d) for c, d in self.links)

    def promise(self, corners: tuple) -> float:
        missing = [pair for pair in combinations(corners, 2) if tuple(sorted(pair)) not in self.links]
        lights = [self.lights[corner] for corner in corners]
        if not all(self.can_link(*pair) for pair in missing):
            return 0
        if not missing and lights[0]["owner"] == self.me and min(light["energy"] for light in lights) > 900:
            return 0  # it will burn for a while without us
        resistance = sum(light["energy"] for light in lights if light["owner"] != self.me)
        walk = min(self.steps_to[corner][self.at] for corner in corners) + self.lap(corners) * len(missing) / 3
        loyalty = 1.5 if corners == self.plan else 1
        return loyalty * self.worth(corners) / (40 + walk + resistance / HARVEST)

    def urgency(self, place: Cell) -> float:
        light, walk = self.lights[place], self.steps_to[place][self.at]
        if light["owner"] != self.me:
            return 30 - walk - (FAR if light["energy"] - DECAY * walk > self.energy + HARVEST * walk else 0)
        linkable = any(self.lights[far]["have_key"] and self.may_connect(place, far) for far in self.plan)
        return (25 if linkable else 0 if light["have_key"] else 10) - light["energy"] / DECAY / 2 - walk / 4

    def may_connect(self, a: Cell, b: Cell) -> bool:
        return self.lights[b]["owner"] == self.me and tuple(sorted((a, b))) not in self.links and self.can_link(a, b)

    def work_here(self) -> Optional[dict]:
        light = self.lights[self.at]
        if light["owner"] != self.me:
            spare = self.energy - light["energy"]
            if spare > 3 * DECAY and (self.at in self.plan or light["energy"] < 100):
                return {"command": "attack", "energy": self.energy if self.at in self.plan else light["energy"] + spare // 3}
            return None
        for far in self.plan:
            if self.lights[far]["have_key"] and self.may_connect(self.at, far):
                return {"command": "connect", "destination": far}
        if self.at in self.plan and self.energy > 100:
            return {"command": "attack", "energy": self.energy}
        return None

    def walk(self, goal: Cell, seen: list) -> dict:
        """Walks through the cells with the most energy, and takes its time if it would otherwise arrive with too little."""
        steps, (x, y) = self.steps_to[goal], self.at
        hurry = 25 if self.energy < DECAY * self.lap(self.plan) * 0.8 else 200

        def gain(step: Cell) -> int:
            return seen[3 + step[1]][3 + step[0]] - hurry * steps.get((x + step[0], y + step[1]), FAR)

        dx, dy = max((step for step in STEPS if step != (0, 0)), key=gain)
        return {"command": "move", "x": dx, "y": dy}

    def choose(self, view: dict, turn: int) -> dict:
        self.at, self.energy = tuple(view["position"]), view["energy"]
        self.lights = {tuple(light["position"]): light for light in view["lighthouses"]}
        self.links = {(a, tuple(b)) for a in self.lights for b in self.lights[a]["connections"] if a < tuple(b)}
        if not self.steps_to:
            return {"command": "pass"}
        if not self.plan or turn // view["player_count"] % 5 == 0:
            self.plan = max(self.triangles, key=self.promise, default=tuple(self.steps_to)[:3])
        work = self.work_here() if self.at in self.lights else None
        goals = [corner for corner in self.plan if corner != self.at] or self.plan
        return work or self.walk(max(goals, key=self.urgency), view["view"])


for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        bot = None
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        latest = message["state"]["game_stuff"]
    elif message["call"] == "get_move":
        bot = bot or Surveyor(latest)
        print(json.dumps({"turn": message["turn"], "move": bot.choose(latest, message["turn"])}), flush=True)
