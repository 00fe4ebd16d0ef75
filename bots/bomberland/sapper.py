#!/usr/bin/env python3
"""A first opponent: keeps out of blasts, bombs enemies in reach, and digs its way to the cells that burn last."""
import heapq
import json
import sys

STEPS = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}
BLOCKING = ("m", "w", "o", "b")
PICKUPS = ("a", "bp", "fp")


def fire_order(width, height):
    """For each cell, how many cells catch fire before it."""
    walkers = [[0, height - 1, 1, 0], [width - 1, 0, -1, 0]]
    order = {(0, height - 1): 0, (width - 1, 0): 1}
    while len(order) < width * height:
        for walker in walkers:
            x, y, dx, dy = walker
            if not (0 <= x + dx < width and 0 <= y + dy < height) or (x + dx, y + dy) in order:
                dx, dy = dy, -dx
            walker[:] = x + dx, y + dy, dx, dy
            order.setdefault((x + dx, y + dy), len(order))
    return order


class Turn:
    def __init__(self, game, options, order):
        self.options, self.order, self.tick = options, order, game["tick"]
        self.me = game["connection"]["agent_id"]
        self.things = {(thing["x"], thing["y"]): thing for thing in game["entities"]}
        self.units = {tuple(unit["coordinates"]): unit for unit in game["unit_state"].values()}
        self.taken = set(self.units)
        self.bombs = {cell: thing for cell, thing in self.things.items() if thing["type"] == "b"}
        self.flames = {cell for cell, thing in self.things.items() if thing["type"] == "x"}
        burning_soon = (self.tick + 6 - options["game_duration_ticks"]) / options["fire_spawn_interval_ticks"]
        self.danger = self.flames | {cell for cell, rank in order.items() if rank <= burning_soon}
        for cell, bomb in self.bombs.items():
            self.danger |= self.blast(cell, bomb["blast_diameter"])

    def kind(self, cell):
        return self.things[cell]["type"] if cell in self.things else None

    def neighbours(self, cell):
        around = ((move, (cell[0] + dx, cell[1] + dy)) for move, (dx, dy) in STEPS.items())
        return [(move, near) for move, near in around if near in self.order]

    def blast(self, centre, diameter):
        cells = {centre}
        for dx, dy in STEPS.values():
            for far in range(1, diameter // 2 + 1):
                cell = (centre[0] + dx * far, centre[1] + dy * far)
                cells.add(cell)
                if cell not in self.order or self.kind(cell) not in (None, "x"):
                    break
        return cells

    def victims(self, cells, mine):
        inside = (unit for cell, unit in self.units.items() if cell in cells and unit["hp"] > 0)
        return [unit for unit in inside if (unit["agent_id"] == self.me) == mine]

    def explore(self, start, can_dig):
        """Yields (cost, cell, first step), cheapest first. Blocks cost the time that it takes to blow them up."""
        frontier, seen = [(0, start, None)], {start}
        while frontier:
            cost, cell, first = heapq.heappop(frontier)
            yield cost, cell, first
            for move, near in self.neighbours(cell):
                kind = self.kind(near)
                is_dug = can_dig and kind in ("w", "o")
                if near in seen or near in self.taken or (kind in BLOCKING and not is_dug):
                    continue
                seen.add(near)
                extra = 15 * self.things[near]["hp"] if is_dug else 8 if kind == "x" else 0
                heapq.heappush(frontier, (cost + 1 + extra, near, first or (move, near)))

    def escape(self, start, danger):
        return next(((cost, first) for cost, cell, first in self.explore(start, False) if cell not in danger), None)

    def walk(self, step):
        self.taken.add(step[1])
        return {"type": "move", "move": step[0]}

    def try_detonate(self, unit):
        for cell, bomb in self.bombs.items():
            is_armed = self.tick + 1 - bomb["created"] > self.options["bomb_armed_ticks"]
            blast = self.blast(cell, bomb["blast_diameter"])
            if bomb["owner_unit_id"] != unit["unit_id"] or not is_armed or self.victims(blast, True):
                continue
            if self.victims(blast, False) or any(self.kind(near) in ("w", "o") for near in blast):
                self.taken |= blast
                return {"type": "detonate", "coordinates": list(cell)}
        return None

    def try_bomb(self, cell, unit):
        blast = self.blast(cell, unit["blast_diameter"])
        way_out = self.escape(cell, self.danger | blast)
        if unit["inventory"]["bombs"] < 1 or not way_out or way_out[0] > 5 or len(self.victims(blast, True)) > 1:
            return None
        self.danger |= blast
        return {"type": "bomb"}

    def worth(self, cost, cell):
        """Early on, pickups are worth most. Once the fire is close, only how late a cell burns matters."""
        is_calm = self.tick < self.options["game_duration_ticks"] + len(self.order) // 2
        is_pickup = self.kind(cell) in PICKUPS and self.tick + cost < self.things[cell]["expires"]
        return 2 * len(self.order) - cost if is_calm and is_pickup and cost < 15 else self.order[cell] - cost / 3

    def act(self, cell, unit):
        detonation = self.try_detonate(unit)
        if detonation:
            return detonation
        if cell in self.danger:
            way_out = self.escape(cell, self.danger)
            return self.walk(way_out[1]) if way_out else None
        bomb = self.victims(self.blast(cell, unit["blast_diameter"]), False) and self.try_bomb(cell, unit)
        if bomb:
            return bomb
        can_dig = unit["inventory"]["bombs"] > 0
        _, _, step = max(self.explore(cell, can_dig), key=lambda found: self.worth(found[0], found[1]))
        if not step:
            return None
        if self.kind(step[1]) in BLOCKING:
            return self.try_bomb(cell, unit)
        return None if step[1] in self.danger else self.walk(step)

    def actions(self):
        mine = [(cell, unit) for cell, unit in self.units.items() if unit["agent_id"] == self.me and unit["hp"] > 0]
        chosen = ((unit, self.act(cell, unit)) for cell, unit in mine)
        return [{**action, "unit_id": unit["unit_id"]} for unit, action in chosen if action]


for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot":
        options = message["options"]
        order = fire_order(options["map_width"], options["map_height"])
        print("OK", flush=True)
    elif message["call"] == "update_game_state":
        game = message["state"]["game_stuff"]
    elif message["call"] == "get_move":
        print(json.dumps({"turn": message["turn"], "move": Turn(game, options, order).actions()}), flush=True)
