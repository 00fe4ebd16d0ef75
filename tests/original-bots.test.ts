// Bots of the original servers, with the habits of their starter kits and nothing of Sky's examples.
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { BOTH_MODES, hasNamespaces, LANDLOCK, tool } from "../src/sandbox/testing/index.ts";
import { DEBIAN_PYTHON, hasPythonModule, sky, temporaryFolder } from "../src/testing/index.ts";

const CLASSIC = `#!/bin/sh
read -r greeting
echo '{"name": "shell", "unknown": 1}'
while read -r state; do printf '{"command": "move", "x": 0.0, "y": 0}\\r\\n'; read -r result; done
`;

/** Opens its port only after Join, and never exits. */
const GRPC = `
import grpc, sys
from concurrent.futures import ThreadPoolExecutor
flags = dict(word.split("=") for word in sys.argv[1:])
text = lambda field, value: bytes([field << 3 | 2, len(value)]) + value.encode()
join = grpc.insecure_channel(flags["--gs"]).unary_unary("/GameService/Join")
while True:
    try:
        join(text(1, flags["--bn"]) + text(2, flags["--la"]), timeout=1)
        break
    except grpc.RpcError: pass
empty = grpc.unary_unary_rpc_method_handler(lambda request, context: b"")
handler = grpc.method_handlers_generic_handler("GameService", {"InitialState": empty, "Turn": empty})
server = grpc.server(ThreadPoolExecutor(10), [handler])
server.add_insecure_port(flags["--la"])
server.start()
server.wait_for_termination()
`;

/** Acts before the first tick, and connects again forever. */
const WEBSOCKET = `
import asyncio, json, os, websockets
async def main():
    while True:
        try:
            async with websockets.connect(os.environ["GAME_CONNECTION_STRING"]) as socket:
                state = json.loads(await socket.recv())["payload"]
                for unit in state["agents"][state["connection"]["agent_id"]]["unit_ids"]:
                    await socket.send(json.dumps({"type": "bomb", "unit_id": unit}))
                async for _ in socket: pass
        except (OSError, websockets.WebSocketException): await asyncio.sleep(0.01)
asyncio.run(main())
`;

const networked = (protocol: string) => ({ path: "./kit", run: [DEBIAN_PYTHON, "main.py"], protocol });

describe.each([
  {
    game: "lighthouses",
    module: "grpc",
    options: { map: "cove", rounds: 5 },
    bots: [networked("grpc"), { path: "./classic.sh", protocol: "classic" }],
    files: { "kit/main.py": GRPC, "classic.sh": CLASSIC },
  },
  {
    game: "bomberland",
    module: "websockets",
    options: { max_ticks: 10, tick_rate_hz: 100, game_start_delay_ms: 0 },
    bots: [networked("websocket"), "random"],
    files: { "kit/main.py": WEBSOCKET },
  },
])("$game", ({ module, files, ...match }) => {
  const project = (keys = {}) => {
    const text = JSON.stringify({ ...match, timeouts: { init: 60, move: 30 }, ...keys });
    return temporaryFolder({ ...files, "match.yaml": text });
  };

  test.skipIf(!hasNamespaces || !hasPythonModule(module))("plays a tournament in both seats", async () => {
    const { stdout } = await sky(["run", "match.yaml", "--json"], { cwd: project({ tournament: { games: 2 } }) });
    const played = { matches: 2, disqualified: 0 };
    expect(JSON.parse(`${stdout}`)).toMatchObject({ complete: true, standings: [played, played] });
  });

  test.skipIf(!BOTH_MODES.includes(LANDLOCK) || !hasPythonModule(module))(
    "plays where namespaces are denied",
    async () => {
      const command = ["namespaces", process.execPath, packagePath("bin/sky.js"), "run", "match.yaml", "--json"];
      const { stdout } = await execa(tool("deny"), command, { cwd: project() });
      const played = { status: "finished", no_moves: 0 };
      expect(JSON.parse(stdout)).toMatchObject({ sandbox: ["landlock", "seccomp"], bots: [played, played] });
    },
  );
});
