import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import type { BotNetwork } from "../../game/protocol.ts";
import { hasPythonModule } from "../../testing/index.ts";
import { ALL_MODES, eventually, MB, type Mode, OFF, python, start } from "../testing/index.ts";

const PRELUDE = "import socket, sys\ngame, own = map(int, sys.argv[1:3])\n";

async function startNetworked(mode: Mode, code: string) {
  const started = await start(mode, [], {
    limits: { processes: 2 },
    network: { serve: { game: 80 }, call: { own: 3001 } },
    command: (ports) => ({ argv: python(PRELUDE + code, `${ports.game}`, `${ports.own}`), env: {} }),
  });
  const network = started.program.network as BotNetwork;
  return { ...started, network, connection: () => new Promise<Socket>((take) => network.onConnection("game", take)) };
}

describe.each([...ALL_MODES, OFF])("$name", (mode) => {
  test("a bot reaches Sky on localhost, and its last words arrive", async () => {
    const code = "s = socket.create_connection(('localhost', game))\ns.sendall(s.recv(9) * 100000)";
    const { network, connection } = await startNetworked(mode, code);
    expect(network.ports.game === 80).toBe(mode.sandbox);
    const socket = await connection();
    socket.write("ab");
    expect((await text(socket)).length).toBe(200_000);
  });

  test("a child plays on after its parent has ended, until it ends too or is killed", async () => {
    const code = `import os, time
s, parent = socket.create_connection(('127.0.0.1', game)), os.getpid()
s.recv(1)
if os.fork(): os._exit(3)
while os.getppid() == parent: time.sleep(0.01)
time.sleep(0.1); print('orphan'); s.recv(1)`;
    for (const isKilled of [false, true]) {
      const { connection, program, until } = await startNetworked(mode, code);
      const socket = await connection();
      socket.write("a");
      await until("orphan");
      if (isKilled) program.kill();
      else socket.end();
      expect(await program.exited).toEqual({ code: 3, signal: null, refused: [] });
    }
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

describe.each(ALL_MODES)("$name: a network of its own", (mode) => {
  test("holds no other port, of the machine or of another bot", async () => {
    const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const code = `print(socket.socket().connect_ex(('127.0.0.1', ${(server.address() as AddressInfo).port})) == 0)`;
    await (await startNetworked(OFF, code)).until("True");
    await (await startNetworked(mode, code)).until("False");

    const listener = "s = socket.create_server(('', own)); print('listening'); input()";
    await (await startNetworked(mode, listener)).until("listening");
    await (await startNetworked(mode, "print(socket.socket().connect_ex(('127.0.0.1', own)) == 0)")).until("False");
  });

  test("has no other way to a port of the machine, and opens none on it", async () => {
    let calls = 0;
    const canary = createServer((socket) => void calls++ || socket.destroy()).listen(0, "127.0.0.1");
    onTestFinished(() => void canary.close());
    await once(canary, "listening");
    const code = `import ctypes, struct, threading
canary = ('127.0.0.1', ${(canary.address() as AddressInfo).port})
def works(attempt):
  try: attempt(socket.socket()); return True
  except OSError: return False
def after_game(s): s.connect(('127.0.0.1', game)); libc.connect(s.fileno(), bytes(16), 16); s.connect(canary)
libc = ctypes.CDLL(None)
print([works(attempt) for attempt in (
  lambda s: s.sendto(b'x', socket.MSG_FASTOPEN, canary), lambda s: s.sendmsg([b'x'], [], socket.MSG_FASTOPEN, canary),
  lambda _: socket.socket(socket.AF_INET6).connect(('::ffff:127.0.0.1', canary[1])), after_game,
  lambda _: socket.socket(type=socket.SOCK_DGRAM))])
packed = [struct.pack('=H', socket.AF_INET) + struct.pack('!H4B8x', port, 127, 0, 0, 1) for port in (game, canary[1])]
address = ctypes.create_string_buffer(packed[0])
def flip():
  while True: ctypes.memmove(address, packed[0], 16); ctypes.memmove(address, packed[1], 16)
threading.Thread(target=flip, daemon=True).start()
for _ in range(100):
  with socket.socket() as s: libc.connect(s.fileno(), address, 16)
ports, held = [], []
for bind in (lambda s: None, lambda s: s.bind(('', 0)), lambda s: s.bind(('', 47311))):
  if works(lambda s: (held.append(s), bind(s), s.listen())): ports.append(held[-1].getsockname()[1])
print(ports); input()`;
    const { seen, until } = await startNetworked(mode, code);
    await eventually(() => seen.output.split("\n").length > 2, "both lines", seen);
    await until("[False, False, False, False, False]");
    expect(calls).toBe(0);
    const listening = JSON.parse(seen.output.split("\n")[1]);
    expect(listening.length).toBe(mode.deny ? 0 : 3);
  });

  test("a socket keeps what was set up before it connected, and its close arrives", async () => {
    const code = `import select
s = socket.socket(socket.AF_INET6); s.setblocking(False); s.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
waiting = select.epoll(); waiting.register(s, select.EPOLLIN)
s.connect_ex(('::ffff:127.0.0.1', game))
while not waiting.poll()[0][1] & select.EPOLLIN: pass
s.send(s.recv(9) + bytes([48 + s.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)])); s.close(); input()`;
    const socket = await (await startNetworked(mode, code)).connection();
    socket.write("a");
    expect(await text(socket)).toBe("a1");
  });

  test("a bot is held back while Sky does not read", async () => {
    const code = `s = socket.create_connection(('127.0.0.1', game)); s.settimeout(0.3); sent = 0
try:
  while sent < 1 << 28: sent += s.send(bytes(65536))
except TimeoutError: pass
print(sent); input()`;
    const { connection, seen, until } = await startNetworked(mode, code);
    const socket = await connection();
    await until("\n");
    expect(Number(seen.output)).toBeLessThan(32 * MB);
    let received = 0;
    socket.on("data", (bytes) => (received += bytes.length));
    await eventually(() => received === Number(seen.output));
  });

  test.skipIf(mode.deny)("connections that it makes to itself and never accepts count as memory", async () => {
    const code = `server = socket.create_server(('', own), backlog=4096)
for _ in range(2000): socket.create_connection(('127.0.0.1', own)).close()
input()`;
    expect((await (await startNetworked(mode, code)).program.exited).violation?.reason).toBe("memory-limit");
  });

  test("connections are bounded", async () => {
    const code = `held = []
for _ in range(200):
  held.append(socket.create_connection(('127.0.0.1', game)))
  if held[-1].recv(1) != b'+': break
print(len(held) - 1, 'served')`;
    const { network, seen, until } = await startNetworked(mode, code);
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
    const { seen, program } = await startNetworked(mode, code);
    await program.exited;
    expect(seen).toMatchObject({ output: "echo\n", log: "" });
  });
});
