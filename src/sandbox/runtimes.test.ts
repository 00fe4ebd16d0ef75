import { execFileSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { hasCommand, hasPythonModule } from "../testing/index.ts";
import { BOTH_MODES, MB, type Mode, openFolder, python, run, shell } from "./testing/index.ts";

const ask = (script: string) => execFileSync("sh", ["-c", script], { encoding: "utf8" }).trim();
const homeOf = (command: string) => dirname(dirname(realpathSync(ask(`command -v ${command}`))));
const PLAYED = { code: 0, output: "42", log: "", refused: [] };

async function build(mode: Mode, files: Record<string, string>, argv: string[], readable: string[] = []) {
  const folder = openFolder(files);
  const limits = { processes: 64, threads: 256, memory: 2048 * MB };
  const result = await run(mode, argv, { cwd: folder, readable, writable: { folder, bytes: 256 * MB }, limits });
  expect(result).toMatchObject({ code: 0, log: "" });
  return folder;
}

describe.each(BOTH_MODES)("$name", (mode) => {
  test("the Python on PATH, wherever it lives, with threads and temporary files", async () => {
    const [binary = "", prefix = ""] = ask("python3 -c 'import sys; print(sys.executable); print(sys.prefix)'").split(
      "\n",
    );
    const code = `import asyncio, random, tempfile
with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as file: file.write(b'x')
print(asyncio.run(asyncio.to_thread(lambda: 42)))`;
    const readable = prefix === "/usr" ? [] : [prefix];
    expect(await run(mode, [realpathSync(binary), "-c", code], { readable })).toMatchObject(PLAYED);
  });

  test.skipIf(!hasPythonModule("numpy"))("numpy", async () => {
    const code = "import numpy\nprint(int((numpy.ones((42, 42)) @ numpy.ones((42, 42)))[0, 0]))";
    expect(await run(mode, python(code))).toMatchObject(PLAYED);
  });

  test("Node, in little memory, with its thread pool and a worker", async () => {
    const code = `require("fs").promises.stat(".").then(() => new (require("worker_threads").Worker)("console.log('42')", { eval: true }))`;
    const overrides = { readable: [process.execPath], limits: { memory: 128 * MB } };
    expect(await run(mode, [process.execPath, "-e", code], overrides)).toMatchObject(PLAYED);
  });

  test("bash, with a here-document and process substitution", async () => {
    const script = "cat <(cat <<END\n41\nEND\n) | awk '{ print $1 + 1 }' | sort";
    expect(await run(mode, ["/bin/bash", "-c", script], { limits: { processes: 16 } })).toMatchObject(PLAYED);
  });

  test.skipIf(!hasCommand("make") || !hasCommand("c++"))("C and C++, built by make", async () => {
    const files = {
      Makefile: "bot: main.o answer.o\n\tc++ -pthread -o bot $^",
      "answer.c": "int answer(void) { return 42; }",
      "main.cpp": `#include <cstdio>\nextern "C" int answer();\nint main() { try { throw answer(); } catch (int n) { printf("%d", n); } }`,
    };
    const folder = await build(mode, files, shell("make -j2"));
    expect(await run(mode, [`${folder}/bot`], { readable: [folder] })).toMatchObject(PLAYED);
  });

  test.skipIf(!hasCommand("rustc"))("Rust, built by rustc", async () => {
    const root = ask("rustc --print sysroot");
    const files = { "bot.rs": 'fn main() { println!("{}", std::thread::spawn(|| 42).join().unwrap()); }' };
    const folder = await build(mode, files, [`${root}/bin/rustc`, "bot.rs"], root === "/usr" ? [] : [root]);
    expect(await run(mode, [`${folder}/bot`], { readable: [folder] })).toMatchObject(PLAYED);
  });

  test.skipIf(!hasCommand("javac"))("Java under 256 MB, built by javac", async () => {
    const home = homeOf("javac");
    const main = "var kept = new byte[100 << 20]; new java.security.SecureRandom().nextInt(); System.out.println(42);";
    const files = { "Bot.java": `class Bot { public static void main(String[] args) { ${main} } }` };
    const folder = await build(mode, files, [`${home}/bin/javac`, "Bot.java"], [home]);
    const overrides = { readable: [folder, home], limits: { memory: 256 * MB } };
    expect(await run(mode, [`${home}/bin/java`, "-cp", folder, "Bot"], overrides)).toMatchObject(PLAYED);
  });
});
