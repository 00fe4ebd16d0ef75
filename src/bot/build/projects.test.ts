import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BOTH_MODES, prefixOf } from "../../sandbox/testing/index.ts";
import { hasCommand } from "../../testing/index.ts";
import { scoresOf, shellBot, testWorkspace } from "./testing/index.ts";

/** The compilers may live anywhere. */
const path = (process.env.PATH ?? "").split(":");
const answer = (move: string) => `{\\"turn\\":1,\\"move\\":${move}}`;

const rust = (move: string) => `fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        if line.contains("init_bot") { println!("OK") }
        if line.contains("get_move") { println!("{${answer("{}")}}", ${move}) }
    }
}`;
const cargo = (name: string, more = "") => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${more}`;

const go = (move: string, imports = "") => `package main
import ("bufio"; "fmt"; "os"; "strings"; ${imports})
func main() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		if strings.Contains(lines.Text(), "init_bot") { fmt.Println("OK") }
		if strings.Contains(lines.Text(), "get_move") { fmt.Printf("${answer("%v")}\\n", ${move}) }
	}
}`;

const java = (head: string, move: string) => `${head}
public class Main { public static void main(String[] args) {
  for (var lines = new java.util.Scanner(System.in); lines.hasNextLine(); ) {
    var line = lines.nextLine();
    if (line.contains("init_bot")) System.out.println("OK");
    if (line.contains("get_move")) System.out.printf("${answer("%s")}\\n", ${move});
  }
} }`;

describe.each(BOTH_MODES)("with $name", (mode) => {
  const way = { prefix: prefixOf(mode), path };

  test.skipIf(!hasCommand("cargo"))("a Cargo project builds, whatever lies in its target or above it", async () => {
    const workspace = testWorkspace({
      ".cargo/config.toml": "not TOML",
      "Cargo.toml": "[workspace]",
      "crab/Cargo.toml": cargo("crab", '[dependencies]\nnumber = "1"'),
      "crab/src/main.rs": rust("number::MOVE"),
      "crab/src/bin/trainer.rs": "fn main() {}",
      "crab/target/release/stale": "#!/bin/sh",
      "crab/vendor/number/Cargo.toml": cargo("number").replace("0.1.0", "1.0.0"),
      "crab/vendor/number/src/lib.rs": "pub const MOVE: u8 = 1;",
      "crab/vendor/number/.cargo-checksum.json": '{"files":{}}',
      "runner/Cargo.toml": cargo("runner"),
      "runner/src/main.rs": rust("std::env::args().nth(1).unwrap()"),
      "runner/bot.yaml": "run: cargo run --release -- 2",
      "online/Cargo.toml": cargo("online", '[dependencies]\nnumber = "1"'),
      "online/src/main.rs": "fn main() {}",
    });
    expect(scoresOf(await workspace.tournament(["./crab", "./runner", "./online"], way))).toEqual({
      crab: 1,
      runner: 2,
      online: expect.stringContaining("run `cargo vendor`"),
    });
    const [run] = readdirSync(workspace.at("logs"));
    expect(readdirSync(workspace.at("logs", run, "bots/1/crab"))).not.toContain("target");
  });

  test.skipIf(!hasCommand("go"))("a Go module builds, and so does a lone file", async () => {
    const workspace = testWorkspace({
      ".git/HEAD": "",
      "go.work": "go 1.18",
      "gopher/go.mod": "module example.org/gopher\n\ngo 1.18\n",
      "gopher/cmd/play/main.go": go("number.Move", '"example.org/gopher/number"'),
      "gopher/number/number.go": "package number\nconst Move = 1",
      "my_test.go": go("2"),
    });
    expect(scoresOf(await workspace.match(["./gopher", "./my_test.go"], way))).toEqual({ gopher: 1, my_test: 2 });
  });
});

test.skipIf(!hasCommand("go"))("`go run` is built once, and a module from the network is named", async () => {
  const workspace = testWorkspace({
    "runner/main.go": go("move()"),
    "runner/move.go": 'package main\nimport "os"\nfunc move() string { return os.Args[1] }',
    "runner/bot.yaml": "run: go run main.go move.go 3",
    "online/go.mod": "module online\n\ngo 1.18\n\nrequire example.org/number v1.0.0\n",
    "online/main.go": go("number.Move", '"example.org/number"'),
  });
  expect(scoresOf(await workspace.match(["./runner", "./online"], { path }))).toEqual({
    runner: 3,
    online: expect.stringContaining("run `go mod vendor`"),
  });
});

test.skipIf(!hasCommand("javac"))("a lone JAR is a bot, and so is a package of classes", async () => {
  const workspace = testWorkspace({
    "made/Main.java": java("", "1"),
    "classes/src/team/Main.java": java("package team;", "Number.MOVE"),
    "classes/src/team/Number.java": "package team;\nclass Number { static int MOVE = 2; }",
  });
  execFileSync("sh", ["-c", "javac Main.java && jar cfe ../packed.jar Main Main.class"], { cwd: workspace.at("made") });
  const bots = await workspace.match(["./packed.jar", { path: "./classes", run: "src/team/Main.java" }], { path });
  expect(scoresOf(bots)).toEqual({ packed: 1, classes: 2 });
});

test("a main file in another language is the bot, beside a Cargo.toml or a go.mod", async () => {
  const workspace = testWorkspace({
    "crate/Cargo.toml": "",
    "crate/target/number": "3",
    "crate/main.sh": shellBot("move=$(cat target/number)"),
    "module/go.mod": "",
    "module/main.sh": shellBot(),
  });
  expect(scoresOf(await workspace.tournament(["./crate", "./module"]))).toEqual({ crate: 3, module: 1 });
});

test("`run` builds the source that it names, with what that includes", async () => {
  const workspace = testWorkspace({
    "typed/bot.yaml": "run: src/agent.ts 1",
    "typed/src/move.ts": "export const move: string = process.argv[2];",
    "typed/src/agent.ts": `import { move } from "./move.ts";
      process.stdin.on("data", (bytes) => {
        if (bytes.includes("init_bot")) console.log("OK");
        if (bytes.includes("get_move")) console.log("${answer('" + move + "')}");
      });`,
    "plain/bot.yaml": "run: src/agent.c",
    "plain/include/shell.h": "int play(void);",
    "plain/src/agent.c":
      '#include <shell.h>\n#include "whole.h"\n#include "whole.c"\nint main(void) { return play(); }',
    "plain/src/whole.h": "",
    "plain/src/whole.c": "int once = 1;",
    "plain/src/shell.c": '#include <unistd.h>\nint play(void) { return execl("/bin/sh", "sh", "moves", NULL); }',
    "plain/src/unused.c": "does not compile",
    "plain/moves": shellBot("move=2"),
  });
  expect(scoresOf(await workspace.tournament(["./typed", "./plain"]))).toEqual({ typed: 1, plain: 2 });
});

test("a tournament's report keeps a compiler's lines", async () => {
  const workspace = testWorkspace({ "broken.c": "\nint main(void) { return oops; }", "honest.sh": shellBot() });
  const { stdout } = await workspace.run({ bots: ["./broken.c", "./honest.sh"], tournament: { games: 2 } }, {}, []);
  expect(stdout).toMatch(/^ +broken\.c:2:\d+: error.*\n +2 \| int main/m);
});

test.skipIf(!hasCommand("make"))("Sky warns if it compiles a folder without its Makefile", async () => {
  const [source, Makefile] = ["int main(void) { return 0; }", "main: main.c"];
  const workspace = testWorkspace({
    "unused/main.c": source,
    "unused/Makefile": Makefile,
    "used/main.c": source,
    "used/Makefile": Makefile,
    "used/bot.yaml": "build: make\nrun: ./main",
    "chosen/main.c": source,
    "chosen/Makefile": Makefile,
    "chosen/bot.yaml": "run: main.c",
    "plain/main.c": source,
  });
  const { stderr } = await workspace.run({ bots: ["./unused", "./used", "./chosen", "./plain"] });
  expect(stderr.match(/\w+: Its Makefile is not used/g)).toEqual(["unused: Its Makefile is not used"]);
});
