"""One miner to each resource, nearest first. Idle units hunt enemies, and every unit attacks an adjacent enemy."""
import heapq
from typing import Dict, List, Tuple

Cell = Tuple[int, int]

RESOURCES_CONSIDERED = 150


class Unit:
    def __init__(self, id: int, cell: Cell, hp: int) -> None:
        self.id, self.cell, self.hp = id, cell, hp


def distance(a: Cell, b: Cell) -> int:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def neighbours(cell: Cell, board: Cell) -> List[Cell]:
    x, y = cell
    around = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
    return [(x, y) for x, y in around if 0 <= x < board[0] and 0 <= y < board[1]]


def assign(own: List[Unit], enemies: List[Unit], resources: Dict[Cell, int]) -> Dict[int, Cell]:
    """Gives units a resource each. One that an enemy is already mining comes last."""
    near = heapq.nsmallest(RESOURCES_CONSIDERED, resources, key=lambda cell: (distance(cell, own[0].cell), cell))
    held = {enemy.cell for enemy in enemies}
    goals: Dict[int, Cell] = {}
    claimed = set()
    for _, _, unit, cell in sorted((cell in held, distance(u.cell, cell), u.id, cell) for u in own for cell in near):
        if unit not in goals and cell not in claimed:
            goals[unit] = cell
            claimed.add(cell)
    return goals


def plan(own: List[Unit], enemies: List[Unit], resources: Dict[Cell, int], board: Cell, damage: int) -> List[str]:
    if not own:
        return []
    goals = assign(own, enemies, resources)
    enemy_at = {enemy.cell: enemy for enemy in enemies}
    health = {enemy.id: enemy.hp for enemy in enemies}
    taken = {unit.cell for unit in own + enemies}
    orders = []
    for unit in own:
        around = neighbours(unit.cell, board)
        targets = [enemy_at[cell].id for cell in around if cell in enemy_at and health[enemy_at[cell].id] > 0]
        if unit.cell in resources and (not targets or resources[unit.cell] <= damage):
            orders.append(f"d{unit.id}")
        elif targets:
            weakest = min(targets, key=health.get)
            health[weakest] -= damage
            orders.append(f"a{unit.id} {weakest}")
        else:
            goal = goals.get(unit.id) or min(enemy_at, key=lambda cell: distance(cell, unit.cell), default=None)
            free = [cell for cell in around if cell not in taken]
            if goal and free:
                # Closing the longer gap first keeps two ways forward open, so that a single unit cannot block it.
                step = min(free, key=lambda cell: (cell[0] - goal[0]) ** 2 + (cell[1] - goal[1]) ** 2)
                taken.remove(unit.cell)
                taken.add(step)
                orders.append(f"m{unit.id} {step[0]} {step[1]}")
    return orders
