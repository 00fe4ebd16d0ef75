import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import type { BotNetwork } from "../../game/protocol.ts";
import { hasPythonModule } from "../../testing/index.ts";
import {
  ALL_MODES,
  BOTH_MODES,
  eventually,
  hasNamespaces,
  LANDLOCK,
  MB,
  type Mode,
  NAMESPACES,
  OFF,
  python,
  run,
  start,
} from "../testing/index.ts";

const PRELUDE = "import socket, sys\ngame, own = map(int, sys.argv[1:3])\n";

async function startNetworked(mode: Mode, code: string) {
  const started = await start(mode, [], {
    network: { serve: { game: 80 }, call: { own: 3001 } },
    command: (ports) => ({ argv: python(PRELUDE + code, `${ports.game}`, `${ports.own}`), env: {} }),
  });
  const network = started.program.network as BotNetwork;
  return { ...started, network, connection: () => new Promise<Socket>((take) => network.onConnection("game", take)) };
}

describe.each([...ALL_MODES.filter((mode) => !mode.deny), OFF])("$name", (mode) => {
  test("a bot reaches Sky on localhost, and its last words arrive", async () => {
    const code = "s = socket.create_connection(('localhost', game))\ns.sendall(s.recv(9) * 100000)";
    const { network, connection } = await startNetworked(mode, code);
    expect(network.ports.game === 80).toBe(mode.sandbox);
    const socket = await connection();
    socket.write("ab");
    expect((await text(socket)).length).toBe(200_000);
  });

  test("Sky reaches a bot once it listens, and a half-close passes", async () => {
    const code = `input()
server = socket.create_server(('', own)); print('listening')
s = server.accept()[0]; s.sendall(s.makefile('rb').read().upper())`;
    const { network, program, until } = await startNetworked(mode, code);
    const tooEarly = connect(network.socketPath("own")).on("error", () => {});
    await new Promise((closed) => tooEarly.resume().on("close", closed));
    program.send("\n");
    await until("listening");
    expect(await text(connect({ path: network.socketPath("own"), allowHalfOpen: true }).end("hello"))).toBe("HELLO");
  });
});

describe.skipIf(!hasNamespaces)("a network of its own", () => {
  test("holds no other port, of the machine or of another bot", async () => {
    const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const code = `print(socket.socket().connect_ex(('127.0.0.1', ${(server.address() as AddressInfo).port})) == 0)`;
    await (await startNetworked(OFF, code)).until("True");
    await (await startNetworked(NAMESPACES, code)).until("False");

    const listener = "s = socket.create_server(('', own)); print('listening'); input()";
    await (await startNetworked(NAMESPACES, listener)).until("listening");
    await (await startNetworked(NAMESPACES, "print(socket.socket().connect_ex(('127.0.0.1', own)) == 0)")).until(
      "False",
    );
  });

  test("a bot is held back while Sky does not read", async () => {
    const code = `s = socket.create_connection(('127.0.0.1', game)); s.settimeout(0.3); sent = 0
try:
  while sent < 1 << 28: sent += s.send(bytes(65536))
except TimeoutError: pass
print(sent); input()`;
    const { connection, seen, until } = await startNetworked(NAMESPACES, code);
    const socket = await connection();
    await until("\n");
    expect(Number(seen.output)).toBeLessThan(32 * MB);
    let received = 0;
    socket.on("data", (bytes) => (received += bytes.length));
    await eventually(() => received === Number(seen.output));
  });

  test("connections are bounded", async () => {
    const code = `held = []
for _ in range(200):
  held.append(socket.create_connection(('127.0.0.1', game)))
  if held[-1].recv(1) != b'+': break
print(len(held) - 1, 'served')`;
    const { network, seen, until } = await startNetworked(NAMESPACES, code);
    network.onConnection("game", (socket) => socket.resume().write("+"));
    await until("served");
    expect(seen.output).toBe("128 served\n");
  });

  test.skipIf(!hasPythonModule("grpc"))("gRPC serves and calls", async () => {
    const code = `import grpc
from concurrent.futures import ThreadPoolExecutor
server = grpc.server(ThreadPoolExecutor(4))
echo = {'Echo': grpc.unary_unary_rpc_method_handler(lambda request, _: request)}
server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler('Test', echo)])
server.add_insecure_port(f'[::]:{own}'); server.start()
print(grpc.insecure_channel(f'localhost:{own}').unary_unary('/Test/Echo')(b'echo').decode())`;
    const { seen, program } = await startNetworked(NAMESPACES, code);
    await program.exited;
    expect(seen).toMatchObject({ output: "echo\n", log: "" });
  });
});

test.skipIf(!BOTH_MODES.includes(LANDLOCK))("without namespaces a network is refused, with the reason", async () => {
  await expect(run(LANDLOCK, ["/bin/true"], { network: { serve: { game: 80 } } })).rejects.toThrow(
    /network of its own.*namespaces are denied.*Operation not permitted.*Docker/s,
  );
});
