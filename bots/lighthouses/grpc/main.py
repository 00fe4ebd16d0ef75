"""The gRPC protocol. Heads for the nearest lighthouse that is not its own, and takes it."""
import argparse
import random
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
from messages import ATTACK, MOVE, pb


class Bot:
    def initial_state(self, state: pb.NewPlayerInitialState, _context: grpc.ServicerContext) -> pb.PlayerReady:
        self.me, self.water = state.PlayerID, [list(line.Row) for line in state.Map]
        random.seed(self.me)
        return pb.PlayerReady(Ready=True)

    def turn(self, turn: pb.NewTurn, _context: grpc.ServicerContext) -> pb.NewAction:
        x, y = turn.Position.X, turn.Position.Y
        wanted = [light for light in turn.Lighthouses if light.Owner != self.me and light.Energy + 50 < turn.Energy]
        targets = [(light.Position.X, light.Position.Y) for light in wanted]
        if (x, y) in targets:
            return pb.NewAction(Action=ATTACK, Energy=turn.Energy, Destination=turn.Position)
        cells = [(x + dx, y + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if not self.water[x + dx][y + dy]]
        cell = random.choice(cells)
        if targets and random.random() < 0.8:
            cell = min(cells, key=lambda c: min(abs(c[0] - tx) + abs(c[1] - ty) for tx, ty in targets))
        return pb.NewAction(Action=MOVE, Destination=pb.Position(X=cell[0], Y=cell[1]))


def join(engine: str, player: pb.NewPlayer) -> None:
    while True:
        with grpc.insecure_channel(engine) as channel:
            try:
                channel.unary_unary("/GameService/Join")(player.SerializeToString(), timeout=1)
                return
            except grpc.RpcError:
                time.sleep(0.2)


def serve(bot: Bot, address: str) -> None:
    unary = grpc.unary_unary_rpc_method_handler
    methods = {
        "InitialState": unary(bot.initial_state, pb.NewPlayerInitialState.FromString, pb.PlayerReady.SerializeToString),
        "Turn": unary(bot.turn, pb.NewTurn.FromString, pb.NewAction.SerializeToString),
    }
    server = grpc.server(ThreadPoolExecutor(4), [grpc.method_handlers_generic_handler("GameService", methods)])
    server.add_insecure_port(address)
    server.start()
    server.wait_for_termination()


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--bn", required=True, help="the bot's name")
    parser.add_argument("--la", required=True, help="HOST:PORT on which the bot listens")
    parser.add_argument("--gs", required=True, help="HOST:PORT of the engine")
    flags = parser.parse_args()
    join(flags.gs, pb.NewPlayer(name=flags.bn, serverAddress=flags.la))
    serve(Bot(), flags.la)
