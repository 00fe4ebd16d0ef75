import { createServer } from "node:net";
import { listen } from "sky-arena/host";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasNamespaces } from "../../../src/sandbox/testing/index.ts";
import { play } from "../../../src/testing/match.ts";
import { grpcBot, hasGrpc } from "../testing/grpc-bot.ts";

const TURN = "x, y = turn.Position.X, turn.Position.Y";
const match = { game: "lighthouses", options: { map: "cove", rounds: 30 } };

describe.skipIf(!hasGrpc || !hasNamespaces)("a gRPC bot in the sandbox", () => {
  test("plays beside its twin on the same ports, a classic bot and one of Sky's", async () => {
    const { summary } = await play({ ...match, bots: ["grpc", "classic", "grpc", "random"] });
    for (const bot of summary.bots) expect(bot).toMatchObject({ status: "finished", invalid_moves: 0, no_moves: 0 });
    expect(Math.min(summary.bots[0].score, summary.bots[2].score)).toBeGreaterThan(0);
  });

  test("is called in its own network whatever address it names, and keeps its seat however often it joins", async () => {
    let calls = 0;
    const canary = await listen(
      createServer((socket) => socket.destroy() && calls++),
      { port: 0 },
    );
    onTestFinished(() => canary.close());
    const files = grpcBot({
      "join(flags.gs, pb.NewPlayer(name=flags.bn, serverAddress=flags.la))": `[join(flags.gs, pb.NewPlayer(name=n, serverAddress="${canary.endpoint}")) for n in "abc"]`,
      "random.seed(self.me)": 'print("id", state.PlayerID, "of", state.PlayerCount)',
    });
    const bots = ["random", { path: "./bot", args: ["--bn", "{name}", "--la", "{listen}", "--gs", "{server}"] }];
    const { summary, log } = await play({ ...match, files, bots });
    expect(summary.bots[1]).toMatchObject({ status: "finished", no_moves: 0 });
    expect(log(1)).toContain("id 2 of 2");
    expect(log(1)).toContain("but Sky calls port 3001");
    expect(calls).toBe(0);
  });

  test("passes on a failed, late, oversized or senseless answer, and stays in", async () => {
    const faults = `self.n = getattr(self, "n", 0) + 1
        if self.n == 2: raise ValueError("oops")
        if self.n == 4: time.sleep(60)
        if self.n == 6: return pb.NewAction.FromString(b"\\x7a\\x90\\x4e" + b"x" * 10_000)
        if self.n == 8: return pb.NewAction(Action=9)
        if self.n == 10: return pb.NewAction(Action=MOVE)
        ${TURN}`;
    const keys = { files: grpcBot({ [TURN]: faults }), timeouts: { move: 1 }, limits: { reply: "4KB" } };
    const { summary, log } = await play({ ...match, ...keys, bots: ["./bot"] });
    expect(summary.bots[0]).toMatchObject({ status: "finished", no_moves: 3, invalid_moves: 2, penalty: 0 });
    for (const cause of ["oops", "RESOURCE_EXHAUSTED", "no Action 9", "needs a Destination"])
      expect(log(0)).toContain(cause);
  });

  test("is dropped if InitialState fails", async () => {
    const files = grpcBot({ "random.seed(self.me)": 'raise ValueError("not ready")' });
    const { summary } = await play({ ...match, files, bots: ["./bot", "random"] });
    expect(summary.bots[0]).toMatchObject({ reason: "protocol-error", detail: expect.stringContaining("not ready") });
  });
});

test.skipIf(!hasGrpc)("a gRPC bot plays without the sandbox, on free ports", async () => {
  const { summary } = await play({ ...match, sandbox: false, bots: ["grpc", "grpc"] });
  for (const bot of summary.bots) expect(bot).toMatchObject({ status: "finished", no_moves: 0 });
});
