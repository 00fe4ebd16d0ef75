"""What a player knows of its team. All of it comes by broadcast, so team-mates may be separate processes."""
import hashlib
import re
from collections import Counter
from typing import Dict, Iterable, List, NamedTuple, Optional, Tuple

STONES: Tuple[str, ...] = ("linemate", "deraumere", "sibur", "mendiane", "phiras", "thystame")
# By level: the players of a ritual, and then its stones.
RITUALS: Dict[int, Tuple[int, ...]] = {
    1: (1, 1, 0, 0, 0, 0, 0),
    2: (2, 1, 1, 1, 0, 0, 0),
    3: (2, 2, 0, 1, 0, 2, 0),
    4: (4, 1, 1, 2, 0, 1, 0),
    5: (4, 1, 2, 1, 3, 0, 0),
    6: (6, 1, 2, 3, 0, 1, 0),
    7: (6, 2, 2, 2, 2, 2, 1),
}
TOP_LEVEL: int = 8
WINNERS: int = 6
# A team-mate that is silent for longer than a ritual and two reports is assumed to be dead.
SILENCE_UNITS: int = 650


class Report(NamedTuple):
    name: int
    serial: int
    level: int
    food: int
    # The leader on whose tile it stands, or 0. A leader names itself, and its report then tells the others to gather.
    leader: int
    stones: Tuple[int, ...]


class Plan(NamedTuple):
    """The next players to level up: `size` of them, from `level` to `goal`."""
    level: int
    goal: int
    size: int


def stones_for(level: int, goal: int) -> Counter:
    return Counter({stone: sum(RITUALS[step][1 + index] for step in range(level, goal))
                    for index, stone in enumerate(STONES)})


def stones_of(reports: Iterable[Report]) -> Counter:
    return Counter(dict(zip(STONES, map(sum, zip(*(report.stones for report in reports))))))


def plan_for(reports: List[Report], team_size: int) -> Optional[Plan]:
    """Six players of one level go up to level 8; smaller groups gain one level at a time. None: the team needs more players."""
    for level in range(TOP_LEVEL - 1, 0, -1):
        peers = sum(report.level == level for report in reports)
        if peers >= WINNERS:
            return Plan(level, TOP_LEVEL, WINNERS)
        if peers >= RITUALS[level][0] and sum(report.level >= level for report in reports) >= team_size:
            return Plan(level, level + 1, peers)
    return None


class Team:
    def __init__(self, key: str) -> None:
        self.key = hashlib.sha256(key.encode()).digest()
        self.heard: Dict[int, Tuple[Report, int]] = {}

    def seal(self, body: str) -> str:
        return hashlib.blake2s(body.encode(), key=self.key, digest_size=5).hexdigest()

    def write(self, report: Report) -> str:
        """One word, since some servers allow no spaces in a broadcast."""
        body = "_".join(map(str, report[:-1] + report.stones))
        return f"{body}_{self.seal(body)}"

    def read(self, text: str, now: int) -> Optional[Report]:
        """Rivals hear everything. The signature rejects forged messages, and the serial number rejects replayed ones."""
        body, _, seal = text.strip(' "').rpartition("_")
        if not re.fullmatch("[0-9_]{1,100}", body) or seal != self.seal(body):
            return None
        numbers = tuple(map(int, body.split("_")))
        report = Report(*numbers[:5], numbers[5:])
        if report.name in self.heard and report.serial <= self.heard[report.name][0].serial:
            return None
        self.heard[report.name] = (report, now)
        return report

    def mates(self, own_name: int, now: int) -> List[Report]:
        return [report for report, when in self.heard.values() if now - when < SILENCE_UNITS and report.name != own_name]
