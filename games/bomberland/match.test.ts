import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasPythonModule, sky } from "../../src/testing/index.ts";
import { play } from "../../src/testing/match.ts";
import { readState } from "./read-state.ts";
import { makeSpectacle } from "./spectacle.ts";
import { KIT_AGENT, reportIn, SHORT_GAME } from "./testing/sockets.ts";

const verify = async (folder) => expect((await sky(["replay", folder, "--verify"])).exitCode).toBe(0);

it.each(["2021", "v4"])("sapper beats random in lockstep under the %s rules", async (rules) => {
  const options = { rules, map_width: 9, map_height: 9, game_duration_ticks: 80 };
  const { summary } = await play({ game: "bomberland", options, bots: ["random", "sapper"] });
  expect(summary.real_time).toBe(false);
  expect(summary.bots).toMatchObject([
    { game_status: "lost", status: "finished", score: 0, invalid_moves: 0, no_moves: 0 },
    { game_status: "won", status: "finished", invalid_moves: 0, no_moves: 0 },
  ]);
});

describe.skipIf(!hasPythonModule("websockets"))("agents of the original", () => {
  const kit = { name: "kit", path: "./kit", run: "/usr/bin/python3 agent.py", protocol: "websocket" };
  const files = { "kit/agent.py": readFileSync(KIT_AGENT) };
  const options = { ...SHORT_GAME, initial_hp: 4, game_start_delay_ms: 200 };

  it.each([
    ["each other", [kit, kit], [0, 1]],
    ["a bot of the sky protocol", ["random", kit], [1]],
  ])("play %s, and know the state from events alone", async (_name, bots, seats) => {
    const { summary, log, frames, folder } = await play({ game: "bomberland", options, bots, files });
    const all = await frames();
    expect(summary).toMatchObject({ real_time: true, complete: true, bots: [{ reason: null }, { reason: null }] });
    expect(summary.sandbox).not.toEqual([]);
    for (const seat of seats) {
      const { state, winner, verdicts } = reportIn(log(seat));
      expect(state.connection.agent_id).toBe("ab"[seat]);
      expect(makeSpectacle(readState(state))).toEqual(all.at(-1).view);
      expect(winner).toBe({ won: "a", lost: "b", drawn: null }[summary.bots[0].game_status]);
      expect(new Set(verdicts)).toEqual(new Set([true]));
      expect(all.some(({ events }) => events?.some(({ order }) => order.agent_id === "ab"[seat]))).toBe(true);
    }
    await verify(folder);
  });

  it("may answer the last tick and still read the end, and are stopped if they stay", async () => {
    const tardy = `
import asyncio, json, os, signal, time, websockets
signal.signal(signal.SIGTERM, lambda *_: (print("told to stop", flush=True), os._exit(0)))
async def main():
    game = await websockets.connect(os.environ["GAME_CONNECTION_STRING"])
    while (packet := json.loads(await game.recv()))["type"] != "endgame_state":
        if packet["payload"]["tick"] == 3:
            await asyncio.sleep(0.3)
            await game.send(json.dumps({"type": "bomb", "unit_id": "d"}))
    print("read the end", flush=True)
    await game.wait_closed()
    print("closed with", game.close_code, flush=True)
asyncio.run(main())
time.sleep(100)`;
    const { log, summary } = await play({
      game: "bomberland",
      options: { ...options, max_ticks: 3 },
      bots: ["random", kit],
      files: { "kit/agent.py": tardy },
    });
    expect(log(1)).toMatch(/read the end\n.*closed with 1000\n.*told to stop/);
    expect(summary.bots[1]).toMatchObject({ status: "finished", reason: null });
  });

  it("get their own seat and a forward model, and nothing else", async () => {
    const curious = `
import asyncio, json, sys, websockets
game, model = sys.argv[1].split("?")[0], sys.argv[2]
async def first_packet(query):
    socket = await websockets.connect(game + "?" + query)
    try:
        print(query, "->", json.loads(await socket.recv())["payload"]["connection"]["agent_id"], flush=True)
    except websockets.ConnectionClosed as closed:
        print(query, "->", closed.rcvd.reason, flush=True)
    return socket
async def main():
    await first_packet("role=admin")
    await first_packet("role=spectator")
    other = await websockets.connect(model)
    await other.recv()
    for packet in [{"type": "request_tick"}, {"type": "request_game_reset"}, {"type": "bomb", "unit_id": "d"}]:
        await other.send(json.dumps(packet))
    await other.send(json.dumps({"type": "evaluate_next_state", "sequence_id": 5}))
    print(await other.recv(), flush=True)
    await other.send("x" * 200_000)
    await other.wait_closed()
    print("too long ->", other.close_code, flush=True)
    seat = await first_packet("role=agent&agentId=agentA")
    await seat.send(json.dumps({"type": "bomb", "unit_id": "c"}))
    await seat.send("hello")
    await first_packet("role=agent&agentId=agentB")
    await (await seat.ping())
asyncio.run(main())`;
    const bots = ["random", { ...kit, args: ["{url}", "{model_url}"] }];
    // Only the bot's exit ends this game, however slow the machine.
    const endless = { ...options, game_start_delay_ms: 0, game_duration_ticks: 1e6, initial_ammunition: 0 };
    const { log, frames } = await play({
      game: "bomberland",
      options: endless,
      bots,
      files: { "kit/agent.py": curious },
    });
    for (const line of [
      "role=admin -> in a match the only role is agent",
      "role=spectator -> in a match the only role is agent",
      "Cannot evaluate request 5: state must be an object",
      "A forward-model connection was dropped: Max payload size exceeded",
      "role=agent&agentId=agentA -> b",
      "role=agent&agentId=agentB -> this seat is taken",
      "Ignored a packet that is not an action: hello",
    ]) {
      expect(log(1)).toContain(line);
    }
    expect((await frames()).flatMap(({ events }) => events ?? [])).toEqual([{ leave: 1 }]);
  });
});
