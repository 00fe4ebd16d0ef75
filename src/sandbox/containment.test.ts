import { randomUUID } from "node:crypto";
import { lchownSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../base/package.ts";
import {
  ALL_MODES,
  BOTH_MODES,
  hasNamespaces,
  LANDLOCK,
  type Mode,
  OFF,
  type Overrides,
  openFolder,
  python,
  run,
  shell,
  start,
  tool,
  unprotected,
} from "./testing/index.ts";

const VICTIM = `import os, socket, sys
tcp, path, abstract = socket.create_server(('127.0.0.1', 0)), socket.socket(socket.AF_UNIX), socket.socket(socket.AF_UNIX)
path.bind(sys.argv[1] + '/socket'); path.listen(); abstract.bind('\\0' + sys.argv[2]); abstract.listen()
print(os.getpid(), tcp.getsockname()[1]); input()`;

/** Files, sockets and a process that belong to the bot's own user. */
async function makeCanaries(mode: Mode) {
  const folder = openFolder({
    secret: "canary",
    "own/attempts.py": readFileSync(packagePath("src/sandbox/testing/attempts.py"), "utf8"),
    "own/data": "data",
    "own/deep/hidden": "canary",
    "own/logs/log": "canary",
  });
  const [own, name] = [`${folder}/own`, `/sky-test-${randomUUID()}`];
  symlinkSync(`${folder}/secret`, `${own}/link`);
  for (const file of mode.asUser ? ["secret", "own/data"] : []) lchownSync(`${folder}/${file}`, 65534, 65534);
  writeFileSync(`/dev/shm${name}`, "canary");
  onTestFinished(() => rmSync(`/dev/shm${name}`));
  const command = () => ({ argv: python(VICTIM, own, name, "canary"), env: { TOKEN: "canary" } });
  const victim = await start(unprotected(mode), [], { command });
  await victim.until("\n");
  const [pid, port] = victim.seen.output.split(" ").map(Number);
  return { folder, own, name, pid, port };
}

/** What works without the sandbox and must not work within it, and what does work within it. */
async function attempt(mode: Mode, group: string, overrides: Overrides = {}) {
  const canaries = await makeCanaries(mode);
  const { own } = canaries;
  const worked = async (where: Mode) => {
    const { output, log } = await run(
      where,
      ["/usr/bin/python3", `${own}/attempts.py`, group, JSON.stringify(canaries)],
      {
        readable: [own],
        hidden: [`${own}/deep/hidden`, `${own}/logs`],
        limits: { processes: 4 },
        ...overrides,
      },
    );
    const results = Object.entries(JSON.parse(output + log));
    return {
      yes: results.flatMap(([name, did]) => (did ? name : [])),
      no: results.flatMap(([name, did]) => (did ? [] : name)),
    };
  };
  const escaped = (await worked(mode)).yes;
  // Containers refuse these two to everyone.
  const neverWorks = (await worked(unprotected(mode))).no.filter((name) => !["a keyring", "io_uring"].includes(name));
  return { escaped, neverWorks };
}

const CONTAINED = { escaped: [], neverWorks: [] };
const WITHOUT_LANDLOCK: Mode = { name: "Landlock missing", sandbox: true, deny: "landlock" };

const FIRST_LANDLOCK: Mode = { ...LANDLOCK, name: "the first Landlock alone", landlockAbi: 1 };
const OLDER_KERNELS = [
  ...(hasNamespaces ? [WITHOUT_LANDLOCK] : []),
  ...(BOTH_MODES.includes(LANDLOCK) ? [FIRST_LANDLOCK] : []),
];

describe.each([...ALL_MODES, ...OLDER_KERNELS])("$name", (mode) => {
  test("a bot can signal its own processes", async () => {
    const result = await run(mode, shell("sleep 100 & kill -KILL $!; wait; kill -TERM 0"), {
      limits: { processes: 2 },
    });
    expect(result.signal).toBe("SIGTERM");
  });

  test.each(["read", "write", "connect", "meddle", "share", "wake"])("a bot cannot %s", async (group) => {
    expect(await attempt(mode, group)).toEqual(CONTAINED);
  });

  test("a zmq bot can connect to nothing else", async () => {
    expect(await attempt(mode, "connect", { transport: "zmq" })).toEqual(CONTAINED);
  });

  test("it holds no capability, and no descriptor but its streams", async () => {
    const code = `import os
def is_open(number):
  try: return bool(os.fstat(number))
  except OSError: return False
print([number for number in range(256) if is_open(number)], [line.split()[1] for line in open('/proc/self/status') if line[:6] in ('CapEff', 'CapPrm')])`;
    expect((await run(mode, python(code))).output).toBe("[0, 1, 2] ['0000000000000000', '0000000000000000']");
  });

  test("its scratch folder is its own, and fresh", async () => {
    const script = 'ls -A . | grep note; echo x >note && chmod +x note && touch note && echo "$TMPDIR"; read _';
    const first = await start(mode, shell(script), { limits: { processes: 16 } });
    await first.until("/");
    const reading = await run(mode, shell('ls -A . | grep note; cat "$1/note"', first.seen.output.trim()), {
      limits: { processes: 16 },
    });
    expect(reading).toMatchObject({ code: 1, output: "" });
    expect(first.seen.log).toBe("");
  });
});

describe.each(BOTH_MODES)("$name", (mode) => {
  test("what lies beside or inside a hidden path can still be read", async () => {
    const folder = openFolder({ "a b/main": "1", "a b/lib/é": "2", "a b/logs/bots/x": "3", "a b/logs/no": "4" });
    const own = `${folder}/a b`;
    symlinkSync("main", `${own}/alias`);
    const result = await run(mode, ["/bin/cat", "main", "alias", "lib/é", "logs/bots/x", "logs/no"], {
      cwd: own,
      readable: [`${own}/logs/bots`, own],
      hidden: [`${own}/logs`],
    });
    expect(result).toMatchObject({ code: 1, output: "1123" });
  });

  test("a hidden path holds inside a system folder, and before it exists", async () => {
    const [header] = readdirSync("/usr/include").filter((name) => name.endsWith(".h"));
    const reading = ["/bin/cat", `/usr/include/${header}`];
    expect((await run(mode, reading)).code).toBe(0);
    expect((await run(mode, reading, { hidden: [`/usr/include/${header}`] })).code).toBe(1);

    const folder = openFolder({ bot: "" });
    const waiting = await start(mode, shell('read _; read x <"$1/later"', folder), {
      readable: [folder],
      hidden: [`${folder}/later`],
    });
    writeFileSync(`${folder}/later`, "canary\n");
    waiting.program.send("\n");
    expect((await waiting.program.exited).code).toBe(2);
  });

  test("the root folder and the shared temporary one are never granted whole", async () => {
    await expect(run(mode, ["/bin/true"], { readable: ["/"] })).rejects.toThrow("cannot be given access to all of /:");
    await expect(run(mode, ["/bin/true"], { readable: ["/tmp/."] })).rejects.toThrow(
      "cannot be given access to all of /tmp:",
    );
  });

  test("Sky's environment stays Sky's", async () => {
    process.env.SKY_TEST_CANARY = "canary";
    onTestFinished(() => void delete process.env.SKY_TEST_CANARY);
    const { output } = await run(mode, ["/usr/bin/env"]);
    expect(output).toContain("HOME=");
    expect(output).not.toContain("canary");
  });

  const calls = [
    ["ptrace"],
    ["mount"],
    ["chroot"],
    ...(process.arch === "x64" ? [["x32", "It made the 32-bit system call 39"]] : []),
  ];
  test.each(calls)("%s ends it, and is named", async (call, detail = call) => {
    const bot = [tool("misbehave"), "call", call as string];
    expect(await run(mode, bot)).toMatchObject({ output: "", violation: { reason: "forbidden-syscall", detail } });
    expect(await run(OFF, bot)).toMatchObject({ output: "survived", code: 0 });
  });

  test.skipIf(process.arch !== "x64")("so does the 32-bit entry", async ({ skip }) => {
    const bot = [tool("misbehave"), "call", "i386"];
    skip((await run(OFF, bot)).output !== "survived", "this kernel has no 32-bit entry");
    expect((await run(mode, bot)).violation).toEqual({
      reason: "forbidden-syscall",
      detail: "It made the 32-bit system call 20",
    });
  });

  test("an unknown call is not implemented, so that a library can fall back", async () => {
    const code =
      "import ctypes\nc = ctypes.CDLL(None, use_errno=True)\nprint(c.syscall(435, 0, 0), ctypes.get_errno())";
    expect((await run(mode, python(code))).output).toBe("-1 38");
  });
});
