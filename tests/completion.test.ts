import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../src/base/package.ts";
import { hasCommand, sky, temporaryFolder } from "../src/testing/index.ts";

const FILES = {
  "my match.yaml": "",
  "old runs/summary.json": "",
  "old notes.txt": "",
  "logs/summary.json": "",
  "grendel.py": "",
  "games/tug of war.js": 'require("node:fs").writeFileSync("canary", "");',
  "bots/it's $(touch canary).py": "",
};

/** What is typed, and the words that the command then gets. A `+` shows whether Tab ended the word with a space. */
const CASES = [
  ["sta\t+", "standings|+"],
  ["lo\t+", "logs|+"],
  ["help sta\t", "help|standings"],
  ["new b\t x --la\tru\t", "new|bot|x|--lang|rust"],
  ["completion z\t", "completion|zsh"],
  ["run --no-s\tmy\t", "run|--no-sandbox|my match.yaml"],
  ["run 'my m\t", "run|my match.yaml"],
  ["run --jobs my\t", "run|--jobs|my"],
  ["resume ol\t/", "resume|old runs/"],
  ["run --logs=ol\t/", "run|--logs=old runs/"],
  ["rerun --with a=gren\t", "rerun|--with|a=grendel.py"],
  ["check --game=sn\t--protocol t\t", "check|--game=snake|--protocol|typed"],
  ["games tug\\ o\t", "games|tug of war"],
  ['games "tu\t', "games|tug of war"],
  ["host z\t", "host|zappy"],
  ["play snake --seed 1 stra\t./gr\tit\t", "play|snake|--seed|1|strangler|./grendel.py|it's $(touch canary)"],
  ["play snake gr\t+", "play|snake|gre+"],
  ["play snake --option max\t9", "play|snake|--option|max_turns=9"],
];

/** Types each line into an interactive shell in a terminal, and returns the words that it made of them. */
async function typeInto(shell: string, setUp: string, lines: string[]) {
  const cwd = temporaryFolder(FILES);
  const home = temporaryFolder({ sky: `#!/bin/sh\nexec "${process.execPath}" "${packagePath("bin/sky.js")}" "$@"\n` });
  chmodSync(join(home, "sky"), 0o755);
  const out = join(home, "out");
  const start = `PATH=${home}:$PATH\n${setUp}\nshow() { local IFS='|'; shift; printf '%s\\n' "$*" >> ${out}; }\n`;
  writeFileSync(join(home, ".bashrc"), `${start}: > ${out}\n`);
  writeFileSync(join(home, ".zshrc"), `bindkey -e\n${start}: > ${out}\n`);
  const tmux = (...args: string[]) => execa("tmux", ["-S", join(home, "socket"), ...args], { cwd });
  await tmux("-f", "/dev/null", "new-session", "-d", "-x", "200", `HOME=${home} ZDOTDIR=${home} exec ${shell}`);
  onTestFinished(() => tmux("kill-server").then(() => {}));
  const shown = () => (existsSync(out) ? readFileSync(out, "utf8").split("\n").slice(0, -1) : undefined);
  for (const [index, line] of ["", ...lines].entries()) {
    if (index > 0) await tmux("send-keys", "-l", `sky ${line}\x01show \r`);
    await expect.poll(shown, { timeout: 30_000, interval: 20, message: line }).toHaveLength(index);
  }
  expect(existsSync(join(cwd, "canary"))).toBe(false);
  return shown()?.map((words) => words.replace(/\/+$/, "/"));
}

describe.skipIf(!hasCommand("tmux"))("the Tab key", { timeout: 120_000 }, () => {
  for (const shell of ["bash", "zsh"]) {
    test.skipIf(!hasCommand(shell))(`completes in ${shell}`, async () => {
      const typed = CASES.map(([line]) => line);
      const words = await typeInto(shell, `source <(sky completion ${shell})`, typed);
      expect(words).toEqual(CASES.map(([, expected]) => expected));
    });
  }

  test.skipIf(!hasCommand("zsh"))("completes in zsh from a file in fpath, on the first press", async () => {
    const setUp = "sky completion zsh > ~/_sky; fpath=(~ $fpath); autoload -Uz compinit; compinit -u -D";
    expect(await typeInto("zsh", setUp, ["sta\t"])).toEqual(["standings"]);
  });
});

test("every flag in a command's help is offered, and no hidden one", async () => {
  for (const command of ["play", "completion"]) {
    const help = (await sky([command, "--help"])).stdout;
    const { stdout } = await sky(["completion", "bash", `--line=sky ${command} --`, "--word=--"]);
    expect(stdout.split("\n").slice(1)).toEqual(help.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm));
  }
});
