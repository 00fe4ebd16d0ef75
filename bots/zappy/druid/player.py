"""One player. It reads the server's lines and answers with batches of commands.

Every batch ends with Inventory, whose reply looks like no other. So the player never counts `ok` and `ko`, and lines
that nobody asked for cannot put it out of step.
"""
import random
import re
from collections import Counter
from typing import Dict, List, Optional

from forage import TOWARDS, forage
from team import STONES, TOP_LEVEL, WINNERS, Plan, Report, Team, plan_for, stones_for, stones_of

UNITS: Dict[str, int] = {"Inventory": 1, "Connect_nbr": 0, "Incantation": 0, "Fork": 42}
# The queue holds 10, and a batch ends with a report, Look and Inventory.
ROOM: int = 7
REPORT_UNITS: int = 120
# Reports take a moment to catch up, so a problem must persist this long before the player acts on it.
PATIENCE_UNITS: int = 90
FOOD_FOR_A_RITUAL: int = 3
# A team of fewer than six that has not changed for this long levels up at its current size, and tries to grow only this often.
STALL_UNITS: int = 600


class Player:
    def __init__(self, key: str, map_span: int, dice: random.Random) -> None:
        self.team = Team(key)
        self.dice = dice
        self.name = dice.randrange(1, 10**9)
        self.food_for_the_way = 5 + map_span // 6
        self.level = 1
        self.items: Counter = Counter()
        self.tiles: List[Counter] = [Counter()]
        self.slots: Optional[int] = None
        self.clients_wanted = 0
        # The time units that its own commands took. Rituals are left out, since team-mates stand still through them too.
        self.clock = 0
        self.starving = False
        self.walking = False
        self.leader = 0
        self.bearing: Optional[int] = None
        self.called_at = -PATIENCE_UNITS
        self.arrived = False
        self.sure_at = 0
        self.recruit_at = REPORT_UNITS
        self.reported = Report(self.name, 0, 0, 0, 0, ())
        self.reported_at = 0
        self.team_size = 1
        self.team_changed_at = 0

    def wake(self) -> List[str]:
        return ["Look", "Inventory"]

    def hear(self, line: str) -> List[str]:
        sound = re.match(r"message (\d), ?(.*)", line)
        if sound:
            self.hear_mate(int(sound[1]), self.team.read(sound[2], self.clock))
        elif line.startswith("eject") or (line == "ok" and self.walking):
            self.bearing, self.arrived = None, False
        elif line.startswith("Current level"):
            self.level = int(line.split()[-1])
            self.sure_at = self.clock
        elif line.isdigit():
            self.slots = int(line)
        elif line.startswith("["):
            counts = re.findall(r"([a-z]+) (\d+)", line)
            if counts:
                self.items = Counter({item: int(count) for item, count in counts})
                return self.next_batch()
            self.tiles = [Counter(tile.split()) for tile in line.strip("[]").split(",")]
        return []

    def hear_mate(self, direction: int, report: Optional[Report]) -> None:
        if not report or report.leader != report.name or report.level != self.level or report.name == self.name:
            return
        # Of two leaders, the one with the lower name stays.
        if self.leader == 0 or report.name <= self.leader:
            self.leader, self.bearing, self.called_at = report.name, direction, self.clock
            self.arrived = direction == 0

    def report(self) -> Report:
        leader = self.leader if self.arrived or self.leader == self.name else 0
        stones = tuple(self.items[stone] for stone in STONES)
        return Report(self.name, self.reported.serial + 1, self.level, self.items["food"], leader, stones)

    def next_batch(self) -> List[str]:
        self.walking = False
        batch = self.decide()
        now, last, quiet = self.report(), self.reported, self.clock - self.reported_at
        urgent = self.leader == self.name or (now.level, now.leader) != (last.level, last.leader)
        if urgent or quiet >= (REPORT_UNITS if now.stones == last.stones else REPORT_UNITS // 3):
            self.reported, self.reported_at = now, self.clock
            batch.insert(0, f"Broadcast {self.team.write(now)}")
        batch += self.wake()
        self.clock += sum(UNITS.get(command, 7) for command in batch)
        return batch

    def decide(self) -> List[str]:
        everyone = [self.report(), *self.team.mates(self.name, self.clock)]
        peers = [report for report in everyone if report.level == self.level]
        if len(everyone) != self.team_size:
            self.team_size, self.team_changed_at = len(everyone), self.clock
        stalled = self.team_size < WINNERS and self.clock - self.team_changed_at > STALL_UNITS
        plan = plan_for(everyone, self.team_size if stalled else WINNERS)
        self.starving = self.items["food"] < (3 * FOOD_FOR_A_RITUAL if self.starving else FOOD_FOR_A_RITUAL)
        if self.level == 1:
            return self.rise_alone()
        last_sign = self.sure_at if self.leader == self.name else self.called_at
        if self.starving or self.clock - last_sign > PATIENCE_UNITS:
            self.leader, self.arrived = 0, False
        if self.leader == 0 and plan and self.should_lead(plan, peers):
            self.leader, self.sure_at = self.name, self.clock
        if plan or self.leader:
            self.recruit_at, self.slots = self.clock + PATIENCE_UNITS, None
        if self.leader == self.name:
            return self.lead(plan, peers)
        if self.leader:
            return self.follow()
        if self.clock >= self.recruit_at and not self.starving and min(everyone).name == self.name:
            return self.recruit(max(1, WINNERS - len(everyone)), stalled)
        return self.gather(peers, any(report.leader for report in everyone))

    def rise_alone(self) -> List[str]:
        """The first ritual needs one player and one stone."""
        fed = self.items["food"] > FOOD_FOR_A_RITUAL + 2
        if fed and (self.tiles[0]["linemate"] or self.items["linemate"]):
            return self.lay_stones() + ["Incantation"]
        wanted = Counter(food=20, linemate=int(not self.items["linemate"]))
        return forage(self.tiles, wanted, {"food": 1.0 if fed else 20.0, "linemate": 5.0}, ROOM, self.dice)

    def food_for(self, goal: int) -> int:
        return self.food_for_the_way + (goal - self.level) * 5 // 2

    def should_lead(self, plan: Plan, peers: List[Report]) -> bool:
        fed = [report for report in peers if report.food >= self.food_for(plan.goal)]
        ready = len(fed) >= plan.size and not stones_for(plan.level, plan.goal) - stones_of(fed)
        return plan.level == self.level and ready and min(fed).name == self.name

    def lead(self, plan: Optional[Plan], peers: List[Report]) -> List[str]:
        if not plan or plan.level != self.level:
            return []
        fit = [report for report in peers if report.food >= FOOD_FOR_A_RITUAL]
        missing = stones_for(self.level, self.level + 1) - self.tiles[0]
        if len(fit) >= plan.size and not missing - stones_of(fit):
            self.sure_at = self.clock
        present = min(self.tiles[0]["player"], sum(report.leader == self.name for report in fit))
        if present < plan.size:
            return self.snack()
        return self.lay_stones() if missing else ["Incantation"]

    def follow(self) -> List[str]:
        if self.arrived:
            return self.lay_stones() or self.snack()
        if not self.bearing:
            return self.snack()
        self.walking = True
        steps, self.bearing = TOWARDS[self.bearing], None
        return self.snack()[:1] + steps

    def lay_stones(self) -> List[str]:
        """Sets down only the stones for the next ritual, since anybody can take what is on the ground."""
        missing = stones_for(self.level, min(self.level + 1, TOP_LEVEL)) - self.tiles[0]
        return [f"Set {stone}" for stone in (missing & self.items).elements()][:ROOM]

    def snack(self) -> List[str]:
        return ["Take food"] if self.tiles[0]["food"] else []

    def recruit(self, needed: int, stalled: bool) -> List[str]:
        if self.slots is None:
            return ["Connect_nbr"]
        eggs = min(max(0, needed - self.slots), self.items["food"] // 2)
        if eggs > 0:
            self.slots = None
            if stalled:
                self.recruit_at = self.clock + STALL_UNITS
            return ["Fork"]
        self.clients_wanted, self.slots = min(needed, self.slots), None
        self.recruit_at = self.clock + 2 * REPORT_UNITS
        return []

    def gather(self, peers: List[Report], mates_meet: bool) -> List[str]:
        food, enough = self.items["food"], self.food_for(TOP_LEVEL)
        # One spare of each stone makes up for a theft.
        wanted = stones_for(self.level, TOP_LEVEL) + Counter(STONES) - stones_of(peers)
        wanted["food"] = max(0, enough + 12 - food)
        worth = {stone: 2.0 + index for index, stone in enumerate(STONES)}
        worth["food"] = 20.0 if food < 5 else 3.0 if food < enough + 2 else 0.5
        tiles = [Counter(food=tile["food"]) if mates_meet and tile["player"] > 1 else tile for tile in self.tiles]
        return forage(tiles, wanted, worth, ROOM, self.dice)
