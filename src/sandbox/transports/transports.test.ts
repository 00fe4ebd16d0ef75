import { describe, expect, test } from "vitest";
import { hasPythonModule } from "../../testing/index.ts";
import { ALL_MODES, BOTH_MODES, eventually, MB, OFF, python, run, shell, start } from "../testing/index.ts";

const ZMQ = "import zmq, os\ns = zmq.Context().socket(zmq.PAIR)\ns.connect(os.environ['SKY_ENDPOINT'])\n";

describe.each([...ALL_MODES, OFF])("$name", (mode) => {
  test("stdio carries both ways, and the log apart", async () => {
    const { program, seen } = await start(mode, shell('read line; echo "got $line"; echo note >&2; exit 3'));
    program.send("é\n");
    expect(await program.exited).toEqual({ code: 3, signal: null, refused: [] });
    expect(seen).toMatchObject({ output: "got é\n", log: "note\n" });
  });

  test("the standard streams can be opened by name", async () => {
    const { program, seen } = await start(mode, shell("read x </dev/stdin; echo $x >/dev/stdout; echo b >/dev/stderr"));
    program.send("a\n");
    await program.exited;
    expect(seen).toMatchObject({ output: "a\n", log: "b\n" });
  });

  test.each(['3<"$SKY_IN" 4>"$SKY_OUT"', '4>"$SKY_OUT" 3<"$SKY_IN"'])("named pipes open as %s", async (opening) => {
    const script = `exec ${opening}; read x <&3; echo "$x!" >&4; echo aside`;
    const { program, seen } = await start(mode, shell(script), { transport: "fifo" });
    program.send("a\n");
    await program.exited;
    expect(seen).toMatchObject({ output: "a!\n", log: "aside\n" });
  });

  test.skipIf(!hasPythonModule("zmq"))("on zmq a line is a message, and last words arrive", async () => {
    const bot = python(`${ZMQ}for _ in range(2): s.send(b'[' + s.recv() + b'\\n]')\ns.close(); s.context.term()`);
    const { program, seen } = await start(mode, bot, { transport: "zmq" });
    program.send("1\n2\n");
    expect((await program.exited).code).toBe(0);
    expect(seen).toMatchObject({ output: "[1 ]\n[2 ]\n", log: "" });
    expect(program.queuedBytes).toBe(0);
  });
});

describe.each(BOTH_MODES.slice(0, 1))("misbehaviour", (mode) => {
  test.skipIf(!hasPythonModule("zmq")).each([
    ["one part", "s.send(b'x' * 2000)"],
    ["many parts", "s.send_multipart([b''] * 2000)"],
  ])("a zmq message past the limit in %s is a violation", async (_, sending) => {
    const result = await run(mode, python(`${ZMQ}${sending}; s.recv()`), { transport: "zmq", limits: { reply: 1000 } });
    expect(result).toMatchObject({ output: "", violation: { reason: "output-limit" } });
  });

  test("what a program does not read is queued, and arrives in order", async () => {
    const { program, seen } = await start(mode, ["/bin/cat"]);
    program.suspend();
    const parts = ["é".repeat(MB), "b", "c".repeat(MB)];
    for (const part of parts) program.send(part);
    expect(program.queuedBytes).toBeGreaterThan(2 * MB);
    program.closeInput();
    program.resume();
    await program.exited;
    expect(seen.output === parts.join("")).toBe(true);
    expect(program.queuedBytes).toBe(0);
  });

  test("asking whether input is unread does not disturb it", async () => {
    const { program, seen, until } = await start(mode, ["/bin/cat"]);
    let sent = "";
    // From the third round on, the answer may come from the count of what it has read.
    for (let round = 0; round < 6; round++) {
      program.suspend();
      await eventually(() => !program.isRunnable());
      const line = `é ${round}\n`;
      program.send(line);
      sent += line;
      expect([program.hasUnreadInput(), program.hasUnreadInput()]).toEqual([true, true]);
      program.resume();
      await until(line);
      expect([seen.output, program.hasUnreadInput()]).toEqual([sent, false]);
    }
  });

  test("closing either end is seen while the program lives", async () => {
    const { program, seen } = await start(mode, shell("exec <&- >&-; exec sleep 100"));
    await eventually(() => seen.closed.includes("output"));
    await eventually(() => {
      program.send("anyone?\n");
      return seen.closed.includes("input");
    });
    expect(seen.closed).toEqual(["output", "input"]);
  });

  test("a flood of log is read to its end", async () => {
    const { log } = await run(mode, ["/usr/bin/head", "-c", "20M", "/dev/zero"], { transport: "none" });
    expect(log.length).toBe(20 * MB);
  });

  test("every method is harmless after the end", async () => {
    const { program } = await start(mode, ["/bin/true"]);
    await program.exited;
    const last = program.counters();
    program.send("x");
    for (const method of ["closeInput", "suspend", "resume", "kill", "kill"] as const) program[method]();
    expect([program.counters(), program.isRunnable()]).toEqual([last, false]);
  });

  test("a program that cannot be executed says why", async () => {
    expect((await run(mode, ["/usr/bin/no such program"])).notStarted).toMatch(/^ENOENT/);
    expect((await run(mode, ["/usr/bin"])).notStarted).toMatch(/^EACCES/);
  });

  test("an argument cannot add to the request", async () => {
    await expect(run(mode, ["/bin/true", "x\0readable=/"])).rejects.toThrow("NUL byte");
  });
});
