import { createServer } from "node:net";
import { setImmediate as nextPass } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { LineConnection, type LineConnectionOptions } from "./connection.ts";
import { listen } from "./listen.ts";
import { connectClient } from "./testing/client.ts";

/** A server that answers each line with `<line>`, and hangs up on `bye`. */
async function echoServer(options: Partial<LineConnectionOptions> = {}, maxConnections?: number) {
  const seen = { lines: [] as string[], closes: [] as string[], connections: [] as LineConnection[], sockets: [] };
  const server = createServer((socket) => {
    const connection = new LineConnection(socket, {
      maxLineBytes: 300,
      onLine(line) {
        seen.lines.push(line);
        connection.send(`<${line}>\n`);
        if (line === "bye") connection.close();
      },
      onOverflow: () => connection.send("too long\n"),
      onClose: (reason) => seen.closes.push(reason),
      ...options,
    });
    seen.connections.push(connection);
    seen.sockets.push(socket);
    connection.send("hello\n");
  });
  const listener = await listen(server, { port: 0, maxConnections });
  onTestFinished(() => listener.close());
  const join = async () => {
    const client = await connectClient(listener.port);
    await client.until("hello\n");
    return client;
  };
  return { ...seen, listener, join };
}

test("lines may be split, joined, end in CRLF, hold any byte, or be too long", async () => {
  const client = await (await echoServer()).join();
  client.send("a\r\nb\nc");
  expect(await client.until("<b>\n")).toBe("<a>\n<b>\n");
  client.send(`d\n\x00\xff\n${"x".repeat(300)}\n${"y".repeat(5000)}\nend\n`);
  expect(await client.until("<end>\n")).toBe(`<cd>\n<\x00\xff>\n<${"x".repeat(300)}>\ntoo long\n<end>\n`);
});

test("what is sent in one pass is one write", async () => {
  const server = await echoServer();
  const client = await server.join();
  const write = vi.spyOn(server.sockets[0], "write");
  for (const text of ["a", "b", "c\n"]) server.connections[0].send(text);
  expect(await client.line()).toBe("abc");
  expect(write).toHaveBeenCalledTimes(1);
});

test("a half-closed client gets every answer, even those that the budget put off", async () => {
  const server = await echoServer({ linesPerSecond: 1000 });
  const client = await server.join();
  client.socket.end("x\n".repeat(1100));
  await client.closed;
  expect(client.take()).toBe("<x>\n".repeat(1100));
  expect(server.closes).toEqual(["left"]);
});

test("close delivers the last output and hands on no more input", async () => {
  const server = await echoServer();
  const client = await server.join();
  client.send(`bye\n${"more\n".repeat(50_000)}`);
  await client.closed;
  expect([client.take(), server.lines, server.closes]).toEqual(["<bye>\n", ["bye"], ["closed"]]);
});

test("a reset is a leave", async () => {
  const server = await echoServer();
  (await server.join()).socket.resetAndDestroy();
  await expect.poll(() => server.closes, { timeout: 60_000 }).toEqual(["left"]);
});

test("a client that does not read is cut off at the limit", async () => {
  const server = await echoServer({ maxUnsentBytes: 100_000 });
  (await server.join()).socket.pause();
  while (server.connections[0].open) {
    expect(server.sockets[0].writableLength).toBeLessThanOrEqual(110_000);
    server.connections[0].send("x".repeat(10_000));
    await nextPass();
  }
  expect(server.closes).toEqual(["not-reading"]);
});

test("a client that reads late loses nothing", async () => {
  const server = await echoServer();
  const client = await server.join();
  client.socket.pause();
  let sent = 0;
  for (; server.sockets[0].writableLength === 0; await nextPass()) {
    server.connections[0].send("x".repeat(100_000));
    sent += 100_000;
  }
  server.connections[0].send("tail");
  await nextPass();
  client.socket.resume();
  expect((await client.until(sent + 4)).slice(-5)).toBe("xtail");
});

test("a flood is held back while others are served", async () => {
  const server = await echoServer({ linesPerSecond: 10 });
  const [flooder, other] = [await server.join(), await server.join()];
  flooder.send("x\n".repeat(2_000_000));
  await flooder.until("<x>\n".repeat(11));
  other.send("ping\n");
  expect(await other.line()).toBe("<ping>");
  expect(server.lines.length).toBeLessThan(2000);
  expect(server.sockets[0].bytesRead).toBeLessThan(1_000_000);
});

test("a client that is given a higher rate is read at it", async () => {
  const server = await echoServer({ linesPerSecond: 1 });
  const client = await server.join();
  server.connections[0].setLinesPerSecond(1000);
  client.send("x\n".repeat(1000));
  expect(await client.until(4000)).toBe("<x>\n".repeat(1000));
});

test("a costly line makes the next ones wait", async () => {
  const heard: string[] = [];
  const server = await echoServer({
    onLine(line) {
      heard.push(line);
      server.connections[0].charge(1e9);
      server.connections[0].send("done\n");
    },
  });
  const client = await server.join();
  client.send("first\nsecond\n");
  await client.line();
  expect(heard).toEqual(["first"]);
});

test("listening is on loopback, capped, and names a port in use", async () => {
  const { listener, join } = await echoServer({}, 1);
  expect(listener.endpoint).toBe(`127.0.0.1:${listener.port}`);
  const first = await join();
  await expect(join()).rejects.toThrow("Closed");
  await expect(listen(createServer(), { port: listener.port })).rejects.toThrow(
    `Cannot listen on ${listener.endpoint}: the port is in use`,
  );
  await listener.close();
  await first.closed;
});
