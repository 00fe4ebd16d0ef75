"""The AI protocol: a connection for each player. The process opens more when its team is short of players."""
import argparse
import random
import selectors
import socket
import sys
from typing import List, Optional

from player import Player

FAILURE: int = 84


class Link:
    """One connection, from WELCOME on."""

    def __init__(self, flags: argparse.Namespace) -> None:
        self.socket = socket.create_connection((flags.host, flags.port))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.flags = flags
        self.player: Optional[Player] = None
        self.unfinished = b""

    def serve(self) -> bool:
        """Answers what has arrived, and says whether the connection goes on."""
        try:
            received = self.socket.recv(65536)
            *lines, self.unfinished = (self.unfinished + received).split(b"\n")
            for line in (raw.decode("latin-1").strip() for raw in lines):
                if line == "dead" or (line == "ko" and not self.player):
                    return False
                commands = self.answer(line)
                if commands:
                    self.socket.sendall("".join(f"{command}\n" for command in commands).encode())
        except OSError:
            return False
        return bool(received)

    def answer(self, line: str) -> List[str]:
        if self.player:
            return self.player.hear(line)
        if line == "WELCOME":
            return [self.flags.team]
        size = line.split()
        if len(size) != 2 or not all(side.isdigit() for side in size):
            return []
        self.player = Player(self.flags.team + self.flags.key, sum(map(int, size)), random.Random())
        return self.player.wake()


def read_flags(args: List[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(add_help=False, description="A Zappy AI client.")
    parser.add_argument("-p", dest="port", type=int, required=True)
    parser.add_argument("-n", dest="team", required=True)
    parser.add_argument("-h", dest="host", default="localhost")
    parser.add_argument("--key", default="", help="a secret of the team's, so that rivals cannot forge its calls")
    parser.add_argument("--help", action="help")
    return parser.parse_args(args)


def play(args: List[str]) -> int:
    flags = read_flags(args)
    selector = selectors.DefaultSelector()
    joined = False

    def connect() -> None:
        try:
            link = Link(flags)
            selector.register(link.socket, selectors.EVENT_READ, link)
        except (OSError, OverflowError) as error:
            print(f"Cannot reach {flags.host}:{flags.port}: {error}", file=sys.stderr)

    connect()
    if not selector.get_map():
        return FAILURE
    while selector.get_map():
        for ready, _ in selector.select():
            link = ready.data
            if not link.serve():
                selector.unregister(link.socket)
                link.socket.close()
            joined = joined or link.player is not None
            while link.player and link.player.clients_wanted > 0:
                link.player.clients_wanted -= 1
                connect()
    if not joined:
        print(f"The server has no free slot in a team called {flags.team}.", file=sys.stderr)
    return 0 if joined else FAILURE
