import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasCommand, hasPythonModule } from "../testing/index.ts";
import { checkSandbox } from "./launch/launch.ts";
import {
  BUBBLEWRAP,
  eventually,
  hasNamespaces,
  MB,
  openFolder,
  python,
  run,
  shell,
  start,
  tool,
} from "./testing/index.ts";

test("a wrapper gets its own arguments, then the bot's, and what the bot may read", async () => {
  const folder = openFolder({
    "my wrapper": '#!/bin/sh\necho "$1"; echo "$SKY_SANDBOX_READ" | tail -1; shift; exec "$@"',
  });
  chmodSync(`${folder}/my wrapper`, 0o755);
  const sandbox = { wrapper: [`${folder}/my wrapper`, "first one"] };
  const { program, seen } = await start({ name: "wrapper", sandbox }, ["/bin/echo", "a  b"], { readable: [folder] });
  await program.exited;
  expect(seen.output).toMatch(/^first one\n\/.*\na {2}b\n$/);
  expect(program.layers).toEqual(["wrapper"]);
});

test("a missing wrapper is refused before anything starts", async () => {
  await expect(checkSandbox({ wrapper: ["no-such-wrapper"] })).rejects.toThrow('"no-such-wrapper" was not found');
});

describe.skipIf(!hasCommand("bwrap") || !hasNamespaces)("bubblewrap", () => {
  test("a bot reads its own files alone, and writes to scratch alone", async () => {
    const folder = openFolder({ "my bot/data": "mine", "my bot/hidden": "canary", secret: "canary" });
    const script = 'cat data hidden ../secret; echo x >>data; echo " noted" >"$TMPDIR/note"; cat "$TMPDIR/note" data';
    const own = `${folder}/my bot`;
    const overrides = { cwd: own, readable: [own], hidden: [`${own}/hidden`] };
    expect((await run(BUBBLEWRAP, shell(script), overrides)).output).toBe("mine noted\nmine");
  });

  test("named pipes pass through", async () => {
    const { program, until } = await start(BUBBLEWRAP, shell('cat <"$SKY_IN" >"$SKY_OUT"'), { transport: "fifo" });
    program.send("echo\n");
    await until("echo");
  });

  test.skipIf(!hasPythonModule("zmq"))("so does zmq", async () => {
    const code =
      "import zmq, os\ns = zmq.Context().socket(zmq.PAIR); s.connect(os.environ['SKY_ENDPOINT'])\ns.send(b'hi'); s.recv()";
    await (await start(BUBBLEWRAP, python(code), { transport: "zmq" })).until("hi");
  });

  test("Sky still times, suspends and limits the memory of what runs inside", async () => {
    const { program } = await start(BUBBLEWRAP, [tool("misbehave"), "think", "everywhere", "60000"]);
    await eventually(() => program.counters().cpu > 0.2);
    program.suspend();
    await eventually(() => !program.isRunnable());
    const hog = await start(BUBBLEWRAP, [tool("misbehave"), "hog", "children", "112"], { limits: { memory: 48 * MB } });
    expect((await hog.program.exited).violation?.reason).toBe("memory-limit");
  });
});
