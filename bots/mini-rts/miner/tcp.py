"""A client of the mini-RTS protocol. It tracks the board from the events, and plays game after game."""
import random
import socket
from typing import Dict, Iterator, List

from strategy import Cell, Unit, plan


class Board:
    def __init__(self, unit_hp: int) -> None:
        self.unit_hp = unit_hp
        self.units: Dict[int, Unit] = {}
        self.owners: Dict[int, str] = {}
        self.resources: Dict[Cell, int] = {}

    def add_unit(self, owner: str, id: int, x: int, y: int, hp: int) -> None:
        self.units[id] = Unit(id, (x, y), hp)
        self.owners[id] = owner

    def apply(self, kind: str, rest: str) -> None:
        if kind == "p":
            self.units, self.owners = {}, {}
            for player in rest.split(";")[1:-1]:
                head, *units = player.split(",")[:-1]
                for unit in units:
                    self.add_unit(head.split()[0], *numbers(unit))
        elif kind == "r":
            self.resources = {(x, y): hp for x, y, hp in map(numbers, rest.split(";")[1:-1])}
        elif kind == "u":
            owner, fields = rest.split(" ", 1)
            self.add_unit(owner, *numbers(fields), self.unit_hp)
        elif kind == "l":
            self.units = {id: unit for id, unit in self.units.items() if self.owners[id] != rest}
        elif kind == "m":
            id, x, y = numbers(rest)
            self.units[id].cell = (x, y)
        elif kind == "a":
            _, target, hp = numbers(rest)
            self.units[target].hp = hp
            if hp == 0:
                del self.units[target]
        elif kind == "d":
            id, hp = numbers(rest)
            self.resources[self.units[id].cell] = hp
            if hp == 0:
                del self.resources[self.units[id].cell]
        elif kind == "f":
            x, y, hp = numbers(rest)
            self.resources[x, y] = hp


def numbers(text: str) -> List[int]:
    return [int(word) for word in text.split()]


def batches(server: socket.socket) -> Iterator[List[str]]:
    """Yields the complete lines of each read together, so that a bot that has fallen behind answers only the latest tick."""
    unfinished = ""
    for data in iter(lambda: server.recv(1 << 20), b""):
        *lines, unfinished = (unfinished + data.decode()).split("\n")
        yield lines


def play(host: str, port: int, name: str) -> None:
    server = socket.create_connection((host, port))
    server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for lines in batches(server):
        replies = []
        for kind, rest in ((line[0], line[1:]) for line in lines):
            if kind == "c":
                fields, alphabet = rest.rsplit(" ", 1)
                _, _, width, height, _, _, _, unit_hp, damage = numbers(fields)
                board = Board(unit_hp)
                name = "".join(letter for letter in name if letter in alphabet)
                replies.append(f"n{name}")
            elif kind == "n":
                name = name[:19] + random.choice(alphabet)
                replies.append(f"n{name}")
            elif kind in "yWL" or (kind == "l" and rest == name):
                if kind != "y":
                    print("won" if kind == "W" else "lost", flush=True)
                board = Board(unit_hp)
                replies.append("j")
            else:
                board.apply(kind, rest)
        if "t" in lines:
            own = [unit for unit in board.units.values() if board.owners[unit.id] == name]
            enemies = [unit for unit in board.units.values() if board.owners[unit.id] != name]
            replies += plan(own, enemies, board.resources, (width, height), damage)
        server.sendall("".join(f"{reply}\n" for reply in replies).encode())
