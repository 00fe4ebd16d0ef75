import { execFileSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ALL_MODES, BOTH_MODES, MB, openFolder, python, run, shell, start } from "./testing/index.ts";

const inFolder = (own: string) => ({ own, cwd: own, readable: [own], limits: { processes: 8 } });
const filesIn = (folder: string) =>
  execFileSync("find", [folder, "-not", "-type", "d", "-printf", "%P\n"], { encoding: "utf8" })
    .split("\n")
    .sort()
    .slice(1);

describe.each(BOTH_MODES)("$name: a bot's view of its folder", (mode) => {
  test("can be changed in every way, while the folder and the next start stay as they were", async () => {
    const own = `${openFolder({ "a,b:c/old.log": "old ", "a,b:c/logs/deep/gone": "x", "a,b:c/name": "n" })}/a,b:c`;
    const script = `set -e; printf new >>old.log; rm -r logs/deep; mkdir logs/deep; mv name logs/moved
      printf ! >"$1/logs/fresh"; cat old.log logs/moved logs/fresh; ls logs/deep`;
    for (let again = 0; again < 2; again++) {
      expect(await run(mode, shell(script, own), inFolder(own))).toMatchObject({
        code: 0,
        output: "old newn!",
        log: "",
      });
    }
    expect(filesIn(own)).toEqual(["logs/deep/gone", "name", "old.log"]);
    expect(readFileSync(`${own}/old.log`, "utf8")).toBe("old ");
  });

  test("lets a lone file write beside itself, and shows none of its neighbours", async () => {
    const code = `import os
beside = os.path.dirname(os.path.abspath(__file__))
open(beside + '/bot.log', 'w').write('x'); print(sorted(os.listdir(beside)))`;
    const folder = openFolder({ "bot.py": code, "rival.py": "" });
    const own = `${folder}/bot.py`;
    expect((await run(mode, ["/usr/bin/python3", own], { own, readable: [own] })).output).toBe("['bot.log', 'bot.py']");
    expect(filesIn(folder)).toEqual(["bot.py", "rival.py"]);
  });

  test("leaves out what is hidden, and keeps other granted paths read-only", async () => {
    const folder = openFolder({
      "bot/match.yaml": "secret",
      "bot/logs/a": "secret",
      "bot/src/a": "a",
      "weights/w": "w",
    });
    const own = `${folder}/bot`;
    const script = 'cat match.yaml logs/a; printf b >>src/a; printf c >new; printf x >>"$1/w"; cat src/a new "$1/w"';
    const { output } = await run(mode, shell(script, `${folder}/weights`), {
      ...inFolder(own),
      readable: [own, `${folder}/weights`],
      hidden: [`${own}/match.yaml`, `${own}/logs`],
    });
    expect(output).toBe("abcw");
  });

  test("is writable inside another granted folder too", async () => {
    const folder = openFolder({ "bot/a": "a" });
    const overrides = { ...inFolder(`${folder}/bot`), readable: [folder, `${folder}/bot`] };
    expect((await run(mode, shell('printf b >>a; printf x >"$1/x"; cat a', folder), overrides)).output).toBe("ab");
    expect(filesIn(folder)).toEqual(["bot/a"]);
  });

  test("shares the scratch folder's size, of which a large file of its own takes nothing", async () => {
    const own = openFolder({ weights: "w".repeat(20 * MB) });
    const filling = (megabytes: number) => {
      const script = `wc -c <weights; for name in a "$TMPDIR/b"; do head -c ${megabytes}M /dev/zero >$name || exit; done`;
      return start(mode, shell(`${script}; echo wrote; read _`), {
        ...inFolder(own),
        limits: { memory: 32 * MB, processes: 4 },
      });
    };
    await (await filling(6)).until(`${20 * MB}\nwrote`);
    const { program, seen } = await filling(10);
    const { violation } = await program.exited;
    if (mode.deny) expect(violation?.reason).toBe("output-limit");
    else expect(seen.log).toContain("No space left");
  });

  test("is saved on request: what was written, without links, pipes or more than it could have filled", async () => {
    const folder = openFolder({ "bot/same": "same", "bot/changed": "a", "outside/secret": "canary" });
    const keep = openFolder();
    const script = `printf b >>changed; mkdir -p out/deep; printf p >out/deep/profile; chmod 0 out/deep/profile out/deep
      ln -s "$1/secret" link; ln -s "$1" folder-link; mkfifo pipe; printf t >"$TMPDIR/t"
      cd "$TMPDIR"; truncate -s 60M holes; ln holes more-holes`;
    const { notes } = await run(mode, shell(script, `${folder}/outside`), { ...inFolder(`${folder}/bot`), keep });
    expect(filesIn(keep).filter((name) => !name.includes("holes"))).toEqual(["changed", "out/deep/profile", "tmp/t"]);
    expect(readFileSync(`${keep}/changed`, "utf8") + readFileSync(`${keep}/out/deep/profile`, "utf8")).toBe("abp");
    expect(notes).toEqual(["1 file that it wrote could not be kept."]);
  });

  test("is saved from where it was, whatever the bot has put in its place", async () => {
    const folder = openFolder({ "bot/a": "a", "outside/bot/secret": "" });
    const keep = openFolder();
    const script = 'mv "$TMPDIR/.bot" "$TMPDIR/moved"; ln -s "$1" "$TMPDIR/.bot"; echo swapped; read _';
    const { program, until } = await start(mode, shell(script, `${folder}/outside`), {
      ...inFolder(`${folder}/bot`),
      keep,
    });
    await until("swapped");
    writeFileSync(`${folder}/outside/bot/secret`, "canary");
    program.closeInput();
    await program.exited;
    expect(filesIn(keep)).toEqual([]);
  });

  test.skipIf(process.getuid() !== 0)("is writable though another user owns the folder", async () => {
    const own = openFolder({ "old.log": "a", "logs/other": "" });
    execFileSync("sh", ["-c", 'chown -R 1000:1000 "$0" && chmod -R go-w "$0"', own]);
    const script = "printf b >>old.log; printf c >logs/new; cat old.log logs/new";
    expect(await run(mode, shell(script), inFolder(own))).toMatchObject({ output: "abc", log: "" });
  });

  test("costs only that bot where it holds a link that is too long, or a program that is cut short", async () => {
    const own = openFolder({ cut: "" });
    symlinkSync(`${"a/".repeat(2040)}b`, `${own}/long`);
    const program = readFileSync("/bin/true");
    writeFileSync(`${own}/cut`, program.subarray(0, program.indexOf("/ld-") - 4));
    chmodSync(`${own}/cut`, 0o755);
    const { failure, notStarted } = await run(mode, [`${own}/cut`], inFolder(own));
    expect([failure, notStarted]).toEqual([undefined, expect.any(String)]);
  });

  test("under /dev/shm makes nothing in the machine's /tmp", async () => {
    const own = mkdtempSync("/dev/shm/sky-test-");
    onTestFinished(() => rmSync(own, { recursive: true }));
    writeFileSync(`${own}/data`, "data");
    expect((await run(mode, shell("printf ! >>data; cat data"), inFolder(own))).output).toBe("data!");
    expect(existsSync(`/tmp/${basename(own)}`)).toBe(false);
    expect([readdirSync(own), statSync(`${own}/data`).size]).toEqual([["data"], 4]);
  });
});

test.each(ALL_MODES.filter((mode) => mode.asUser && !mode.deny))("$name: the view needs no root", async (mode) => {
  const own = openFolder({ "logs/old": "a" });
  execFileSync("chown", ["-R", "65534:65534", own]);
  expect(await run(mode, shell("printf b >>logs/old; cat logs/old"), inFolder(own))).toMatchObject({ output: "ab" });
});

describe.each(ALL_MODES)("$name: locks", (mode) => {
  const limits = { processes: 4 };

  test.each(["flock", "lockf"])("%s keeps its processes apart, until the holder closes the file", async (kind) => {
    const code = `import fcntl, os, time
lock = fcntl.${kind}
held = open('lock', 'w'); lock(held, fcntl.LOCK_EX)
refused, told = os.pipe()
if os.fork() == 0:
  held.close(); wanted = open('lock', 'w')
  try: lock(wanted, fcntl.LOCK_EX | fcntl.LOCK_NB)
  except BlockingIOError: print('busy')
  os.write(told, b'x'); lock(wanted, fcntl.LOCK_EX); print('mine'); os._exit(0)
os.read(refused, 1); time.sleep(0.05); print('closing'); held.close(); os.wait()`;
    expect(await run(mode, python(code), { limits })).toMatchObject({ output: "busy\nclosing\nmine", log: "" });
  });

  test.each(["delete", "wal"])("SQLite's writers lose no update, with the journal mode %s", async (journal) => {
    const code = `import os, sqlite3
def connect(): return sqlite3.connect('db', timeout=60, isolation_level=None)
first = connect(); first.executescript('pragma journal_mode=${journal}; create table t(n); insert into t values(0)'); first.close()
for _ in range(3):
  if os.fork() == 0:
    db = connect(); db.execute('pragma synchronous=off')
    for _ in range(20):
      db.execute('begin immediate'); [[n]] = db.execute('select n from t'); db.execute('update t set n = ?', [n + 1]); db.execute('commit')
    os._exit(0)
for _ in range(3): os.wait()
print(*connect().execute('select n from t').fetchone())`;
    expect(await run(mode, python(code), { limits })).toMatchObject({ output: "60", log: "" });
  });

  test("SQLite reads a shared database", async () => {
    const book = `${openFolder()}/book.db`;
    execFileSync("python3", [
      "-c",
      `import sqlite3; sqlite3.connect('${book}').executescript('create table t as select 7')`,
    ]);
    const code = `import sqlite3; print(*sqlite3.connect('${book}').execute('select * from t').fetchone())`;
    expect((await run(mode, python(code), { readable: [book] })).output).toBe("7");
  });

  test("a thread that swaps the file behind a descriptor gets no lock on a shared one", async () => {
    const shared = `${openFolder({ shared: "" })}/shared`;
    const code = `import fcntl, os, sys, threading
files = [os.open('own', os.O_CREAT | os.O_RDWR), os.open(sys.argv[1], os.O_RDONLY)]
number, granted = os.dup(files[0]), 0
def swap():
  while True: os.dup2(files[0], number); os.dup2(files[1], number)
threading.Thread(target=swap, daemon=True).start()
while granted < 100:
  try: fcntl.flock(number, fcntl.LOCK_EX | fcntl.LOCK_NB); granted += 1
  except OSError: pass
print('done'); input()`;
    await (await start(mode, python(code, shared), { readable: [shared] })).until("done");
    expect(execFileSync("flock", ["--nonblock", shared, "echo", "free"], { encoding: "utf8" })).toBe("free\n");
  });
});
