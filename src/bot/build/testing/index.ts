import { execFileSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { execa } from "execa";
import { expect } from "vitest";
import { packagePath } from "../../../base/package.ts";
import { gameModule, pythonBot } from "../../../testing/bots.ts";
import { DEBIAN_PYTHON, temporaryFolder } from "../../../testing/index.ts";

const SYSTEM_PYTHON = realpathSync(DEBIAN_PYTHON);
/** Such as `python3.11`. */
export const PYTHON_VERSION = basename(SYSTEM_PYTHON);

/** Starts a command so that file modes bind it, as they do an ordinary user. */
export const BOUND_BY_MODES =
  process.getuid?.() === 0 ? ["/usr/bin/setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];

/** A shell bot for the game `sums`, which runs `first` and then plays `$move`. */
export const shellBot = (first = "move=1") => `${first}
while read -r line; do case $line in
  *init_bot*) echo OK;;
  *get_move*) echo "{\\"turn\\":1,\\"move\\":$move}";;
esac; done
`;

/** Plays the number in the module `sauce`. */
export const SAUCE_BOT = pythonBot("answer(sauce.move)", { start: "import sauce" });

/** A Python of its own under `prefix`, with a package `sauce` that the system's lacks. Returns its program. */
export function installPython(prefix: string, move: number, name = PYTHON_VERSION) {
  const library = join(prefix, "lib", PYTHON_VERSION);
  for (const folder of [library, join(prefix, "bin")]) mkdirSync(folder, { recursive: true });
  copyFileSync(SYSTEM_PYTHON, join(prefix, "bin", name));
  const system = join("/usr/lib", PYTHON_VERSION);
  for (const entry of readdirSync(system)) symlinkSync(join(system, entry), join(library, entry));
  writeFileSync(join(library, "sauce.py"), `move = ${move}\n`);
  return join(prefix, "bin", name);
}

/** A virtual environment with a package `sauce`. Returns its program. */
export function makeEnvironment(folder: string, move: number, python = DEBIAN_PYTHON, ...flags: string[]) {
  execFileSync(python, ["-m", "venv", "--without-pip", ...flags, folder]);
  writeFileSync(join(folder, "lib", PYTHON_VERSION, "site-packages/sauce.py"), `move = ${move}\n`);
  return join(folder, "bin/python");
}

export interface RunOptions {
  /** Overrides the test's own. `path` goes before the system's PATH. */
  env?: Record<string, string>;
  path?: string[];
  prefix?: string[];
  /** The project, relative to the workspace folder. */
  project?: string;
}

/** A folder with a cache of its own, in which the built command plays one turn of `sums`. */
export function testWorkspace(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(temporaryFolder());
  const at = (...parts: string[]) => join(folder, ...parts);
  function write(more: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(at(name)), { recursive: true });
      writeFileSync(at(name), typeof content === "string" ? content.replaceAll("@HERE@", folder) : content);
      if (String(content).startsWith("#!")) chmodSync(at(name), 0o755);
    }
  }
  write(files);

  function sky(args: string[], { env, path = [], prefix = [], project = "." }: RunOptions = {}) {
    const [command, ...rest] = [...prefix, process.execPath, packagePath("bin/sky.js"), ...args];
    const PATH = [...path, "/usr/local/bin", "/usr/bin", "/bin"].join(":");
    return execa(command, rest, { cwd: at(project), reject: false, env: { SKY_CACHE: at("cache"), PATH, ...env } });
  }

  function run(keys: object, runOptions: RunOptions = {}, flags = ["--json"]) {
    const match = { game: "./sums.js", options: { turns: 1 }, timeouts: { init: 60, move: 60, build: 100 }, ...keys };
    const project = runOptions.project ?? ".";
    write({ [`${project}/sums.js`]: gameModule(), [`${project}/match.yaml`]: JSON.stringify(match) });
    return sky(["run", "match.yaml", ...flags], runOptions);
  }

  async function json(keys: object, runOptions?: RunOptions) {
    const { exitCode, stdout, stderr } = await run(keys, runOptions);
    expect(exitCode, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  const botsIn = (match: string) =>
    JSON.parse(readFileSync(join(match, "summary.json"), "utf8")).bots.map((bot) => ({
      ...bot,
      log: readFileSync(join(match, bot.log), "utf8"),
    }));

  /** The bots of one match, each with the text of its log. */
  const match = async (bots: unknown[], runOptions?: RunOptions, keys = {}) =>
    botsIn((await json({ bots, ...keys }, runOptions)).folder);

  /** The same for one match of a tournament among up to four bots, which plays copies of them. */
  async function tournament(bots: unknown[], runOptions?: RunOptions, keys = {}) {
    const { folder } = await json({ bots, tournament: { seats: bots.length, games: 1 }, ...keys }, runOptions);
    return botsIn(join(folder, "matches/000001"));
  }

  return { folder, at, write, sky, run, json, match, tournament };
}

/** Each bot's score, or else why it has none. */
export const scoresOf = (bots) => Object.fromEntries(bots.map(({ name, score, detail }) => [name, detail ?? score]));
